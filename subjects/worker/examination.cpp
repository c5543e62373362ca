#include "subjects/worker/examination.hpp"

#include <algorithm>

#include "subjects/worker/concurrency.hpp"

namespace trisafe::suites {
namespace {

using oracle::Answer;
using oracle::Problem;

/// Whether judging `other` could show nothing that judging `known` does not.
bool adds_nothing(const Answer& other, const Answer& known) {
  return (other.observed.events - known.observed.events).empty() &&
         other.observed.xerbla_name == known.observed.xerbla_name &&
         other.observed.xerbla_position == known.observed.xerbla_position &&
         (other.calling.other_rounding || (!known.calling.other_rounding && has_same_values(other, known)));
}

}  // namespace

void Examination::run(const Problem& problem, Answer& answer) {
  list_steps(problem, library_.revision, library_.second_width[problem.routine.index()] != nullptr, steps_);
  answer.others.clear();
  for (std::size_t k = 0; k < steps_.size(); ++k) {
    const Step& step = steps_[k];
    channel_.status().step = k;
    if (step.lead_in != 0) {
      call(problem_of(step, problem), step.calling, other_);
      continue;
    }
    call(problem, step.calling, k == 0 ? answer : other_);
    const auto is_like = [&](const Answer& known) { return adds_nothing(other_, known); };
    if (k == 0 || is_like(answer) || std::any_of(answer.others.begin(), answer.others.end(), is_like))
      continue;
    other_.step = k;
    // Revision 1 kept what was seen of its second call, and threw the values away.
    if (library_.revision == 1) take_values(answer, other_);
    answer.others.push_back(other_);
  }
}

Answer Examination::run(const Problem& problem, const oracle::Circumstances& circumstances) {
  for (const oracle::Call& earlier : circumstances.earlier) call(earlier.problem, earlier.calling, other_);
  Answer answer;
  call(problem, circumstances.calling, answer);
  if (circumstances.beside.empty()) return answer;
  return call_concurrently(caller_, {problem, circumstances.calling}, second_caller_,
                           circumstances.beside.front(), answer);
}

void Examination::call(const Problem& problem, const oracle::Calling& calling, Answer& answer) {
  caller_.call(problem, calling, answer);
  if (calling.other_filler && answer.info == 0 && uses_unreferenced(problem, answer))
    answer.observed.events.add(oracle::Event::used_unreferenced);
}

bool Examination::uses_unreferenced(const Problem& problem, const Answer& answer) {
  const auto gives = [&](Caller::Filler filler, const Answer& expected) {
    caller_.call(problem, answer.calling, refilled_, filler);
    return has_same_values(expected, refilled_);
  };
  if (gives(Caller::Filler::other, answer)) return false;
  // A library whose rounding varies from call to call must not be accused, so the difference has to repeat.
  const Answer changed = refilled_;
  for (int again = 0; again < 12; ++again) {
    if (!gives(Caller::Filler::own, answer) || !gives(Caller::Filler::other, changed)) return false;
  }
  return true;
}

}  // namespace trisafe::suites
