#include "suites/common/pinning.hpp"

#include <utility>

#include "generators/edits.hpp"
#include "generators/shrink.hpp"
#include "oracle/case.hpp"

namespace trisafe::suites {
namespace {

using oracle::Answer;
using oracle::Call;
using oracle::Calling;
using oracle::Circumstances;
using oracle::Problem;

/// Tries scripts, within a budget of crashes and hangs.
class Trials {
 public:
  Trials(subjects::Worker& worker, const FaultTest& test) : worker_(worker), test_(test) {}

  /// A script with earlier calls is about the library's state, so it always gets a new process.
  bool fails(const Problem& problem, const Circumstances& circumstances, bool afresh) {
    if (patience_.is_exhausted() || !carried_norms_are_legal(problem, circumstances)) return false;
    answer_ = afresh || !circumstances.earlier.empty() ? worker_.call_afresh(problem, circumstances)
                                                       : worker_.call_exactly(problem, circumstances);
    patience_.charge(answer_.ending);
    for (const Answer& other : answer_.others) patience_.charge(other.ending);
    return test_(problem, answer_) != nullptr;
  }

  [[nodiscard]] const Answer& last_answer() const { return answer_; }

  /// Keeps the change if the fault stays.
  template <class Change>
  bool accept(Script& script, const Change& change) {
    Circumstances candidate = script.circumstances;
    change(candidate);
    if (!fails(script.problem, candidate, true)) return false;
    script.circumstances = std::move(candidate);
    return true;
  }

