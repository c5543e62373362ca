// The default method's one pass over the matrix, in the widest vectors that the processor has.
#pragma once

#include "working_vector.hpp"

/// Loops over a panel's columns must vanish, so that its small arrays live in registers.
#define TRISAFE_UNROLL _Pragma("GCC unroll 4")

namespace trisafe::detail {

/// Columns that are read together.
inline constexpr std::size_t kPanelWidth = 4;

/// Runs the substitution on `work`, and writes the column norms unless `norms` is null. Stops with false at a
/// NaN or an infinity, which comes from the input or, in double precision, from an overflow.
template <class T>
bool sweep(WorkingVector<T>& work, Real<T>* norms);

}  // namespace trisafe::detail
