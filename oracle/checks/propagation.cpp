// The clause `propagation`: input that is not finite shows in the answer.
#include "oracle/checks.hpp"
#include "oracle/contract.hpp"
#include "oracle/infinite_pivots.hpp"

namespace trisafe::oracle {
namespace {

/// Whether all that is not finite is infinite pivots, and x has the zero quotient at each.
bool has_zero_quotients(const Assessment& assessment) {
  const std::vector<std::size_t> rows = lone_infinite_pivots(assessment.judge.system(), assessment.problem.b);
  return !rows.empty() &&
         std::all_of(rows.begin(), rows.end(), [&](std::size_t i) { return assessment.answer.x[i] == 0.0; });
}

}  // namespace

void check_propagation(Assessment& assessment) {
  const Answer& answer = assessment.answer;
  if (!all_finite(answer.x)) return;
  if (!(answer.scale_written && answer.scale == 0) && !has_zero_quotients(assessment)) {
    assessment.fail(Symptom::non_finite_hidden);
  } else if (!assessment.revision.has(Feature::fair_propagation)) {
    assessment.result.verdicts.withdraw(Symptom::non_finite_hidden);
  }
}

}  // namespace trisafe::oracle
