// The turn from solving op(A) x = s b to finding a null vector, at the first zero pivot.
//
// The functions return false if A or b holds a NaN or an infinity, or if a wide frame cannot tell.
#pragma once

#include "guarded/closed_frames.hpp"

namespace trisafe::detail {

/// Drops everything solved so far, so that the remaining steps solve op(A) x = 0.
template <class T>
[[gnu::always_inline]] inline bool start_null_vector(WorkingVector<T>& work, const System<T>& system) {
  if (!are_finite(work.b, {0, system.n})) return false;
  work.last_zero_pivot = system.unknown(nearest_zero_pivot(system, !system.forward()));
  std::fill_n(work.values, system.n, Value<T>{});
  work.start_again(work.is_wide() ? Frame{0, Level::wide} : Frame{kFirstExponent<T>, Level::high}, true);
  return true;
}

/// The same ahead of a block, whose rows hold the open frame's products. They are all that can still show
/// whether the columns so far were finite.
template <class T>
[[gnu::always_inline]] inline bool start_null_vector(WorkingVector<T>& work, const System<T>& system,
                                                     const Block<T>& block) {
  const bool finite =
      block.step == 0 ||
      are_finite(work.values, system.unknowns({block.step, system.transposed ? block.end() : system.n}));
  if (!finite && (work.open == block.step || work.is_wide() || !close_frame(work, block))) return false;
  return start_null_vector(work, system);
}

}  // namespace trisafe::detail
