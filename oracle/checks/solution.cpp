// The clauses on whether x and s solve the system.
#include "oracle/checks.hpp"
#include "oracle/contract.hpp"

namespace trisafe::oracle {
namespace {

/// One symptom only: a NaN scale and a NaN in x nearly always have one cause.
Symptom why_not_finite(const Answer& answer) {
  if (!answer.scale_written) return Symptom::scale_unwritten;
  if (!std::isfinite(answer.scale)) return Symptom::scale_not_finite;
  return answer.scale < 0 ? Symptom::scale_negative : Symptom::x_not_finite;
}

Symptom kind_of_wrong_answer(const Answer& answer) {
  if (answer.scale == 0) return Symptom::wrong_null_vector;
  return is_zero(answer.x) ? Symptom::zero_solution : Symptom::wrong_solution;
}

}  // namespace

bool check_finite(Assessment& assessment) {
  if (has_finite_values(assessment.answer)) return true;
  assessment.fail(why_not_finite(assessment.answer));
  if (assessment.problem.size() > 0) assessment.result.normwise = assessment.result.componentwise = HUGE_VAL;
  return false;
}

void check_residual(Assessment& assessment) {
  const Problem& problem = assessment.problem;
  const auto tests = [&]<class N>(In<N>) {
    return residual_tests<N>(problem, assessment.judge.system(), assessment.answer, assessment.revision);
  };
  const double scale = assessment.answer.scale;
  const bool must_inform = assessment.revision.has(Feature::empty_answers) && scale < 1 &&
                           !(scale == 0 && is_zero(assessment.answer.x));
  const auto settles = [&](auto in) {
    const auto quick = tests(in);
    const std::optional<bool> normwise = filter(quick.normwise);
    const std::optional<bool> componentwise = filter(quick.componentwise);
    if (!normwise || !componentwise) return false;
    if (*normwise && must_inform && !filter(quick.informative).value_or(false)) return false;
    if (!*normwise) assessment.fail(kind_of_wrong_answer(assessment.answer));
    assessment.fail_if(!*componentwise, Symptom::row_error);
    return true;
  };
  if (assessment.may_be_quick() && assessment.quickly(settles)) return;
  const ResidualTests<Wide> rough = tests(In<Wide>{});
  if (!assessment.holds(Clause::residual, rough.normwise, [&] { return tests(In<Rational>{}).normwise; })) {
    assessment.fail(kind_of_wrong_answer(assessment.answer));
  } else if (must_inform && !filter(rough.informative).value_or(false)) {
    assessment.fail_if(says_nothing(assessment), Symptom::empty_answer);
  }
  if (!assessment.holds(Clause::componentwise, rough.componentwise,
                        [&] { return tests(In<Rational>{}).componentwise; }))
    assessment.fail(Symptom::row_error);
  if (!assessment.is_measuring() || problem.size() == 0) return;
  assessment.result.normwise = margin(rough.normwise) + std::log2(30 * static_cast<double>(problem.size()));
  assessment.result.componentwise = margin(rough.componentwise) + std::log2(componentwise_constant(problem));
}

}  // namespace trisafe::oracle