 private:
  subjects::Worker& worker_;
  const FaultTest& test_;
  results::Patience patience_{150};
  Answer answer_;
};

void drop_earlier_calls(Trials& trials, Script& script) {
  const std::vector<Call>& earlier = script.circumstances.earlier;
  for (std::size_t run = std::bit_ceil(earlier.size()); run > 0 && !earlier.empty(); run /= 2) {
    for (std::size_t first = 0, tries = 0; first < earlier.size() && tries < 24; ++tries) {
      const auto without_run = [&](Circumstances& c) {
        const auto at = [&](std::size_t k) {
          return c.earlier.begin() + static_cast<std::ptrdiff_t>(std::min(k, c.earlier.size()));
        };
        c.earlier.erase(at(first), at(first + run));
        if (first == 0) (c.earlier.empty() ? c.calling : c.earlier.front().calling).norms_carried = false;
      };
      if (!trials.accept(script, without_run)) first += run;
    }
  }
}

/// A case that states its norms needs no call before it, and its reader sees them.
void state_carried_norms(Trials& trials, Script& script) {
  if (!script.circumstances.calling.norms_carried) return;
  Script stated{script.problem, {.calling = script.circumstances.calling, .earlier = {}, .beside = {}}};
  stated.circumstances.calling.norms_carried = false;
  stated.problem.normin = 'Y';
  stated.problem.cnorm.assign(stated.problem.size(), 0);
  generators::keep_norms_legal(stated.problem);
  if (trials.fails(stated.problem, stated.circumstances, true)) script = std::move(stated);
}

template <class Change>
auto for_each_calling(const Change& change) {
  return [=](Circumstances& circumstances) {
    change(circumstances.calling);
    for (Call& call : circumstances.earlier) change(call.calling);
  };
}

void drop_habits(Trials& trials, Script& script) {
  const auto drop = [&]<class Habit>(Habit Calling::*habit) {
    const Circumstances& now = script.circumstances;
    const auto is_used_in = [&](const Call& call) { return call.calling.*habit != Habit{}; };
    if (now.calling.*habit != Habit{} || std::any_of(now.earlier.begin(), now.earlier.end(), is_used_in))
      trials.accept(script, for_each_calling([&](Calling& calling) { calling.*habit = {}; }));
  };
  for (const oracle::CallingFlag& flag : oracle::kCallingFlags) {
    if (flag.member != &Calling::concurrent) drop(flag.member);
  }
  drop(&Calling::joined);
  drop(&Calling::work_length);
}

/// The arrays may lie anywhere if the fault shows at either end of their pages and at odd places between.
void settle_offsets(Trials& trials, Script& script) {
  const auto fails_at = [&](oracle::Offsets offsets) {
    Circumstances moved = script.circumstances;
    for_each_calling([&](Calling& calling) { calling.offsets = offsets; })(moved);
    return trials.fails(script.problem, moved, false);
  };
  constexpr std::array<oracle::Offsets, 5> kPlaces{
      oracle::kAllAtEnd, {0, 0, 0}, {8, 8, 8}, {16, 32, 48}, {32, 16, 8}};
  if (std::all_of(kPlaces.begin(), kPlaces.end(), fails_at))
    return for_each_calling([](Calling& calling) { calling.offsets.reset(); })(script.circumstances);
  for_each_calling([](Calling& calling) { calling.offsets = calling.offsets.value_or(oracle::kAllAtEnd); })(
      script.circumstances);
}

void append_calls(const subjects::Worker& worker, const Problem& problem, std::size_t most,
                  std::vector<Call>& calls) {
  const std::vector<subjects::Step> steps = worker.steps(problem);
  for (const subjects::Step& step : std::span(steps).first(std::min(most, steps.size())))
    calls.push_back({subjects::problem_of(step, problem), step.calling});
}

/// The one of a run's further calls that adds the fault to `plain`.
std::optional<Script> replay_further_calls(subjects::Worker& worker, const Problem& problem,
                                           const Answer& plain, const FaultTest& test) {
  using subjects::FurtherCalls;
  const FurtherCalls possible = FurtherCalls::all(oracle::Contract::strict, worker.revision());
  for (bool FurtherCalls::*const way :
       {&FurtherCalls::two_threads, &FurtherCalls::joined, &FurtherCalls::other_workspaces,
        &FurtherCalls::repeated, &FurtherCalls::beside_opposite, &FurtherCalls::beside_twin}) {
    FurtherCalls calls;
    calls.*way = possible.*way;
    Answer answer = plain;
    worker.add_further_calls(problem, calls, answer);
    const Answer* culprit = test(problem, answer);
    if (culprit == nullptr) continue;
    Script script{problem, {.calling = culprit->calling, .earlier = {}, .beside = {}}};
    if (culprit->calling.concurrent)
      script.circumstances.beside = {
          partner_of(problem, calls.beside_twin ? subjects::Partner::twin : subjects::Partner::opposite)};
    return script;
  }
  return std::nullopt;
}

/// Goes through `before` and the problem as a run does, and lists every call up to the one with the fault.
std::optional<Script> replay_run(subjects::Worker& worker, const std::vector<Problem>& before,
                                 const Problem& problem, const FaultTest& test) {
  worker.restart();
  for (const Problem& earlier : before) worker.call(earlier);
  Answer answer = worker.call(problem);
  const Answer* culprit = test(problem, answer);
  if (culprit == nullptr)
    return before.empty() ? replay_further_calls(worker, problem, answer, test) : std::nullopt;
  Script script{problem, {.calling = culprit->calling, .earlier = {}, .beside = {}}};
  for (const Problem& earlier : before) append_calls(worker, earlier, SIZE_MAX, script.circumstances.earlier);
  append_calls(worker, problem, culprit->step, script.circumstances.earlier);
  // A call that only led up to the problem can crash too.
  script.problem = subjects::problem_of(worker.steps(problem)[culprit->step], problem);
  return script;
}

}  // namespace

std::optional<Script> pin(subjects::Worker& worker, const Script& start, const History& history,
                          const FaultTest& test) {
  Trials trials(worker, test);
  std::optional<Script> script;
  if (trials.fails(start.problem, start.circumstances, true)) script = start;
  if (!script) script = replay_run(worker, {}, start.problem, test);
  for (std::size_t count = 1; !script && history && count <= 4096; count *= 8)
    script = replay_run(worker, history(count), start.problem, test);
  if (!script || is_slow(script->problem)) return script;
  state_carried_norms(trials, *script);
  drop_earlier_calls(trials, *script);
  drop_habits(trials, *script);
  settle_offsets(trials, *script);
  return script;
}

Script shrink(subjects::Worker& worker, const Script& pinned, const FaultTest& test,
              const TakeSmaller& take) {
  if (oracle::is_slow(pinned.problem)) return pinned;
  Trials trials(worker, test);
  Script script = pinned;
  Circumstances& circumstances = script.circumstances;
  const bool has_many_calls =
      !circumstances.earlier.empty() || circumstances.calling.concurrent || circumstances.calling.repeated;
  // A try costs about as much as the candidate has entries, so tries get cheaper as the problem shrinks.
  std::size_t work_left = 40'000'000;
  const auto shrink_part = [&](Problem& part) {
    const auto still_fails = [&](const Problem& candidate) {
      // With fewer far columns, the array would leave its untouched pages and have to be filled.
      if (work_left == 0 || (is_large(part) && footprint(candidate) > footprint(part) * 4 + 10'000))
        return false;
      work_left -= std::min(work_left, candidate.entries.size() + footprint(candidate) / 16);
      Problem kept = std::exchange(part, candidate);
      const bool fails =
          trials.fails(script.problem, circumstances, false) && take(script, trials.last_answer());
      part = std::move(kept);
      return fails;
    };
    Problem tight = part;
    tight.leading_dimension = tight.least_leading_dimension();
    if (is_large(part) && still_fails(tight)) part = std::move(tight);
    part = generators::shrink(part, still_fails, has_many_calls ? 60 : 4000);
  };
  shrink_part(script.problem);
  for (std::size_t k = 0; k < std::min<std::size_t>(circumstances.earlier.size(), 3); ++k)
    shrink_part(circumstances.earlier[k].problem);
  // The tries shared a process, and a smaller problem may be more particular about where its arrays lie.
  return pin(worker, script, {}, test).value_or(pinned);
}

}  // namespace trisafe::suites
