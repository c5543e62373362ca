// How a table of text separates its cells and writes its decimals.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "matrices/cells.hpp"

namespace trisafe::generators {

/// What the caller knows, and a table's text may not tell.
struct TableHints {
  std::optional<char> decimal_mark;  ///< '.' or ',', if the user named it.
  std::optional<std::size_t> order;  ///< A's order, where the table is b. Otherwise it must be square.
};

struct Dialect {
  char separator = ' ';  ///< A blank stands for any run of blanks.
  char decimal_mark = '.';
  bool mark_was_named = false;
  std::size_t margin = 0;  ///< Empty columns on the left.
  bool first_column_is_words = false;

  /// Replaces `cells` with the line's, without quotes, outer blanks or the empty ones at its end.
  void split(std::string_view line, std::vector<std::string_view>& cells) const;
  /// Throws an Error for a number whose points and commas contradict the decimal mark.
  [[nodiscard]] std::optional<Cell> parse(std::string_view text) const;
};

/// Whether a cell is a number with either decimal mark.
bool looks_numeric(std::string_view text);

/// Empty for a line that is all comment, or Excel's "sep=;".
std::string_view without_comment(std::string_view line);

/// Decides by the file's first lines. Throws an Error that names the line if they can be read in two ways.
Dialect find_dialect(std::string_view sample, const TableHints& hints);

}  // namespace trisafe::generators
