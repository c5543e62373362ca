#include "cli/solve/matrices/table_dialect.hpp"

#include <algorithm>
#include <array>

#include "cli/solve/matrices/stream.hpp"
#include "cli/solve/matrices/table_frame.hpp"
#include "cli/solve/matrices/thousands.hpp"
#include "io/error.hpp"

namespace trisafe::matrices {
namespace {

constexpr std::size_t kNone = std::string_view::npos;
constexpr std::string_view kNameTheMark = "say which with --decimal point or --decimal comma";

char other_mark(char mark) { return mark == '.' ? ',' : '.'; }

/// Such as 1,234, which is a little over one or over a thousand.
bool has_two_readings(std::string_view text, char mark) {
  return is_grouped(text, mark) && text.find(mark) == text.rfind(mark);
}

/// Nothing if `text` is no number with this decimal mark. The other mark may only group thousands.
std::optional<Cell> parse_with_mark(std::string_view text, char mark) {
  constexpr std::string_view kMinusSign = "\xe2\x88\x92";
  if (mark == '.') {
    if (const std::optional<Cell> cell = parse_cell(text)) return cell;
  }
  std::string plain(text);
  for (std::size_t k = 0; (k = plain.find(kMinusSign, k)) != kNone;) plain.replace(k, kMinusSign.size(), "-");
  const char grouping = other_mark(mark);
  if (plain.find(grouping) != kNone) {
    const std::size_t end = plain.find(mark);
    if (plain.find(grouping, end) != kNone || !is_grouped(std::string_view(plain).substr(0, end), grouping))
      return std::nullopt;
    std::erase(plain, grouping);
  }
  // "1," is a number and a separator.
  if (plain.starts_with(',') || plain.ends_with(',')) return std::nullopt;
  std::replace(plain.begin(), plain.end(), mark, '.');
  return parse_cell(plain);
}

/// The end of the quotes or brackets that open at `start`, within which nothing separates cells; or `start`.
/// R writes a quote inside quotes as \" or as "".
std::size_t end_of_group(std::string_view line, std::size_t start) {
  constexpr std::size_t kLongestBracket = 160;
  if (line[start] == '(') {
    const std::string_view ahead = line.substr(start + 1, kLongestBracket);
    const std::size_t end = ahead.find(')');
    return end != kNone && ahead.substr(0, end).find('(') == kNone ? start + 1 + end : start;
  }
  if (line[start] != '"') return start;
  for (std::size_t k = start + 1; (k = line.find('"', k)) != kNone; ++k) {
    if (line[k - 1] == '\\' && line.find('"', k + 1) != kNone) continue;
    if (!line.substr(k + 1).starts_with('"')) return k;
    ++k;
  }
  return start;
}

Field unquoted(std::string_view cell) {
  cell = trimmed(cell);
  if (cell.size() < 2 || (cell.front() != '"' && cell.front() != '\'') || cell.back() != cell.front())
    return {cell};
  return {trimmed(cell.substr(1, cell.size() - 2)), true};
}

/// The bytes of a " + 2i" that `text` starts with, or 0.
std::size_t imaginary_part_length(std::string_view text) {
  if (!text.starts_with(" + ") && !text.starts_with(" - ")) return 0;
  const std::string_view part = text.substr(0, text.find_first_of(" \t", 3));
  return imaginary_unit_length(part) > 0 ? part.size() : 0;
}

void split_at_blanks(std::string_view line, std::vector<Field>& fields) {
  for (line = trimmed(line); !line.empty();) {
    std::size_t end = end_of_group(line, 0) + 1;
    // Fortran's formats may leave no blank between two complex numbers.
    const bool touches_next = line[end - 1] == ')' && line.substr(end).starts_with('(');
    while (!touches_next && end < line.size() && blank_length(line.substr(end)) == 0) ++end;
    end += imaginary_part_length(line.substr(end));
    fields.push_back(unquoted(line.substr(0, end)));
    line = trimmed(line.substr(end));
  }
}

void split_at(char separator, std::string_view line, std::vector<Field>& fields) {
  std::size_t start = 0;
  for (std::size_t k = 0; k < line.size(); ++k) {
    if (line[k] == '"' || (line[k] == '(' && trimmed(line.substr(start, k - start)).empty()))
      k = end_of_group(line, k);
    if (line[k] != separator) continue;
    fields.push_back(unquoted(line.substr(start, k - start)));
    start = k + 1;
  }
  fields.push_back(unquoted(line.substr(start)));
}

/// Whether a line splits into a row of numbers, after a label if it has one. With a separator one number is
/// enough, so that a flawed cell does not hide it; but a comma must not cut "1;2,5" into "1;2" and "5", nor
/// take a quoted label and what follows for one cell.
bool splits_into_numbers(std::string_view line, char separator) {
  std::vector<Field> fields;
  Dialect{.separator = separator}.split(line, fields);
  if (separator == ' ') {
    return fields.size() > 1 &&
           std::ranges::all_of(fields.begin() + 1, fields.end(), looks_numeric, &Field::text) &&
           (fields.front().is_quoted || looks_numeric(fields.front().text) ||
            fields.front().text.find_first_of(",;|") == kNone);
  }
  const auto is_cut_wrongly = [](const Field& field) {
    const std::string_view cell = field.text;
    return !field.is_quoted &&
           (cell.starts_with('"') ||
            (cell.find_first_of(";\t| ") != kNone &&
             cell.find_first_not_of("0123456789+-.,eE;\t| ") == kNone && !looks_numeric(cell)));
  };
  return line.find(separator) != kNone && std::ranges::any_of(fields, looks_numeric, &Field::text) &&
         std::ranges::none_of(fields, is_cut_wrongly);
}

/// The first of the separators under which most of the first lines are rows of numbers.
char find_separator(const std::vector<SampleLine>& lines) {
  const auto end = lines.begin() + std::min<std::ptrdiff_t>(std::ssize(lines), 32);
  char best = ' ';
  std::ptrdiff_t most = 0;
  for (const char separator : {';', '\t', ',', '|', ' '}) {
    const std::ptrdiff_t rows = std::count_if(lines.begin(), end, [&](const SampleLine& line) {
      return splits_into_numbers(line.text, separator);
    });
    if (rows > most) best = separator;
    most = std::max(most, rows);
  }
  return best;
}

/// One column with decimal commas, such as "1,5", looks just like two columns of whole numbers.
bool commas_are_decimal(const std::vector<SampleLine>& lines, const TableHints& hints) {
  const SampleLine* first_with_comma = nullptr;
  std::size_t rows = 0;
  std::size_t commas = 0;
  for (const SampleLine& line : lines) {
    const std::string_view text = trimmed(line.text);
    const bool is_number = parse_with_mark(text, ',').has_value();
    const bool has_comma = text.find(',') != kNone;
    if (!is_number && !has_comma && rows == 0) continue;
    if (!is_number) return false;
    if (has_comma && commas++ == 0) first_with_comma = &line;
    ++rows;
  }
  if (first_with_comma == nullptr) return false;
  if (!hints.order) return rows == 1;
  if (commas < rows || hints.decimal_mark == ',') return true;
  if (rows != *hints.order) return false;
  throw Error("line {}: '{}' may be two numbers, or one with a decimal comma; {}", first_with_comma->number,
              trimmed(first_with_comma->text).substr(0, 40), kNameTheMark);
}

/// "a 1,5" is the label "a 1" and a 5, or the label "a" and a number with a decimal comma.
bool commas_follow_labels(const std::vector<SampleLine>& lines, const TableHints& hints) {
  const SampleLine* first_with_comma = nullptr;
  for (const SampleLine& line : lines) {
    if (line.text.find(',') == kNone) continue;
    if (!splits_into_numbers(line.text, ' ') ||
        looks_numeric(trimmed(line.text).substr(0, trimmed(line.text).find(' '))))
      return false;
    if (first_with_comma == nullptr) first_with_comma = &line;
  }
  if (first_with_comma == nullptr || hints.decimal_mark) return first_with_comma != nullptr;
  throw Error("line {}: the comma in '{}' may end a label, or be a decimal mark; {}",
              first_with_comma->number, trimmed(first_with_comma->text).substr(0, 40), kNameTheMark);
}

/// The mark under which alone some number can be read. The named one settles only a doubt, since it speaks
/// for both files, and A may be in another style than b.
char find_decimal_mark(const std::vector<SampleLine>& lines, const Dialect& dialect,
                       std::optional<char> named) {
  std::optional<SampleLine> doubtful;
  std::vector<Field> fields;
  for (const SampleLine& line : lines) {
    if (line.number <= dialect.frame.last_header_line) continue;
    dialect.split(line.text, fields);
    for (std::size_t k = dialect.frame.has_labels ? 1 : 0; k < fields.size(); ++k) {
      const std::string_view cell = fields[k].text;
      if (cell.find_first_of(".,") == kNone) continue;
      const bool with_point = parse_with_mark(cell, '.').has_value();
      const bool with_comma = parse_with_mark(cell, ',').has_value();
      if (with_point != with_comma) return with_point ? '.' : ',';
      // Nothing speaks against 1.234 having a decimal point, unless semicolons hint at a decimal comma.
      if (with_point && !doubtful &&
          (cell.find(',') != kNone || dialect.separator == ';' || (named && dialect.separator != ',')))
        doubtful = {line.number, std::string(cell)};
    }
  }
  if (doubtful && named) return *named;
  if (doubtful)
    throw Error("line {}: '{}' may have decimals or thousands; {}", doubtful->number, doubtful->text,
                kNameTheMark);
  return '.';
}

std::size_t find_margin(const std::vector<SampleLine>& lines, const Dialect& dialect) {
  std::size_t margin = kNone;
  std::vector<Field> fields;
  for (std::size_t k = 0; k < lines.size() && margin > 0; ++k) {
    dialect.split(lines[k].text, fields);
    if (fields.empty() || !looks_numeric(fields.back().text)) continue;
    const auto first = std::ranges::find_if(fields, [](const Field& field) { return !field.text.empty(); });
    margin = std::min(margin, static_cast<std::size_t>(first - fields.begin()));
  }
  return margin == kNone ? 0 : margin;
}

/// Whether the # at `mark` does. One that touches a number is part of its cell, and so is one that is a
/// spreadsheet's sign for a failed formula.
bool starts_comment(std::string_view line, std::size_t mark) {
  constexpr std::array kSpreadsheetErrors{"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"};
  const std::string_view rest = line.substr(mark);
  if (std::ranges::any_of(kSpreadsheetErrors, [&](const char* error) { return rest.starts_with(error); }))
    return false;
  const bool follows_separator = mark > 0 && std::string_view(",;|").find(line[mark - 1]) != kNone;
  return stands_apart(line, mark) || (follows_separator && (rest.size() == 1 || rest[1] == ' '));
}

}  // namespace

bool looks_numeric(std::string_view text) { return parse_with_mark(text, '.') || parse_with_mark(text, ','); }

bool may_be_bracketed_negative(std::string_view text) {
  if (!text.starts_with('(') || text.find_first_not_of("(0123456789.,)") != kNone) return false;
  return looks_numeric(text.substr(1, text.size() - 2));
}

std::string_view without_comment(std::string_view line) {
  if (trimmed(line).starts_with('%') || line.starts_with("sep=")) return {};
  for (std::size_t k = 0; (k = line.find_first_of("#\"", k)) != kNone; ++k) {
    if (line[k] == '"') {
      k = end_of_group(line, k);
    } else if (starts_comment(line, k)) {
      return line.substr(0, k);
    }
  }
  return line;
}

void Dialect::split(std::string_view line, std::vector<Field>& fields) const {
  fields.clear();
  if (separator == ' ') {
    split_at_blanks(line, fields);
  } else {
    split_at(separator, line, fields);
  }
  while (!fields.empty() && fields.back().text.empty()) fields.pop_back();
  fields.erase(fields.begin(), fields.begin() + static_cast<std::ptrdiff_t>(std::min(margin, fields.size())));
}

std::optional<Cell> Dialect::parse(std::string_view text) const {
  const std::optional<Cell> cell = parse_with_mark(text, decimal_mark);
  const char* const name = decimal_mark == '.' ? "point" : "comma";
  if (cell && !mark_was_named && has_two_readings(text, other_mark(decimal_mark))) {
    throw Error("'{}' stands among numbers with a decimal {}; if it has thousands, say so with --decimal {}",
                text, name, name);
  }
  if (!cell && looks_numeric(text))
    throw Error("'{}' does not fit this file's decimal {}", text.substr(0, 40), name);
  return cell;
}

Dialect find_dialect(std::string_view sample, bool is_whole, const TableHints& hints) {
  constexpr std::size_t kMostSampleLines = 60'000;
  std::vector<SampleLine> lines;
  for (Lines reader(Stream::over(sample)); lines.size() < kMostSampleLines && reader.next();) {
    const std::string_view text = without_comment(reader.line());
    if (!trimmed(text).empty()) lines.push_back({reader.number(), std::string(text)});
  }
  Dialect dialect{.grouping = find_grouping(lines, hints)};
  for (SampleLine& line : lines) {
    if (!dialect.grouping.empty()) ungroup(line.text, dialect.grouping);
  }
  dialect.separator = find_separator(lines);
  if (dialect.separator == ',' && hints.decimal_mark != '.' &&
      (commas_are_decimal(lines, hints) || commas_follow_labels(lines, hints)))
    dialect.separator = ' ';
  dialect.margin = find_margin(lines, dialect);
  dialect.frame = find_frame(lines, is_whole && lines.size() < kMostSampleLines, dialect, hints);
  dialect.decimal_mark = find_decimal_mark(lines, dialect, hints.decimal_mark);
  dialect.mark_was_named = hints.decimal_mark == dialect.decimal_mark;
  return dialect;
}

}  // namespace trisafe::matrices
