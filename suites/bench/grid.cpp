#include "suites/bench/grid.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <functional>

#include "io/error.hpp"

namespace trisafe::bench {
namespace {

std::vector<std::int64_t> bench_orders(const Grid& grid, std::vector<std::int64_t> orders) {
  if (const std::optional<generators::SizeRange> sizes = grid.sizes) {
    if (sizes->low < 2 || sizes->high > 20'000) throw Error("bench takes orders from 2 to 20000");
    const auto low = static_cast<std::int64_t>(sizes->low);
    std::erase_if(orders,
                  [&](std::int64_t n) { return n < low || n > static_cast<std::int64_t>(sizes->high); });
    if (orders.empty()) orders.push_back(low);
  }
  return orders;
}

std::vector<std::int64_t> bench_bandwidths(const Grid& grid, oracle::Routine routine, std::int64_t n,
                                           std::vector<std::int64_t> bandwidths) {
  if (routine.storage != oracle::Storage::band) return {n - 1};
  if (grid.bandwidth) return {std::min<std::int64_t>(*grid.bandwidth, n - 1)};
  std::erase_if(bandwidths, [&](std::int64_t bandwidth) { return bandwidth >= n; });
  return bandwidths;
}

std::vector<BenchSystem> bench_systems(const Grid& grid, oracle::Routine routine) {
  std::vector<BenchSystem> systems;
  for (std::string wanted : grid.systems) {
    if (!wanted.starts_with("well")) std::replace(wanted.begin(), wanted.end(), '-', ' ');
    const std::size_t before = systems.size();
    for (std::size_t k = 0; k < kBenchSystemNames.size(); ++k) {
      if (kBenchSystemNames[k].starts_with(wanted)) systems.push_back(static_cast<BenchSystem>(k));
    }
    if (systems.size() == before)
      throw Error("no system '{}'; there are: {}", wanted, fmt::join(kBenchSystemNames, ", "));
  }
  if (grid.extended) systems.push_back(BenchSystem::overflowing);
  if (!systems.empty()) return systems;
  if (routine.has_columns()) return {BenchSystem::well_conditioned, BenchSystem::needs_scaling};
  for (std::size_t k = 0; k < kBenchSystemNames.size(); ++k) systems.push_back(static_cast<BenchSystem>(k));
  std::erase_if(systems, std::not_fn(is_in_grid));
  return systems;
}

/// Requests with their sizes alone.
std::vector<TimeRequest> bench_sizes(const Grid& grid, oracle::Routine routine) {
  using Counts = std::vector<std::int64_t>;
  const bool has_columns = routine.has_columns();
  const Counts counts = !has_columns   ? Counts{1}
                        : grid.columns ? Counts{*grid.columns}
                                       : Counts{2, 8, 64, 500};
  std::vector<TimeRequest> sizes;
  for (const std::int64_t n :
       bench_orders(grid, has_columns ? Counts{30, 100, 500, 1500} : Counts{8, 30, 100, 500, 1500, 5000})) {
    for (const std::int64_t bandwidth : bench_bandwidths(grid, routine, n, {1, 4, 16, 128})) {
      for (const std::int64_t count : counts)
        sizes.push_back({.routine = routine, .n = n, .bandwidth = bandwidth, .columns = count});
    }
  }
  return sizes;
}

}  // namespace

std::vector<Cell> solve_grid(const Grid& grid, oracle::Routine routine) {
  std::vector<Cell> cells;
  for (TimeRequest request : bench_sizes(grid, routine)) {
    for (const BenchSystem system : bench_systems(grid, routine)) {
      const std::string kind(kBenchSystemNames[static_cast<std::size_t>(system)]);
      if (!is_in_grid(system) && !routine.is_double())
        throw Error("only the double-precision routines have the system '{}'", kind);
      for (const std::string_view o :
           {"UNN", "UNY", "UTN", "UTY", "UCN", "UCY", "LNN", "LNY", "LTN", "LTY", "LCN", "LCY"}) {
        // LAPACK's xLATRS3 takes long, and does not read given norms.
        if (routine.has_columns() && (o[1] == 'T' || o[2] == 'Y')) continue;
        request.uplo = o[0];
        request.trans = o[1];
        request.normin = o[2];
        request.system = system;
        cells.push_back({.request = request, .kind = kind, .options = std::string(o)});
      }
    }
  }
  return cells;
}

std::vector<Cell> caller_grid(const Grid& grid, const std::vector<oracle::Routine>& routines) {
  std::vector<Cell> cells;
  for (const oracle::Routine routine : routines) {
    for (const BenchCallerInfo& info : kBenchCallers) {
      if (info.storage != routine.storage || routine.has_columns() ||
          (info.complex_only && !routine.is_complex()))
        continue;
      for (const std::int64_t n : bench_orders(grid, {30, 100, 500, 1500})) {
        for (const std::int64_t bandwidth : bench_bandwidths(grid, routine, n, {1, 16})) {
          cells.push_back(
              {.request = {.routine = routine, .n = n, .bandwidth = bandwidth, .caller = info.caller},
               .kind = fmt::format("{}{}", routine.name()[0], info.name),
               .options = ""});
        }
      }
    }
  }
  return cells;
}

}  // namespace trisafe::bench
