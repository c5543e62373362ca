// How the products of earlier frames reach an equation. Each is formed by the vector loop in its own frame,
// again at the other level if that went wrong, and only then added in extended range.
//
// The functions return false if A holds a NaN or an infinity.
#pragma once

#include "working_vector.hpp"

namespace trisafe::detail {

/// Closes the open frame ahead of a block, whose rows hold that frame's products. They are parked, along with
/// those of any later rows, and the rows are left zero.
template <class T>
bool close_frame(WorkingVector<T>& work, const Block<T>& block);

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

}  // namespace trisafe::detail
