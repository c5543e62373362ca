#include "subjects/worker/examination.hpp"

#include "subjects/common/answers.hpp"
#include "subjects/worker/concurrency.hpp"
#include "subjects/worker/growth.hpp"

namespace trisafe::subjects {

using oracle::Answer;
using oracle::Problem;

namespace {

/// Far columns need tens of gigabytes of address space, which `ulimit -v` or strict overcommit may refuse.
/// A case that the user asked for by name is lost instead.
template <class Calls>
void where_there_is_room(const Problem& problem, Answer& answer, const Calls& calls) {
  try {
    answer.ending = oracle::Ending::returned;
    calls();
  } catch (const NoAddressSpace&) {
    if (!is_far_flung(problem) || is_slow(problem)) throw;
    answer = {};
    answer.ending = oracle::Ending::not_checked;
  }
}

}  // namespace

void Examination::run(const Problem& problem, Answer& answer) {
  where_there_is_room(problem, answer, [&] { take_steps(problem, answer); });
}

void Examination::take_steps(const Problem& problem, Answer& answer) {
  list_steps(problem, library_.revision, library_.second_width[problem.routine.index()] != nullptr, steps_);
  answer.others.clear();
  for (std::size_t k = 0; k < steps_.size(); ++k) {
    const Step& step = steps_[k];
    channel_.status().step = k;
    if (step.lead_in != 0) {
      lead_up(problem_of(step, problem), step.calling);
      continue;
    }
    if (k == 0 || steps_[k - 1].lead_in != 0) caller_.set_problem(problem);
    call(step.calling, k == 0 ? answer : other_);
    if (k > 0) keep_if_different(other_, k, library_.revision, answer);
  }
}

Answer Examination::run(const Problem& problem, const oracle::Circumstances& circumstances) {
  Answer answer;
  where_there_is_room(problem, answer, [&] {
    for (const oracle::Call& earlier : circumstances.earlier) lead_up(earlier.problem, earlier.calling);
    caller_.set_problem(problem);
    call(circumstances.calling, answer);
    if (circumstances.calling.repeated &&
        grows_steadily([&] { caller_.call(circumstances.calling, other_); }, repetitions(problem)))
      answer.observed.events.add(oracle::Event::memory_grew);
    if (circumstances.beside.empty()) return;
    answer = call_concurrently(caller_, {problem, circumstances.calling}, second_caller_,
                               circumstances.beside.front(), answer);
  });
  return answer;
}

void Examination::lead_up(const Problem& earlier, const oracle::Calling& calling) {
  caller_.set_problem(earlier);
  call(calling, other_);
}

void Examination::call(const oracle::Calling& calling, Answer& answer) {
  caller_.call(calling, answer);
  if (calling.other_filler && answer.info == 0 && uses_unreferenced(answer))
    answer.observed.events.add(oracle::Event::used_unreferenced);
}

bool Examination::uses_unreferenced(const Answer& answer) {
  caller_.call(answer.calling, refilled_, Filler::other);
  if (has_same_values(answer, refilled_)) return false;
  const Answer changed = refilled_;
  const auto gives = [&](Filler filler, const Answer& expected) {
    caller_.call_on_clean_stack(answer.calling, refilled_, filler);
    return has_same_values(expected, refilled_);
  };
  for (int again = 0; again < kFillerRepeats; ++again) {
    if (!gives(Filler::own, answer) || !gives(Filler::other, changed)) return false;
  }
  return true;
}

}  // namespace trisafe::subjects
