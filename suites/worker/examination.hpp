// Calls the subject on one problem and watches what it does to memory.
#pragma once

#include "suites/worker/guarded_array.hpp"
#include "suites/worker/library.hpp"

namespace trisafe::suites {

class Examination {
 public:
  explicit Examination(const Library& library) : library_(library) {}

  /// The answer comes from a call with a forbidden zone after each array. A second call has the zones in
  /// front, and a third has other values in the entries that must not be read.
  oracle::Answer run(const oracle::Problem& problem);

 private:
  enum class Filler { own, other };

  oracle::Answer call(const oracle::Problem& problem, bool zone_at_start, Filler filler);
  void read_info(std::int64_t slot, oracle::Answer& answer) const;

  const Library& library_;
  GuardedArray matrix_;
  GuardedArray x_;
  GuardedArray scale_;
  GuardedArray cnorm_;
};

}  // namespace trisafe::suites
