// How the products of earlier frames reach an equation. Each is formed by the vector loop in its own frame,
// again at the other level if that went wrong, and only then added in extended range.
//
// The functions return false if A holds a NaN or an infinity.
#pragma once

#include "frames/working_vector.hpp"

namespace trisafe::detail {

/// Parks a row's products from a frame, given their repetition at the other level. If the first sum was small
/// and the second overflows, large terms cancelled, and beside those the first is good.
template <class T>
bool park_better(WorkingVector<T>& work, std::size_t current, std::size_t step, Frame frame, Value<T> first,
                 Value<T> second) {
  if (!work.is_sound(first, frame.level) && is_finite(second)) {
    work.park(current, step, second, frame.exponent + shift_from(frame.level));
    return true;
  }
  if (is_finite(first)) work.park(current, step, first, frame.exponent);
  return is_finite(first);
}

/// For op(A) = A: parks the open frame's products in every row from step `end` on, and leaves those rows
/// zero.
template <class T>
bool park_updates(WorkingVector<T>& work, std::size_t end);

/// For op(A) = A: parks the products of a block of entries that share no frame.
template <class T>
bool update_entrywise(WorkingVector<T>& work, const Block<T>& block);

/// For the transposed sweep: lists the steps from `first` up to the open frame as a segment.
template <class T>
void add_segment(WorkingVector<T>& work, std::size_t first, Level level);

/// For the transposed sweep: parks the block's products with all closed frames, and adds to `norms` as a
/// PanelLoop does.
template <class T>
bool reduce_closed_frames(WorkingVector<T>& work, const Block<T>& block, double* norms);

/// For the transposed sweep: what close_frame does.
template <class T>
bool close_segment(WorkingVector<T>& work, const Block<T>& block);

/// Closes the open frame ahead of a block, whose rows hold that frame's products. They are parked, along with
/// those of any later rows, and the rows are left zero. False for a wide frame too.
template <class T>
bool close_frame(WorkingVector<T>& work, const Block<T>& block) {
  if (work.is_wide()) return false;
  if (work.open == block.step) return true;
  if (work.system.transposed) return close_segment(work, block);
  if (!park_updates(work, block.step)) return false;
  work.close_entries(block.step);
  return true;
}

}  // namespace trisafe::detail
