// The default method's one pass over the matrix, in the widest vectors that the processor has.
#pragma once

#include "working_vector.hpp"

namespace trisafe::detail {

/// Runs the substitution on `work`, and writes the column norms unless `norms` is null. Stops with false if A
/// or b holds a NaN or an infinity, or if `work` is to keep a frame that does not do.
template <class T>
bool sweep(WorkingVector<T>& work, Real<T>* norms);

/// The Highway target that sweep() runs on.
const char* sweep_target();

}  // namespace trisafe::detail
