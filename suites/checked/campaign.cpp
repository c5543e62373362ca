#include "suites/checked/campaign.hpp"

#include <fmt/format.h>

#include <ctime>

#include "generators/families.hpp"
#include "generators/random.hpp"
#include "suites/checked/trial.hpp"

namespace trisafe::checked {
namespace {

using generators::SizeRange;

struct Band {
  SizeRange orders;
  double share_of_time;
  std::uint64_t one_case_in;  ///< In a campaign that counts cases. A divisor of the next.
  std::uint64_t cases = 0;
  double seconds = 0;
};

const generators::Family& draw_family(generators::Random& random, SizeRange orders) {
  for (const auto families = generators::all_families();;) {
    const generators::Family& family = families[random.below(families.size())];
    // The paths aim at this solver's frames.
    const bool wanted = family.group == "paths" || random.one_in(4);
    if (wanted && family.use == generators::Use::by_default && has_cases(family, orders)) return family;
  }
}

/// The families' own bands are seldom wide.
void cut_to_band(oracle::Problem& problem, std::size_t bandwidth) {
  problem.routine = {problem.routine.type, oracle::Storage::band};
  problem.bandwidth = static_cast<std::int64_t>(bandwidth);
  problem.leading_dimension = problem.least_leading_dimension();
  std::erase_if(problem.entries,
                [&](const oracle::Entry& entry) { return !problem.stores(entry.row, entry.column); });
}

/// Puts a NaN or an infinity anywhere in A or b, and sometimes a zero on the diagonal, which could hide it.
void spoil(oracle::Problem& problem, generators::Random& random) {
  if (problem.size() == 0) return;
  const std::size_t step = random.below(problem.size());
  const double value = random.pick({HUGE_VAL, -HUGE_VAL, std::nan("")});
  const std::size_t distance = random.below(std::min(step, random.pick<std::size_t>({1, 24, 2000})) + 1);
  if (const std::size_t pivot = random.below(problem.size()); random.one_in(4))
    set_coefficient(problem, pivot, pivot, 0);
  if (random.one_in(5)) return set_right_side(problem, step, value);
  set_coefficient(problem, step, step - distance, value);
}

/// False for a case that the solver would refuse, or that has an order of its own.
bool try_case(const Campaign& campaign, SizeRange orders, std::uint64_t index) {
  generators::Random random("checked campaign", campaign.seed, index);
  generators::Recipe recipe;
  recipe.family = &draw_family(random, orders);
  recipe.routine = oracle::Routine::at(random.below(kSingleRoutines));
  recipe.seed = campaign.seed;
  recipe.index = recipe.family->list_length == 0 ? index : random.below(recipe.family->list_length);
  recipe.sizes = orders;
  oracle::Problem problem = generate(recipe);
  if (!illegal_arguments(problem).empty() || problem.size() < orders.low || problem.size() > orders.high)
    return false;
  if (problem.routine.storage == oracle::Storage::full && random.one_in(2))
    cut_to_band(problem, random.below(problem.size() + 1));
  // A trial fills the whole array with NaNs, so columns that lie gigabytes apart are left to the gate.
  if (problem.storage_size() > 8'000'000) {
    problem.bandwidth = std::min(problem.bandwidth, problem.n);
    problem.leading_dimension = problem.least_leading_dimension() + 1;
  }
  if (random.one_in(6)) spoil(problem, random);
  const oracle::Judge judge(problem);
  const auto draw_target = [&] { return campaign.targets[random.below(campaign.targets.size())]; };
  try_problem(judge, {draw_target()}, true);
  if (campaign.narrow_windows) {
    try_problem(judge,
                {draw_target(), random.pick({3, 8, 40, 300}), random.pick({0, 255, random.between(0, 255)})},
                false);
  }
  return true;
}

}  // namespace

void run_campaign(const Campaign& campaign) {
  Band bands[] = {{{0, 16}, 0.14, 1},
                  {{17, 64}, 0.25, 2},
                  {{65, 400}, 0.25, 16},
                  {{401, 800}, 0.28, 256},
                  {{801, 2000}, 0.08, 2048}};
  double spent = 0;
  for (std::uint64_t index = 1; campaign.seconds > 0 ? spent < campaign.seconds : index <= campaign.cases;
       ++index) {
    Band* band = bands;
    for (Band& other : bands) {
      const bool behind = other.seconds / other.share_of_time < band->seconds / band->share_of_time;
      if (campaign.seconds > 0 ? behind : index % other.one_case_in == 0) band = &other;
    }
    const std::clock_t start = std::clock();
    if (!try_case(campaign, band->orders, index)) continue;
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    ++band->cases;
    band->seconds += seconds;
    spent += seconds;
  }
  for (const Band& band : bands)
    fmt::print("orders {} to {}: {} cases in {:.0f} s\n", band.orders.low, band.orders.high, band.cases,
               band.seconds);
}

}  // namespace trisafe::checked
