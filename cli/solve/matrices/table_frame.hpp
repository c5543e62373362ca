// The titles, column names and row names around a table's numbers. Names may look like numbers.
#pragma once

#include <span>

#include "cli/solve/matrices/table_dialect.hpp"

namespace trisafe::matrices {

/// `lines` are the file's first, or all of them if `is_whole`. `dialect` need only split them. Throws an
/// Error that names the line if the first column may be numbers or names.
Frame find_frame(std::span<const SampleLine> lines, bool is_whole, const Dialect& dialect,
                 const TableHints& hints);

}  // namespace trisafe::matrices
