// What a block's triangle gave with no guard, and the closer look that it gets if that was not plainly right.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_ATTEMPT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_ATTEMPT_INL
#undef TRISAFE_ATTEMPT_INL
#else
#define TRISAFE_ATTEMPT_INL
#endif

#include <hwy/highway.h>

#include "guarded/guarded_steps.hpp"
#include "sweep/null_block-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// `factors` comes with the panel's products if it is transposed, and leaves as from solve_block_guarded.
template <class T, bool kTransposed, bool kForward>
struct Attempt {
  using V = Value<T>;
  static constexpr std::size_t kFull = kWidth<T>;

  V starts[kFull];  ///< The part of each sum that came from b and from closed frames.
  V sums[kFull];
  V entries[kFull];

  [[nodiscard]] TRISAFE_INLINE bool has_safe_sums(std::size_t width) const {
    double least = kInfinity;
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k) {
      if (k < width) least = std::min(least, Chain<T>::size(Chain<T>::load(sums[k])));
    }
    return least >= kSafeSum;
  }

  /// Hands a block on with the entries that are right, although not all are admitted.
  HWY_NOINLINE bool hand_over(WorkingVector<T>& work, std::size_t step, V* factors) const {
    const System<T> system = with_known_direction(work.system, kTransposed, kForward);
    Block<T> block;
    place_block(block, system, step, kFull);
    const std::size_t j = system.unknown(step);
    for (std::size_t k = 0; kTransposed && k < block.width; ++k)
      (work.values + j)[offset_of<kForward>(k)] = factors[k] * -1.0;
    std::size_t finite = 0;
    while (finite < block.width && is_finite(entries[finite])) ++finite;
    for (std::size_t k = finite; k < block.width && !system.unit; ++k) {
      if ((block.columns[k] + j)[offset_of<kForward>(k)] == T{})
        return solve_null_block<T, kTransposed, kForward>(work, system, block, finite, factors);
    }
    std::size_t right = 0;
    while (right < finite && work.admits(step + right, starts[right], sums[right], entries[right], false))
      ++right;
    // Once an entry has left the window, a zero may be an underflow.
    while (right < finite && work.is_right(sums[right], entries[right])) ++right;
    std::copy_n(entries, kFull, factors);
    return solve_block_guarded(work, block, right, factors);
  }

  /// Zeros are usually right too.
  HWY_NOINLINE bool look_closer(WorkingVector<T>& work, std::size_t step, std::size_t width,
                                V* factors) const {
    V* const values = work.values + work.system.unknown(step);
    double total = 0;
    for (std::size_t k = 0; k < width; ++k) {
      if (!work.admits(step + k, starts[k], sums[k], entries[k], total == 0 && work.open_norm == 0))
        return hand_over(work, step, factors);
      total += magnitude(entries[k]);
    }
    work.open_norm += total;
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k) {
      factors[k] = entries[k];
      if (k < width) values[offset_of<kForward>(k)] = entries[k];
    }
    return true;
  }
};

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
