#include "subjects/common/steps.hpp"

#include <bit>

#include "generators/values.hpp"
#include "oracle/case.hpp"

namespace trisafe::subjects {
namespace {

using generators::Random;
using oracle::Calling;
using oracle::Feature;
using oracle::Problem;

/// Alignments and habits are drawn from the values, so that they vary apart from n and the options.
Random random_for(const Problem& problem) {
  const auto bits = [](oracle::Complex value) {
    return std::bit_cast<std::uint64_t>(value.real()) + 3 * std::bit_cast<std::uint64_t>(value.imag());
  };
  std::uint64_t digest = problem.entries.size();
  for (const char option : {problem.uplo, problem.trans, problem.diag, problem.normin})
    digest = digest * 131 + static_cast<unsigned char>(option);
  for (const oracle::Complex entry : problem.b)
    digest = std::rotl(digest, 9) * 0x9e3779b97f4a7c15 + bits(entry);
  return {"", digest, problem.entries.empty() ? 0 : bits(problem.entries.back().value)};
}

/// A complex array need only be aligned for its parts. Half of the draws keep whole 16-byte vectors aligned.
oracle::Offsets draw_offsets(oracle::Routine routine, Random& random) {
  oracle::Offsets offsets{};
  std::uint64_t bits = random.bits();
  for (std::int8_t& offset : offsets) {
    const std::uint64_t allowed = (bits & 64) != 0 ? 48 : routine.is_double() ? 56 : 60;
    offset = static_cast<std::int8_t>(bits & allowed);
    bits >>= 8;
  }
  return offsets;
}

/// An estimator keeps its arrays, computes the norms once, and then alternates A with its transpose.
void add_estimators_calls(const Problem& problem, oracle::Offsets offsets, Random& random,
                          std::vector<Step>& steps) {
  if (problem.size() == 0 || !illegal_arguments(problem).empty()) return;
  Calling calling{.offsets = offsets, .whole_words = true};
  const auto length =
      static_cast<std::uint8_t>(random.pick({1, 1, 2, 2, 3, 4, problem.size() > 64 ? 2 : 10}));
  for (std::uint8_t number = length; number > 0; --number) {
    steps.push_back({calling, number});
    calling.norms_carried = true;
  }
  calling.norms_carried = !problem.norms_given();
  steps.push_back({calling});
}

Calling with_all_habits(oracle::Offsets offsets) {
  return {.offsets = offsets, .whole_words = true, .busy_integers = true, .flags_raised = true};
}

Step in_one_allocation(Random& random) {
  oracle::Joining order = oracle::kJoinedArguments;
  random.shuffle(order);
  return {{.joined = order}};
}

void add_ways_of_calling(const Problem& problem, oracle::Revision revision, std::vector<Step>& steps) {
  Random random = random_for(problem);
  const std::uint64_t bits = random.bits();
  const auto chance = [&](int place, std::uint64_t one_in) { return (bits >> place) % one_in == 0; };
  steps.push_back({with_all_habits({})});
  steps.push_back({{.offsets = draw_offsets(problem.routine, random),
                    .whole_words = chance(0, 2),
                    .busy_integers = chance(1, 2),
                    .flags_raised = chance(2, 2)}});
  if (chance(8, 16)) steps.push_back({{.other_rounding = true}});
  if (chance(16, problem.size() > 8 ? 4 : 16))
    add_estimators_calls(problem, draw_offsets(problem.routine, random), random, steps);
  if (revision.has(Feature::joined_arrays) && chance(24, problem.size() > 8 ? 4 : 8) &&
      !is_far_flung(problem))
    steps.push_back(in_one_allocation(random));
}

Problem twin_of(Problem problem) {
  for (oracle::Entry& entry : problem.entries)
    entry.value = generators::fit(entry.value * (entry.row == entry.column ? -1 : 0.5), problem.routine);
  oracle::drop_blanks(problem.entries);
  for (oracle::Complex& entry : problem.b) entry = generators::fit(entry * 0.5, problem.routine);
  return problem;
}

/// Calls are dear at such orders, so there are two, and the one with two threads has the third placing. No
/// estimator leads up to them: its calls would take LAPACK time n^2 even in a narrow band.
bool gets_few_calls(const Problem& problem) { return problem.size() > 2048; }

bool has_unreferenced(const Problem& problem) {
  return problem.unit() || (problem.routine.storage != oracle::Storage::packed && !is_large(problem));
}

/// Whether laying out its matrix and X takes longer than most solves of them.
bool is_dear(const Problem& problem) { return problem.storage_size() + problem.x_size() > 10'000; }

/// The matrix is laid out once, in one of its three places, and the vectors move. What would lay it out again
/// comes seldom.
void list_dear_steps(const Problem& problem, std::vector<Step>& steps) {
  Random random = random_for(problem);
  const oracle::Offsets drawn = draw_offsets(problem.routine, random);
  const auto matrix = random.pick<std::int8_t>({oracle::kAtEnd, oracle::kAtEnd, 0, drawn[0]});
  const oracle::Offsets moved = random.one_in(2) || gets_few_calls(problem) ? drawn : oracle::Offsets{};
  const oracle::Offsets first{matrix, oracle::kAtEnd, oracle::kAtEnd};
  steps = {{{.offsets = first}}, {with_all_habits({matrix, moved[1], moved[2]})}};
  if (gets_few_calls(problem)) return;
  steps.front().calling.other_filler = random.one_in(6) && has_unreferenced(problem);
  if (random.one_in(16)) steps.push_back({{.offsets = first, .other_rounding = true}});
  if (random.one_in(12)) add_estimators_calls(problem, drawn, random, steps);
  if (random.one_in(12) && !is_far_flung(problem)) steps.push_back(in_one_allocation(random));
}

}  // namespace

void list_steps(const Problem& problem, oracle::Revision revision, bool has_second_width,
                std::vector<Step>& steps) {
  steps.assign(1, {});
  if (is_slow(problem)) {
    // It gets the one call.
  } else if (revision.has(Feature::one_placing) && is_dear(problem)) {
    list_dear_steps(problem, steps);
  } else if (revision.has(Feature::few_calls_at_huge_orders) && gets_few_calls(problem)) {
    Random random = random_for(problem);
    steps.push_back({with_all_habits(draw_offsets(problem.routine, random))});
  } else {
    steps.front().calling.other_filler = has_unreferenced(problem);
    if (revision.has(Feature::ways_of_calling)) {
      add_ways_of_calling(problem, revision, steps);
    } else {
      steps.push_back({{.offsets = oracle::Offsets{}}});
    }
  }
  for (std::size_t k = 0, count = has_second_width ? steps.size() : 0; k < count; ++k) {
    steps.push_back(steps[k]);
    steps.back().calling.second_width = true;
  }
}

void list_steps(const Problem& problem, oracle::Revision revision, const Loaded& subject,
                std::vector<Step>& steps) {
  list_steps(problem, revision, !subject.second_width[problem.routine.index()].name.empty(), steps);
  if (!subject.abilities) return;
  std::size_t kept = 0;
  for (Step step : steps) {
    step.calling = subject.abilities->nearest(step.calling);
    const auto is_same = [&](Step earlier) {
      earlier.calling.other_filler = false;
      return earlier.calling == step.calling;
    };
    const bool stands_alone = kept > 0 && step.lead_in == 0 && steps[kept - 1].lead_in == 0;
    if (!stands_alone || std::none_of(steps.data(), steps.data() + kept, is_same)) steps[kept++] = step;
  }
  steps.resize(kept);
}

Problem problem_of(const Step& step, Problem problem) {
  if (step.lead_in == 0) return problem;
  const std::size_t n = problem.size();
  if (step.lead_in % 2 == 1) problem.trans = problem.transposed() ? 'N' : 'C';
  problem.normin = 'N';
  problem.cnorm.clear();
  // Constant vectors and unit vectors, as Hager's method has them; a large one makes the call scale.
  const double size = step.lead_in % 3 == 0 ? problem.routine.format().ceiling : 1;
  problem.b.assign(n, step.lead_in % 2 == 1 ? size : 0);
  problem.b[step.lead_in % n] = size;
  if (step.lead_in % 4 != 2 && n % 2 == 0) return problem;
  // The eigenvector routines shift the diagonal from call to call, and keep the norms.
  for (oracle::Entry& entry : problem.entries) {
    if (entry.row == entry.column) entry.value = -entry.value;
  }
  oracle::drop_blanks(problem.entries);
  return problem;
}

oracle::Call partner_of(const Problem& problem, Partner kind) {
  if (kind == Partner::twin) return {twin_of(problem), {}};
  Problem partner = problem;
  const std::size_t n = problem.size();
  partner.uplo = problem.upper() ? 'L' : 'U';
  partner.trans = problem.transposed() ? 'N' : 'C';
  partner.diag = partner.normin = 'N';
  partner.cnorm.clear();
  partner.entries.clear();
  // Large enough to need scaling, so that it runs through the guarded code too.
  partner.b.assign(n, -problem.routine.format().ceiling);
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t i = j - std::min<std::size_t>(j, 1); i <= j + 1; ++i) {
      if (partner.stores(i, j)) partner.set(i, j, i == j ? 0.375 : -0.125);
    }
  }
  return {partner, {}};
}

