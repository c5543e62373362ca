// What the benchmark asks of a worker, and what it gets back. Both are plain data.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "oracle/routine.hpp"

namespace trisafe::bench {

enum class Activity : std::uint8_t {
  protected_solve,
  unprotected_solve,
  read_matrix,
  column_loop,  ///< For xLATRS3: the xLATRS of the same library on each column in turn.
  caller,       ///< One of LAPACK's own routines that call the solve.
  inner_solve,  ///< Not timed: has LAPACK call xLATRS on a system whose scale tells who took the call.
};

enum class BenchSystem : std::uint8_t {
  well_conditioned,
  needs_scaling,
  tiny,
  huge,
  graded_rows,
  graded_columns,
  decaying,
  unit_vector,
  singular,
  overflowing,
  random_exponents,
  rapid_growth,
  rapid_decay,
  alternating,
  random_rows,
  random_pivots,
};

/// The other one runs on request only, and in double precision.
constexpr bool is_in_grid(BenchSystem system) { return system != BenchSystem::overflowing; }

inline constexpr std::array<std::string_view, 16> kBenchSystemNames{
    "well-conditioned",       "needs scaling", "tiny",        "huge",        "graded rows",
    "graded columns",         "decaying",      "unit vector", "singular",    "extended range",
    "random exponents",       "rapid growth",  "rapid decay", "alternating", "rows scaled at random",
    "pivots scaled at random"};

enum class BenchCaller : std::uint8_t { gecon, pocon, trcon, trevc3, gbcon, pbcon, tbcon, ppcon, tpcon };

struct BenchCallerInfo {
  BenchCaller caller;
  std::string_view name;    ///< Without the type's letter.
  oracle::Storage storage;  ///< Of the solve that it calls.
  bool complex_only = false;
};

inline constexpr std::array<BenchCallerInfo, 9> kBenchCallers{{
    {BenchCaller::gecon, "gecon", oracle::Storage::full},
    {BenchCaller::pocon, "pocon", oracle::Storage::full},
    {BenchCaller::trcon, "trcon", oracle::Storage::full},
    {BenchCaller::trevc3, "trevc3", oracle::Storage::full, true},
    {BenchCaller::gbcon, "gbcon", oracle::Storage::band},
    {BenchCaller::pbcon, "pbcon", oracle::Storage::band},
    {BenchCaller::tbcon, "tbcon", oracle::Storage::band},
    {BenchCaller::ppcon, "ppcon", oracle::Storage::packed},
    {BenchCaller::tpcon, "tpcon", oracle::Storage::packed},
}};

struct TimeRequest {
  oracle::Routine routine;
  char uplo = 'U';
  char trans = 'N';
  char normin = 'N';
  std::int64_t n = 1;
  std::int64_t bandwidth = 0;  ///< n - 1 unless the storage is a band.
  std::int64_t columns = 1;
  BenchSystem system = BenchSystem::well_conditioned;
  BenchCaller caller = BenchCaller::gecon;
  Activity activity = Activity::protected_solve;
  std::int64_t repeats = 1;
  /// An inherited memory file for the solves' matrix. With a copy each, subjects would differ by where their
  /// pages lie and by how much of them the caches have kept.
  int matrix_file = -1;
};

struct Timed {
  double seconds;  ///< For one call.
  double result;   ///< The scale, or a caller's RCOND, or the sum of its eigenvectors' magnitudes.
};

}  // namespace trisafe::bench
