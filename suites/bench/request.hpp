// What the benchmark asks of a worker, and what it gets back. Both are plain data.
#pragma once

#include <cstdint>

#include "oracle/routine.hpp"

namespace trisafe::suites {

enum class Activity : std::uint8_t { protected_solve, unprotected_solve, read_matrix };
enum class BenchSystem : std::uint8_t { well_conditioned, needs_scaling, needs_extended_range };

struct TimeRequest {
  oracle::Routine routine;
  char uplo;
  char trans;
  char normin;
  std::int64_t n;
  BenchSystem system;
  Activity activity;
  std::int64_t repeats;
};

struct Timed {
  double seconds;  ///< For one call.
  double scale;
};

}  // namespace trisafe::suites
