// Steps that plain doubles did not get right, done again in extended range. They choose the frame in which
// the sweep goes on.
//
// The functions return false if A or b holds a NaN or an infinity, if a wide frame does not do, or if a
// restart is wanted.
#pragma once

#include "frames/working_vector.hpp"

namespace trisafe::detail {

/// Solves the triangle of a block whose rows hold the open frame's products. `factors` gets what the block's
/// panel is still to be multiplied by.
template <class T>
bool solve_block_guarded(WorkingVector<T>& work, const Block<T>& block, Value<T>* factors);

/// Solves one equation of a narrow band from the entries before it. Afterwards all that the next equation
/// needs is in the open frame, unless that frame's level is entrywise.
template <class T>
bool solve_row_guarded(WorkingVector<T>& work, std::size_t step);

}  // namespace trisafe::detail
