// The clauses on CNORM.
#include "oracle/checks.hpp"
#include "oracle/column_norms.hpp"
#include "oracle/contract.hpp"

namespace trisafe::oracle {
namespace {

Verdict matches(Assessment& assessment, Clause clause, NormTolerance tolerance, std::size_t j) {
  const Problem& problem = assessment.problem;
  const double returned = assessment.answer.cnorm[j];
  const Entry given{.value = problem.norms_given() ? problem.cnorm[j] : 0};
  const std::span<const Entry> terms =
      problem.norms_given() ? std::span<const Entry>(&given, 1) : assessment.judge.columns()[j];
  if (assessment.holds(clause, [&]<class N>(In<N>) {
        return norm_test<N>(assessment.format, tolerance, terms, returned);
      }))
    return Verdict::pass;
  if (std::isinf(returned) || problem.norms_given()) return Verdict::fail;
  return matches_modulus_norm(tolerance, terms, returned);
}

Symptom kind_of_wrong_norm(const Problem& problem, double returned) {
  if (!std::isfinite(returned)) return Symptom::norm_not_finite;
  return problem.norms_given() ? Symptom::given_norm_changed : Symptom::wrong_norm;
}

}  // namespace

void check_column_norms(Assessment& assessment) {
  const Problem& problem = assessment.problem;
  Verdicts& verdicts = assessment.result.verdicts;
  const bool digits_are_documented = !assessment.revision.has(Feature::fair_tolerances);
  const Clause of_digits = digits_are_documented ? Clause::cnorm : Clause::cnorm_digits;
  const NormTolerance tight = rounding_tolerance(problem);
  for (std::size_t j = 0; j < problem.size(); ++j) {
    const double returned = assessment.answer.cnorm[j];
    if (std::isnan(returned) || returned == -HUGE_VAL) return assessment.fail(Symptom::norm_not_finite);
    const Verdict digits = matches(assessment, of_digits, tight, j);
    if (digits == Verdict::pass && !assessment.is_measuring()) continue;
    const Verdict plainly =
        digits_are_documented ? digits : matches(assessment, Clause::cnorm, plain_tolerance(problem), j);
    if (plainly == Verdict::fail) return assessment.fail(kind_of_wrong_norm(problem, returned));
    if (plainly == Verdict::undecided) verdicts.leave_undecided(Clause::cnorm);
    if (digits == Verdict::undecided) verdicts.leave_undecided(of_digits);
    assessment.fail_if(digits == Verdict::fail, Symptom::norm_inexact);
  }
}

}  // namespace trisafe::oracle
