// The clauses on how a call behaves, whatever values it returns.
#include "io/text.hpp"
#include "oracle/checks.hpp"
#include "oracle/contract.hpp"

namespace trisafe::oracle {

namespace {

/// A library's own suffix, such as _64, may follow.
bool names_routine(std::string_view given, Routine routine) {
  const std::string name = io::lowered(given);
  return name.starts_with(routine.info().name) &&
         name.find_first_not_of("_64", routine.info().name.size()) == std::string::npos;
}

/// `positions` are those that it may be told.
void check_xerbla(Assessment& assessment, const std::vector<int>& positions) {
  const Observed& observed = assessment.answer.observed;
  const bool right_name = observed.name_given_to_xerbla().empty()
                              ? assessment.answer.saw(Event::own_xerbla)
                              : names_routine(observed.name_given_to_xerbla(), assessment.problem.routine);
  const bool right_position = std::count(positions.begin(), positions.end(), observed.xerbla_position) > 0;
  assessment.fail_if(!right_name || !right_position, Symptom::xerbla_wrong);
}

}  // namespace

void check_exceptions(Assessment& assessment) {
  const Answer& answer = assessment.answer;
  // The flags are the whole call's.
  const std::vector<std::vector<Complex>>& others = assessment.problem.sides.others;
  if (!std::all_of(others.begin(), others.end(), all_finite<std::vector<Complex>>)) return;
  assessment.fail_if(answer.saw(Event::raised_invalid), Symptom::invalid_raised);
  assessment.fail_if(answer.saw(Event::raised_division), Symptom::division_raised);
  if (!answer.saw(Event::raised_overflow)) return;
  const auto is_finite_column = [](const SolvedColumn& column) {
    return std::isfinite(column.scale) && all_finite(column.x);
  };
  assessment.fail_if(std::isfinite(answer.scale) && all_finite(answer.x) && all_finite(answer.cnorm) &&
                         std::all_of(answer.columns.begin(), answer.columns.end(), is_finite_column),
                     Symptom::overflow_raised);
}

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
  if (answer.ending != Ending::returned || answer.calling.other_rounding) return false;
  const bool is_illegal = assessment.judge.input() == Input::illegal_argument;
  const std::vector<int> positions = is_illegal || answer.info != 0
                                         ? refusable_arguments(assessment.problem, answer.calling)
                                         : std::vector<int>{};
  if (answer.saw(Event::xerbla_called)) check_xerbla(assessment, positions);
  // The manual does not say which of several illegal arguments is named.
  if (std::any_of(positions.begin(), positions.end(), [&](int position) { return answer.info == -position; }))
    return false;
  if (is_illegal) {
    assessment.fail(Symptom::illegal_accepted);
    return false;
  }
  assessment.fail_if(answer.info != 0, Symptom::legal_refused);
  return answer.info == 0;
}

}  // namespace trisafe::oracle
