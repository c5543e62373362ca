#include "cli/solve/matrices/thousands.hpp"

#include <algorithm>
#include <utility>

#include "cli/solve/matrices/stream.hpp"
#include "io/error.hpp"

namespace trisafe::matrices {
namespace {

constexpr std::string_view kDigits = "0123456789";

std::size_t leading_digits(std::string_view text) {
  return std::min(text.find_first_not_of(kDigits), text.size());
}

/// Whether the `length` bytes at `place` have one to three digits of a whole number before them, and three
/// after.
bool stands_between_groups(std::string_view line, std::size_t place, std::size_t length) {
  const std::size_t start = line.substr(0, place).find_last_not_of(kDigits) + 1;
  return place > start && place - start <= 3 && (start == 0 || line[start - 1] != '.') &&
         leading_digits(line.substr(place + length)) == 3;
}

/// Tables that were copied from a web page have such spaces between their cells, too.
bool only_groups(std::span<const SampleLine> lines, std::string_view space) {
  bool is_used = false;
  for (const SampleLine& line : lines) {
    std::string text = line.text;
    ungroup(text, space);
    is_used = is_used || text.size() < line.text.size();
    for (std::size_t k = 0; (k = text.find(space, k + 1)) != std::string::npos;) {
      if (leading_digits(text.substr(k - 1, 1)) > 0 &&
          text.find_first_of("-0123456789", k) == k + space.size())
        return false;
    }
  }
  return is_used;
}

/// Whether the lines are b's one column, with `mark` between the thousands.
bool groups_one_column(std::span<const SampleLine> lines, char mark, const TableHints& hints) {
  const SampleLine* first = nullptr;
  std::size_t rows = 0;
  std::size_t marks = 0;
  bool is_sure = false;  // As cells, they would be rows of unequal length, or numbers such as 007.
  bool has_decimals = false;
  for (const SampleLine& line : lines) {
    const std::string_view text = trimmed(line.text);
    if (rows == 0 && text.find_first_of("+-.0123456789") != 0) continue;
    const std::string_view whole = text.substr(0, text.find_first_of(mark == ',' ? "." : ".,"));
    std::string plain(text);
    std::erase(plain, mark);
    const std::size_t count = text.size() - plain.size();
    if (!looks_numeric(plain) || (count > 0 && (!is_grouped(whole, mark) || text.rfind(mark) > whole.size())))
      return false;
    is_sure = is_sure || (rows > 0 && count != marks) ||
              whole.find(std::string{mark, '0'}) != std::string_view::npos;
    has_decimals = has_decimals || whole.size() < text.size() || count > 1;
    if (count > 0 && first == nullptr) first = &line;
    marks = count;
    ++rows;
  }
  if (first == nullptr || rows != hints.order.value_or(1)) return false;
  if (mark == ' ') return is_sure;
  // A lone comma may be a decimal one, which is another doubt.
  if (!has_decimals) return is_sure && hints.decimal_mark == '.';
  if (is_sure || !hints.order) return true;
  throw Error(
      "line {}: '{}' may be one number with a comma between thousands, or several; leave out the commas of "
      "thousands, or put a blank after those between cells",
      first->number, trimmed(first->text).substr(0, 40));
}

/// In several columns of b, such commas would add right-hand sides unnoticed. No cell is written 000.5.
void refuse_thousands_among_cells(std::span<const SampleLine> lines) {
  for (const SampleLine& line : lines) {
    const std::string_view text = line.text;
    if (text.find_first_not_of("+-.,0123456789") != std::string_view::npos) continue;
    for (std::size_t k = 0; (k = text.find(",0", k + 1)) != std::string_view::npos;) {
      if (stands_between_groups(text, k, 1) && text.substr(k + 4).starts_with('.'))
        throw Error(
            "line {}: in '{}', commas stand both between cells and between thousands; leave out the latter",
            line.number, text.substr(0, 40));
    }
  }
}

}  // namespace

bool is_grouped(std::string_view text, char mark) {
  text.remove_prefix(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
  const std::size_t lead = text.find_first_not_of(kDigits);
  if (lead < 1 || lead > 3 || text.front() == '0') return false;
  for (text.remove_prefix(lead); !text.empty(); text.remove_prefix(4)) {
    if (text.front() != mark || leading_digits(text.substr(1)) != 3) return false;
  }
  return true;
}

std::string_view find_grouping(std::span<const SampleLine> lines, const TableHints& hints) {
  for (const std::string_view space : {"\u00a0", "\u202f", "\u2009"}) {
    if (only_groups(lines, space)) return space;
  }
  for (const std::string_view mark : {",", " "}) {
    if (groups_one_column(lines, mark.front(), hints)) return mark;
  }
  refuse_thousands_among_cells(lines);
  return "";
}

void ungroup(std::string& line, std::string_view mark) {
  const std::string grouped = std::exchange(line, {});
  std::size_t done = 0;
  for (std::size_t k = 0; (k = grouped.find(mark, k)) != std::string::npos; k += mark.size()) {
    if (!stands_between_groups(grouped, k, mark.size())) continue;
    line.append(grouped, done, k - done);
    done = k + mark.size();
  }
  line.append(grouped, done);
}

}  // namespace trisafe::matrices
