#include "cli/solve/matrices/table_frame.hpp"

#include <algorithm>
#include <set>

#include "cli/solve/matrices/stream.hpp"
#include "io/error.hpp"

namespace trisafe::matrices {
namespace {

using Fields = std::vector<Field>;

/// R's missing value is no number, but it is no name either: R quotes those. Nor is a number that a #
/// touches.
bool is_value(const Field& field) {
  return looks_numeric(field.text.substr(0, field.text.find('#'))) ||
         (field.text == "NA" && !field.is_quoted);
}

bool is_word(const Field& field) { return !field.text.empty() && !is_value(field); }

/// A spreadsheet quotes a number only for the sake of a comma in it.
bool is_quoted_as_text(const Field& field) {
  return field.is_quoted && (field.text.find(',') == std::string_view::npos || !is_value(field));
}

/// It holds no number, or starts with two words, as "Results of run 7" does.
bool is_text_line(const Fields& fields) {
  return (fields.size() > 1 && is_word(fields[0]) && is_word(fields[1])) ||
         std::ranges::none_of(fields, is_value);
}

/// Whether they are `prefix` and `start`, `prefix` and `start` + 1, and so on.
bool count_from(std::span<const Field> fields, std::size_t start, const std::string& prefix = "") {
  for (const Field& field : fields) {
    if (field.text != prefix + std::to_string(start++)) return false;
  }
  return true;
}

std::size_t distinct_texts(std::span<const Field> fields) {
  std::set<std::string_view> texts;
  for (const Field& field : fields) texts.insert(field.text);
  return texts.size();
}

/// What the rows below a header have in common.
struct Body {
  Fields first_column;
  std::size_t width = 0;       ///< 0 if they differ.
  bool quotes_values = false;  ///< As some programs quote every cell. Quotes then mark no names.

  Body(std::span<const SampleLine> lines, const Dialect& dialect) {
    Fields fields;
    bool has_bare_value = false;
    for (const SampleLine& line : lines) {
      dialect.split(line.text, fields);
      if (fields.empty()) continue;
      width = first_column.empty() || width == fields.size() ? fields.size() : 0;
      first_column.push_back(fields.front());
      quotes_values = quotes_values || is_quoted_as_text(fields.back());
      has_bare_value = has_bare_value || !fields.back().is_quoted;
    }
    quotes_values = quotes_values || !has_bare_value;
  }