Calling calling_with_two_threads(const Problem& problem) {
  Random random = random_for(problem);
  const oracle::Offsets drawn = draw_offsets(problem.routine, random);
  const auto offsets = random.pick<std::optional<oracle::Offsets>>({std::nullopt, oracle::Offsets{}, drawn});
  return {.offsets = gets_few_calls(problem) ? oracle::Offsets{} : offsets,
          .whole_words = random.one_in(2),
          .two_threads = true};
}

Calling calling_in_one_allocation(const Problem& problem) {
  Random random = random_for(problem);
  return in_one_allocation(random).calling;
}

void search_workspaces(const Problem& problem, std::int64_t asked,
                       const std::function<bool(std::int32_t)>& is_taken) {
  const auto usual = static_cast<std::int32_t>(asked);
  Random random = random_for(problem);
  if (random.one_in(4)) is_taken(usual + 1);
  if (usual == 1 || !is_taken(usual - 1)) return;
  std::int32_t refused = 0;
  std::int32_t least = usual - 1;
  for (std::int32_t length = 1; refused + 1 < least; length = refused + (least - refused) / 2)
    (is_taken(length) ? least : refused) = length;
  // A routine that takes as many columns at a time as there is room for has another way at each length.
  for (auto span = static_cast<std::size_t>(usual - least); span > 2; span /= 4)
    is_taken(least + 1 + static_cast<std::int32_t>(random.below(span - 2)));
}

