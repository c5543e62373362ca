#include "subjects/host/probes.hpp"

namespace trisafe::subjects {

using oracle::Routine;

oracle::Problem known_system(Routine routine) {
  oracle::Problem problem;
  problem.routine = routine;
  problem.n = 3;
  problem.bandwidth = routine.storage == oracle::Storage::band ? 2 : 0;
  problem.leading_dimension = problem.least_leading_dimension();
  problem.sides.leading_dimension = routine.has_columns() ? 3 : 0;
  problem.b = {7, 7, 6};
  problem.entries = {{0, 0, 2}, {0, 1, 1}, {1, 1, 2}, {0, 2, 1}, {1, 2, 1}, {2, 2, 2}};
  return problem;
}

std::optional<std::string> other_way_of_passing(Worker& worker, Routine routine) {
  constexpr std::pair<Passing, const char*> kWays[]{
      {{.integers_by_value = true}, "takes its integers by value"},
      {{.options_by_value = true}, "takes its options by value"},
      {{.integers_by_value = true, .options_by_value = true}, "takes its options and its integers by value"},
      {{.lengths_follow_options = true}, "takes each option's length right after the option"}};
  for (const auto& [passing, words] : kWays) {
    if (worker.solves_when_passed(known_system(routine), passing)) return words;
  }
  return std::nullopt;
}

bool reads_narrow_integers(SubjectSpec spec, oracle::Routine routine, double timeout) {
  spec.load.integer_bits = 32;
  const oracle::Answer answer =
      Worker(std::move(spec), timeout)
          .call_exactly(known_system(routine),
                        {.calling = {.busy_integers = true}, .earlier = {}, .beside = {}});
  return answer.ending == oracle::Ending::returned && answer.info == 0 &&
         answer.x == std::vector<oracle::Complex>{1, 2, 3};
}

bool spoils_wide_info(SubjectSpec spec, oracle::Routine routine, double timeout) {
  spec.load.integer_bits = 64;
  Worker worker(std::move(spec), timeout);
  oracle::Problem problem = known_system(routine);
  const auto spoils = [&](std::int32_t right) {
    const oracle::Answer answer = worker.call_exactly(problem, {});
    return answer.ending == oracle::Ending::returned && static_cast<std::int32_t>(answer.info) == right &&
           answer.info != right;
  };
  if (spoils(0)) return true;
  problem.uplo = '?';
  return spoils(-1);
}

bool needs_own_xerbla(Worker& worker, const SubjectSpec& spec, std::span<const Routine> routines,
                      double timeout) {
  SubjectSpec keeping = spec;
  keeping.load.keeps_xerbla = true;
  return std::any_of(routines.begin(), routines.end(), [&](Routine routine) {
    oracle::Problem problem = known_system(routine);
    problem.uplo = '?';
    const oracle::Answer answer = worker.call_exactly(problem, {});
    // What runs on past the call may also end in the library's own message, of whatever it found there.
    const bool is_sound = answer.ending == oracle::Ending::returned &&
                          (!answer.saw(oracle::Event::stopped_in_xerbla) || answer.info == -1);
    return !is_sound &&
           Worker(keeping, timeout).call_exactly(problem, {}).saw(oracle::Event::stopped_in_xerbla);
  });
}

}  // namespace trisafe::subjects
