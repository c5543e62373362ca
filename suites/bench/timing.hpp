// The clock around a subject's calls.
#pragma once

#include <optional>

#include "suites/bench/callers.hpp"
#include "suites/bench/systems.hpp"

namespace trisafe::bench {

class Timing {
 public:
  explicit Timing(const subjects::Library& library) : library_(library) {}

  /// Each timed solve includes copying b into x.
  Timed run(const TimeRequest& request);

 private:
  Timed run_solves(const TimeRequest& request);

  const subjects::Library& library_;
  BenchArrays arrays_;
  std::optional<PreparedCaller> caller_;
};

}  // namespace trisafe::bench
