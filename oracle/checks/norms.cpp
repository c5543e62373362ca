// The clause on CNORM.
#include "oracle/checks.hpp"
#include "oracle/column_norms.hpp"

namespace trisafe::oracle {

void check_column_norms(Assessment& assessment) {
  const Problem& problem = assessment.problem;
  const Columns& columns = assessment.judge.columns();
  for (std::size_t j = 0; j < problem.size(); ++j) {
    const double returned = assessment.answer.cnorm[j];
    if (std::isnan(returned) || returned == -HUGE_VAL) return assessment.fail(Symptom::norm_not_finite);
    const Complex given = problem.norms_given() ? problem.cnorm[j] : 0;
    const std::span<const Complex> terms =
        problem.norms_given() ? std::span<const Complex>(&given, 1) : columns[j];
    if (assessment.holds(Clause::cnorm,
                         [&]<class N>(In<N>) { return norm_test<N>(problem, terms, returned); }))
      continue;
    if (std::isinf(returned)) return assessment.fail(Symptom::norm_not_finite);
    if (problem.norms_given()) return assessment.fail(Symptom::given_norm_changed);
    const Verdict by_modulus = matches_modulus_norm(problem, terms, returned);
    if (by_modulus == Verdict::fail) return assessment.fail(Symptom::wrong_norm);
    if (by_modulus == Verdict::undecided) assessment.result.verdicts.leave_undecided(Clause::cnorm);
  }
}

}  // namespace trisafe::oracle
