// The checked build's assertions of the invariants, under their names in docs/method.md. Each forms its sums
// anew, by plain substitution in extended range.
#pragma once

#include "frames/working_vector.hpp"

namespace trisafe::detail {

/// Ahead of a block's triangle: `rows` for its equations.
template <class T>
void check_rows(const WorkingVector<T>& work, Range steps);

/// Once these steps are solved: `equation` for each, and `window` or `lanes` for all entries within their
/// reach.
template <class T>
void check_solved(const WorkingVector<T>& work, Range steps);

/// After the sweep, which says whether the input was finite: `refusal`, and then `window` and `lanes`.
template <class T>
void check_outcome(const WorkingVector<T>& work, bool finite);

/// `norm`, given that of the closed entries.
template <class T>
void check_norm(const WorkingVector<T>& work, Extended<double> closed);

}  // namespace trisafe::detail
