#include "cli/solve/matrices/fortran_fields.hpp"

#include <algorithm>

#include "cli/solve/matrices/table_dialect.hpp"
#include "io/error.hpp"

namespace trisafe::matrices {
namespace {

/// Cuts the whole number off the start of `text`, if there is one.
std::optional<int> take_number(std::string_view& text) {
  const std::size_t length = std::min(text.find_first_not_of("-0123456789"), text.size());
  const std::optional<short> number = io::parse_plain<short>(text.substr(0, length));
  if (number) text.remove_prefix(length);
  return number;
}

bool take_letter(std::string_view& text, std::string_view letters) {
  const bool is_there = text.find_first_of(letters) == 0;
  text.remove_prefix(is_there ? 1 : 0);
  return is_there;
}

}  // namespace

FortranFormat::FortranFormat(std::string_view text) {
  std::string lower = io::lowered(text);
  std::erase_if(lower, [](char c) { return c == ' ' || c == ')'; });
  std::string_view rest = lower;
  int repeats = 1;
  while (take_letter(rest, "(,")) {
    std::optional<int> number = take_number(rest);
    if (number && take_letter(rest, "p")) {
      scale_ = *number;
      number = take_number(rest);
    }
    repeats = std::clamp(repeats * number.value_or(1), 0, 10'000);
  }
  const bool is_integer = take_letter(rest, "i");
  const bool is_real = !is_integer && take_letter(rest, "edfg");
  take_letter(rest, "sn");
  const int width = take_number(rest).value_or(0);
  const int digits = take_letter(rest, ".") ? take_number(rest).value_or(0) : 0;
  if (take_letter(rest, "e")) take_number(rest);
  if (!(is_integer || is_real) || !rest.empty() || width < 1 || repeats < 1)
    throw Error("the format {} is not one repeated I, E, D, F or G descriptor", text.substr(0, 40));
  on_a_line_ = static_cast<std::size_t>(repeats);
  width_ = static_cast<std::size_t>(width);
  decimals_ = is_real ? digits : 0;
}

std::string FortranFormat::plain_number(std::string_view field) const {
  std::string text(field);
  std::erase(text, ' ');
  if (text.empty() || text.find_first_not_of("+-.0123456789eEdD") != std::string::npos) return text;
  // The exponent's letter may be left out before its sign.
  const std::size_t end = std::min(text.find_first_of("eEdD+-", 1), text.size());
  std::string_view exponent = std::string_view(text).substr(end);
  take_letter(exponent, "eEdD");
  take_letter(exponent, "+");
  const std::optional<int> power = end == text.size() ? -scale_ : take_number(exponent);
  if (!power || !exponent.empty()) return text;
  const int shift = *power - (text.find('.') == std::string::npos ? decimals_ : 0);
  return text.substr(0, end) + (shift == 0 ? "" : fmt::format("e{}", shift));
}

void FortranFormat::read(Lines& lines, std::uint64_t count,
                         const std::function<void(std::string_view)>& take) const {
  std::vector<std::string_view> fields;
  for (std::uint64_t left = count; left > 0; left -= fields.size()) {
    if (!lines.next())
      throw Error("the file is truncated: it ends after {} of {} numbers", count - left, count);
    const std::size_t due = std::min<std::uint64_t>(left, on_a_line_);
    // Some writers, SciPy among them, keep blanks between their numbers but not to the width that they state.
    split_words(lines.line(), fields);
    if (fields.size() != due || !std::ranges::all_of(fields, [](std::string_view word) {
          return io::parse_number(word).has_value();
        })) {
      fields.clear();
      for (std::size_t k = 0; k < due; ++k)
        fields.push_back(lines.line().substr(std::min(k * width_, lines.line().size()), width_));
    }
    if (trimmed(fields.back()).empty())
      throw Error("expected {} of width {}", io::counted(due, "number", "numbers"), width_);
    for (const std::string_view field : fields) take(plain_number(field));
  }
}

std::vector<std::string> formats_in(std::string_view line) {
  std::vector<std::string> formats;
  int depth = 0;
  for (const char c : trimmed(line)) {
    if (depth == 0 && c == ' ') continue;
    if (depth == 0 && c != '(') return {};
    if (depth == 0) formats.emplace_back();
    formats.back() += c;
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
  }
  // A complex number stands in brackets too, and so does a spreadsheet's negative one.
  const bool is_format =
      depth == 0 && !formats.empty() && !looks_numeric(formats.front()) &&
      formats.front().find_first_of("iIeEdDfFgG") < formats.front().find_last_of("0123456789") + 1;
  return is_format ? formats : std::vector<std::string>{};
}

}  // namespace trisafe::matrices