FurtherCalls FurtherCalls::all(oracle::Contract contract, oracle::Revision revision) {
  const bool strict = contract == oracle::Contract::strict;
  return {.two_threads = revision.has(Feature::more_threads),
          .repeated = revision.has(Feature::leaks) && strict,
          .beside_opposite = revision.has(Feature::second_caller) && strict,
          .beside_twin = revision.has(Feature::more_threads) && strict,
          .other_workspaces = revision.has(Feature::every_workspace),
          .joined = revision.has(Feature::joined_arrays)};
}

FurtherCalls FurtherCalls::of(const generators::Recipe& recipe, const Problem& problem,
                              oracle::Contract contract, oracle::Revision revision) {
  const generators::Family& family = *recipe.family;
  const std::uint64_t index = recipe.index;
  const std::size_t n = problem.size();
  // Each is for a bounded number of cases, so a long run is no slower for it. The steps of 7 and 29 go
  // through all of a list's 24 combinations of options.
  const bool is_listed = index < family.list_length && !(recipe.sizes && revision.has(Feature::lean_lists));
  const bool thorough = family.is_thorough && is_listed;
  FurtherCalls calls = all(contract, revision);
  calls.two_threads &= thorough || (index % 7 == 0 && index < (n > 8 ? 1200 : 100));
  // The same options and orders come with fewer entries too.
  calls.two_threads &= problem.entries.size() <= 1'000'000 || !revision.has(Feature::one_placing);
  calls.repeated &= thorough || index < 8;
  calls.beside_opposite &= index == 0;
  calls.beside_twin &= thorough || index == 1 || (is_listed && index % 29 == 1);
  calls.other_workspaces &= (thorough && n <= 600) || (index < 24 && n <= 200);
  calls.joined &= thorough && problem.storage_size() <= 600'000;
  return calls;
}

}  // namespace trisafe::subjects
