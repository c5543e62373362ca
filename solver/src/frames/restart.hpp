// When a sweep stops, to start again in one wide frame. That suits unknowns of very different sizes, which
// would change frames back and forth. It does not suit steady growth or decay, which leaves any frame in the
// end.
#pragma once

#include <cstddef>
#include <cstdint>

namespace trisafe::detail {

/// Up to these orders a wasted sweep costs no more than one change of frame.
inline constexpr std::size_t kSmallOrderInBlocks = 64;
inline constexpr std::size_t kSmallOrderInRows = 16;

/// In plain steps, roughly.
inline constexpr std::size_t kRowChangeCost = 12;
inline constexpr std::size_t kBlockChangeCost = 32;
inline constexpr std::size_t kEntrywiseBlockCost = 256;

class Restart {
 public:
  bool allowed = false;
  bool wanted = false;

  /// For a change that costs more than the whole sweep. Returns whether to stop.
  bool at_once() { return wanted = allowed; }

  /// Before a change of frame at this step, which moves the exponent by `shift`, or by zero if no frame will
  /// do. Returns whether the changes that turned back have by now cost as much as the steps so far.
  bool before_change(std::size_t step, std::int64_t shift, std::size_t cost) {
    if (shift == 0 || (last_shift_ != 0 && (shift < 0) != (last_shift_ < 0))) spent_ += cost;
    last_shift_ = shift;
    return spent_ > step && at_once();
  }

 private:
  std::int64_t last_shift_ = 0;
  std::size_t spent_ = 0;
};

}  // namespace trisafe::detail
