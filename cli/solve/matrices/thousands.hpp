// Numbers whose digits stand in groups of three, where the mark between them could also separate cells.
#pragma once

#include <span>

#include "cli/solve/matrices/table_dialect.hpp"

namespace trisafe::matrices {

/// Whether `text` is a whole number in groups of three, such as 12,345.
bool is_grouped(std::string_view text, char mark);

/// What only groups digits in these lines, and must go before they are split: a no-break or thin space, or in
/// one column a comma or a blank. Empty if there is none. Throws an Error if the lines leave it in doubt.
std::string_view find_grouping(std::span<const SampleLine> lines, const TableHints& hints);

/// Takes `mark` out of `line` wherever it stands between groups of digits.
void ungroup(std::string& line, std::string_view mark);

}  // namespace trisafe::matrices
