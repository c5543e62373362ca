// No reproducer accuses a right library. Cases are drawn from the whole argument space, and their programs
// are compiled and run against our drop-in by the very commands that a bug report holds.
#include "generators/files/case_file.hpp"
#include "generators/random.hpp"
#include "io/files.hpp"
#include "io/tests/support.hpp"
#include "oracle/contract.hpp"
#include "oracle/focus.hpp"
#include "oracle/truth.hpp"
#include "reports/commands.hpp"
#include "reports/reproducer.hpp"
#include "subjects/common/steps.hpp"

namespace trisafe::test {
namespace {

using generators::Random;

template <class Items>
const auto& one_of(const Items& items, Random& random) {
  return items[random.below(items.size())];
}

oracle::Problem draw_problem(oracle::Routine routine, Random& random) {
  while (true) {
    const generators::Family* family = random.one_in(8) ? generators::find_family("illegal-arguments")
                                                        : &one_of(generators::all_families(), random);
    if (family->use != generators::Use::by_default) continue;
    generators::Recipe recipe{.family = family, .routine = routine, .index = random.below(100'000)};
    if (!random.one_in(4)) recipe.sizes = {0, 5};
    if (!has_cases(*family, recipe.sizes)) continue;
    // A long program takes seconds to compile.
    if (oracle::Problem problem = generate(recipe);
        problem.entries.size() + problem.size() * problem.sides.columns() < 1000)
      return problem;
  }
}

/// One of the calls that a run gives the problem, after those that lead up to it, or one of its further
/// calls.
oracle::Circumstances draw_circumstances(const oracle::Problem& problem, Random& random) {
  oracle::Circumstances circumstances;
  if (random.one_in(3)) return circumstances;
  if (problem.size() > 0 && illegal_arguments(problem).empty() && random.one_in(10)) {
    if (random.one_in(2)) return {.calling = subjects::calling_with_two_threads(problem)};
    return {
        .calling = {.concurrent = true},
        .beside = {partner_of(problem, random.pick({subjects::Partner::opposite, subjects::Partner::twin}))}};
  }
  std::vector<subjects::Step> steps;
  list_steps(problem, oracle::kLatestRevision, false, steps);
  steps.resize(1 + random.below(steps.size()));
  while (steps.back().lead_in != 0) steps.pop_back();
  circumstances.calling = steps.back().calling;
  steps.pop_back();
  if (!circumstances.calling.norms_carried && random.one_in(2)) return circumstances;
  for (const subjects::Step& step : steps)
    circumstances.earlier.push_back({problem_of(step, problem), step.calling});
  return circumstances;
}

oracle::Case draw_case(oracle::Routine routine, std::uint64_t index) {
  Random random(routine.name(), 1, index);
  oracle::Case example;
  do {
    example.problem = draw_problem(routine, random);
    if (example.problem.sides.columns() > 1)
      example.problem = focused(example.problem, random.below(example.problem.sides.columns()));
    example.circumstances = draw_circumstances(example.problem, random);
  } while (!carried_norms_are_legal(example.problem, example.circumstances));
  if (example.circumstances.calling.concurrent || !random.one_in(3)) {
    example.symptom = example.circumstances.calling.concurrent
                          ? oracle::Symptom::concurrent_wrong
                          : one_of(oracle::all_symptoms(), random).symptom;
    example.clause = info(*example.symptom).clause;
  }
  example.right = oracle::right_answer(example.problem);
  oracle::Setup setup;
  setup.argument = "trisafe";
  setup.integer_bits = random.pick({32, 32, 64});
  example.failed.push_back({.subject = "trisafe", .setup = setup});
  if (example.symptom == oracle::Symptom::stray_access && example.right) {
    example.failed.back().got = example.right;
    example.failed.back().got.value().observed.overrun = oracle::Argument::info;
  }
  return example;
}

class Reproducers : public testing::TestWithParam<std::size_t> {};

TEST_P(Reproducers, PassOnTheDropIn) {
  const char* asked = std::getenv("TRISAFE_REPRODUCER_CASES");
  const std::uint64_t count = asked != nullptr ? std::stoull(asked) : 8;
  const Scratch scratch;
  for (std::uint64_t index = 0; index < count; ++index) {
    const oracle::Case example = draw_case(oracle::all_routines()[GetParam()], index);
    const std::optional<std::string> fortran = reports::fortran_reproducer(example);
    scratch.write("reproducer.c", reports::c_reproducer(example));
    scratch.write("reproducer.f90", fortran.value_or(""));
    for (const bool is_fortran : {false, true}) {
      if (is_fortran && !fortran) continue;
      const std::string command = fmt::format("cd {} && ({}) >log 2>&1", reports::path_argument(scratch / ""),
                                              reports::reproducer_commands(example, is_fortran));
      const int status = std::system(command.c_str());
      EXPECT_TRUE(status == 0 && scratch.read("log").ends_with("passed\n"))
          << "case " << index << (is_fortran ? " in Fortran\n" : " in C\n") << scratch.read("log")
          << generators::case_to_text(example);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(EachRoutine, Reproducers, testing::Range(std::size_t{0}, oracle::kRoutineCount),
                         [](const auto& place) { return oracle::all_routines()[place.param].name(); });

}  // namespace
}  // namespace trisafe::test
