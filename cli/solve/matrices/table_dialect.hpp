// How a table of text separates its cells and writes its decimals.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/solve/matrices/cells.hpp"

namespace trisafe::matrices {

/// What the caller knows, and a table's text may not tell.
struct TableHints {
  std::optional<char> decimal_mark;  ///< '.' or ',', if the user named it.
  std::optional<std::size_t> order;  ///< A's order, where the table is b. Otherwise it must be square.
};

struct SampleLine {
  std::size_t number;
  std::string text;
};

/// A cell's text, without quotes or outer blanks.
struct Field {
  std::string_view text;
  bool is_quoted = false;
};

/// What stands around the numbers.
struct Frame {
  std::size_t last_header_line = 0;
  std::string first_header;       ///< Its start; empty if there is none.
  bool has_rows = false;          ///< The lines that were looked at go on past the header.
  bool has_labels = false;        ///< The first column names the rows.
  bool may_name_columns = false;  ///< The first row is taken as numbers, but they only count.
};

struct Dialect {
  char separator = ' ';  ///< A blank stands for any run of blanks.
  char decimal_mark = '.';
  bool mark_was_named = false;
  std::string_view grouping = {};  ///< What is taken out from between thousands before a line is split.
  std::size_t margin = 0;          ///< Empty columns on the left.
  Frame frame = {};

  /// Replaces `fields` with the line's, without the empty ones at its end.
  void split(std::string_view line, std::vector<Field>& fields) const;
  /// Throws an Error for a number whose points and commas contradict the decimal mark.
  [[nodiscard]] std::optional<Cell> parse(std::string_view text) const;
};

/// Whether a cell is a number with either decimal mark.
bool looks_numeric(std::string_view text);

/// Whether it is a complex number such as (1,234), which a spreadsheet would mean as one negative number.
bool may_be_bracketed_negative(std::string_view text);

/// Empty for a line that is all comment, or Excel's "sep=;".
std::string_view without_comment(std::string_view line);

/// Decides by the file's first lines. Throws an Error that names the line if they can be read in two ways.
Dialect find_dialect(std::string_view sample, bool is_whole, const TableHints& hints);

}  // namespace trisafe::matrices
