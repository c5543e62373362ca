// The benchmark's systems, and the clock around the subject's calls.
#pragma once

#include "suites/bench/request.hpp"
#include "suites/worker/guarded_array.hpp"
#include "suites/worker/library.hpp"

namespace trisafe::suites {

class Timing {
 public:
  explicit Timing(const Library& library) : library_(library) {}

  /// Each timed call includes copying b into x.
  Timed run(const TimeRequest& request);

 private:
  void build_system(const TimeRequest& request);

  const Library& library_;
  TimeRequest built_{};
  GuardedArray storage_;
  void* matrix_ = nullptr;
  std::vector<double> b_;  ///< Like the next two, plain memory for values of the routine's type.
  std::vector<double> x_;
  std::vector<double> cnorm_;
};

}  // namespace trisafe::suites
