// Makes one call: lays out the arguments, enters the subject, and reads what it left.
#pragma once

#include "subjects/worker/channel.hpp"
#include "subjects/worker/fortran_call.hpp"
#include "subjects/worker/guarded_array.hpp"
#include "subjects/worker/library.hpp"

namespace trisafe::suites {

/// Its arrays keep their places from call to call.
class Caller {
 public:
  /// What the stored entries hold that the routine must not read.
  enum class Filler { own, other };

  /// It counts its calls in the status of `channel`, unless that is null.
  Caller(const Library& library, const Channel* channel) : library_(library), channel_(channel) {}

  /// `answer` may hold an earlier one, whose memory is used again.
  void call(const oracle::Problem& problem, const oracle::Calling& calling, oracle::Answer& answer,
            Filler filler = Filler::own);

  [[nodiscard]] bool is_in_library() const { return in_library_.load(std::memory_order_relaxed); }

 private:
  void enter_library(oracle::Routine routine, const oracle::Calling& calling, const Arguments& arguments,
                     oracle::Observed& observed);
  void inspect_memory(oracle::Observed& observed) const;

  const Library& library_;
  const Channel* channel_;
  std::array<bool, 2 * oracle::kRoutineCount> was_called_{};
  std::atomic<bool> in_library_ = false;
  std::vector<double> last_norms_;  ///< Of the call before; empty unless it returned them all finite.
  GuardedArray scalars_{GuardedArray::Use::input};
  GuardedArray matrix_{GuardedArray::Use::input};
  GuardedArray x_;
  GuardedArray scale_;
  GuardedArray cnorm_;
};

/// Whether INFO, s, x and CNORM are equal, with any NaN equal to any other.
bool has_same_values(const oracle::Answer& a, const oracle::Answer& b);
void take_values(const oracle::Answer& from, oracle::Answer& into);

}  // namespace trisafe::suites
