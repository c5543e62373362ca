// Makes one call: lays out the arguments, enters the subject, and reads what it left.
#pragma once

#include "suites/worker/guarded_array.hpp"
#include "suites/worker/library.hpp"

namespace trisafe::suites {

/// Its arrays keep their places from call to call.
class Caller {
 public:
  /// What the stored entries hold that the routine must not read.
  enum class Filler { own, other };

  explicit Caller(const Library& library) : library_(library) {}

  /// `offset` is GuardedArray's. `answer` may hold an earlier one, whose memory is used again.
  void call(const oracle::Problem& problem, int offset, Filler filler, oracle::Answer& answer);

 private:
  void read_info(std::int64_t slot, oracle::Answer& answer) const;

  const Library& library_;
  GuardedArray matrix_{GuardedArray::Use::input};
  GuardedArray x_;
  GuardedArray scale_;
  GuardedArray cnorm_;
};

}  // namespace trisafe::suites
