// The clauses on how a call behaves, whatever values it returns.
#include "oracle/checks.hpp"

namespace trisafe::oracle {

bool check_call(Assessment& assessment) {
  const Answer& answer = assessment.answer;
  for (const Event event : answer.observed.events) {
    if (info(event).symptom) assessment.fail(*info(event).symptom);
  }
  assessment.fail_if(answer.ending == Ending::crashed, Symptom::crash);
  assessment.fail_if(answer.ending == Ending::hung, Symptom::hang);
  assessment.fail_if(answer.ending == Ending::exited, Symptom::exit);
  if (!is_judged(answer.ending)) {
    for (const ClauseInfo& entry : all_clauses()) assessment.result.verdicts.leave_undecided(entry.clause);
  }
  if (answer.ending != Ending::returned) return false;
  if (assessment.judge.input() == Input::illegal_argument) {
    // The manual does not say which of several illegal arguments is named.
    const std::vector<int> positions = illegal_arguments(assessment.problem);
    const auto is_named = [&](int position) { return answer.info == -position; };
    assessment.fail_if(std::none_of(positions.begin(), positions.end(), is_named), Symptom::illegal_accepted);
    return false;
  }
  assessment.fail_if(answer.info != 0, Symptom::legal_refused);
  return answer.info == 0;
}

}  // namespace trisafe::oracle