  [[nodiscard]] std::size_t rows() const { return first_column.size(); }
  [[nodiscard]] bool starts_with_words() const { return std::ranges::none_of(first_column, is_value); }
  [[nodiscard]] bool starts_with_quoted_names() const {
    return !quotes_values && std::ranges::all_of(first_column, &Field::is_quoted) &&
           std::ranges::any_of(first_column, is_quoted_as_text);
  }
};

/// For a line that holds numbers. A row of values with a cell missing has the shape of a header too, so that
/// shape alone is not enough.
bool names_columns(const Fields& line, const Body& body) {
  if (body.rows() == 0) return false;
  const bool has_corner = line.front().text.empty();
  const std::span<const Field> names = std::span(line).subspan(has_corner ? 1 : 0);
  if (!body.quotes_values && std::ranges::all_of(line, &Field::is_quoted) &&
      std::ranges::any_of(line, is_quoted_as_text))
    return true;
  if (has_corner && count_from(names, 0)) return true;
  // A bare triangle of order 2 has a short first line too.
  if (!has_corner && (body.width != line.size() + 1 || body.rows() < 2)) return false;
  return body.starts_with_words() || body.starts_with_quoted_names() || std::ranges::any_of(names, is_word) ||
         (count_from(names, 1) && count_from(body.first_column, 1)) ||
         (names.size() > 1 && distinct_texts(names) == names.size() && names.size() <= body.rows() &&
          std::ranges::equal(names, std::span(body.first_column).first(names.size()), {}, &Field::text,
                             &Field::text));
}

/// Such as years, the numbers of some rows, or times.
bool may_be_row_names(const Fields& column) {
  const auto is_whole = [](const Field& field) {
    return io::parse_plain<std::int64_t>(field.text).has_value();
  };
  const auto does_not_rise = [](const Field& field, const Field& next) {
    return !(io::parse_plain<double>(field.text) < io::parse_plain<double>(next.text));
  };
  return !std::ranges::all_of(column, is_value) ||
         (std::ranges::all_of(column, is_whole) && distinct_texts(column) == column.size()) ||
         std::ranges::adjacent_find(column, does_not_rise) == column.end();
}

/// R leaves the column of row names without a name. A title may have just that many words.
bool is_short_for_row_names(const Fields& header, const SampleLine& line, const Body& body, bool is_whole,
                            const TableHints& hints) {
  if (body.width != header.size() + 1 || header.front().is_quoted != body.first_column.front().is_quoted)
    return false;
  if ((header.size() == 1 && header.front().text == "x") || count_from(header, 1, "V")) return true;
  if (!hints.order) return !is_whole || body.rows() != body.width;
  if (count_from(body.first_column, 1)) return true;
  if (!may_be_row_names(body.first_column)) return false;
  throw Error(
      "line {}: '{}' may be a title, or name the columns after a column of row names; put # in front of a "
      "title, "
      "or leave the row names out",
      line.number, trimmed(line.text).substr(0, 40));
}

/// One word in every row is rather a missing value, or a part of names such as "row 1".
bool starts_with_names(const Body& body, bool has_header, char separator) {
  if (body.starts_with_quoted_names()) return true;
  if (!body.starts_with_words()) return false;
  const bool differ = distinct_texts(body.first_column) > 1;
  if (has_header) return differ || body.rows() == 1 || separator != ' ';
  return differ && std::ranges::all_of(body.first_column, [](const Field& field) {
           const std::string start = io::lowered(field.text.substr(0, 1));
           return start >= "a" && start <= "z";
         });
}

}  // namespace

Frame find_frame(std::span<const SampleLine> lines, bool is_whole, const Dialect& dialect,
                 const TableHints& hints) {
  Frame frame;
  Fields fields;
  Fields header;
  const SampleLine* header_line = nullptr;
  std::size_t width_with_corner = 0;  // Of a header above the last, which may give units.
  const auto take_as_header = [&] {
    if (fields.front().text.empty()) width_with_corner = fields.size();
    header = fields;
    header_line = &lines.front();
    frame.last_header_line = header_line->number;
    if (frame.first_header.empty()) frame.first_header = trimmed(header_line->text).substr(0, 40);
    lines = lines.subspan(1);
  };
  while (!lines.empty()) {
    dialect.split(lines.front().text, fields);
    if (fields.empty()) {
      lines = lines.subspan(1);
    } else if (is_text_line(fields)) {
      take_as_header();
    } else {
      break;
    }
  }
  if (lines.empty()) return frame;
  frame.has_rows = true;

  const bool has_numeric_header = names_columns(fields, Body(lines.subspan(1), dialect));
  if (has_numeric_header) take_as_header();
  frame.may_name_columns = !has_numeric_header && (count_from(fields, 0) || count_from(fields, 1));
  const Body body(lines, dialect);
  frame.has_labels = starts_with_names(body, header_line != nullptr, dialect.separator);
  if (frame.has_labels || header_line == nullptr) return frame;
  // A spreadsheet pads a title with empty cells.
  const bool is_padded = dialect.separator != ' ' && header_line->text.ends_with(dialect.separator);
  frame.has_labels =
      header.front().text.empty() || (width_with_corner > 0 && width_with_corner == body.width) ||
      (has_numeric_header
           ? body.width == header.size() + 1
           : !is_padded && is_short_for_row_names(header, *header_line, body, is_whole, hints));
  return frame;
}

}  // namespace trisafe::matrices
