#include "cli/solve/matrices/cells.hpp"

#include <charconv>

#include "cli/solve/matrices/stream.hpp"
#include "io/error.hpp"
#include "io/text.hpp"

namespace trisafe::matrices {
namespace {

/// Microsoft's C library printed these until 2015, padded with zeros to the precision. Fewer than four digits
/// gave forms such as 1.#IO, which no longer tell an infinity from a NaN.
std::optional<Cell> parse_microsoft(std::string_view text) {
  const double sign = text.starts_with('-') ? -1 : 1;
  text.remove_prefix(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
  for (const std::string_view form : {"1.#INF", "1.#IND", "1.#QNAN", "1.#SNAN"}) {
    if (text.starts_with(form) && text.find_first_not_of("0eE+", form.size()) == std::string_view::npos)
      return Cell{.value = form == "1.#INF" ? sign * HUGE_VAL : std::nan("")};
  }
  return std::nullopt;
}

/// Julia's Float32: 1.5f0, 1.0f-20, Inf32 or NaN32.
std::optional<Cell> parse_julia_single(std::string_view text) {
  std::string plain(text.substr(text.starts_with('+') ? 1 : 0));
  if (plain.ends_with("Inf32") || plain.ends_with("NaN32")) {
    plain.resize(plain.size() - 2);
  } else if (const std::size_t letter = plain.find('f'); letter != std::string::npos) {
    plain[letter] = 'e';
  } else {
    return std::nullopt;
  }
  const std::optional<float> value = io::parse_plain<float>(plain);
  return value ? std::optional(Cell{.value = *value, .is_single = true}) : std::nullopt;
}

/// `text` is a signed coefficient, in which blanks may follow the sign and a lone sign stands for 1.
std::optional<Cell> parse_coefficient(std::string_view text) {
  // Older NumPy wrote 1+-2j.
  if (text.starts_with("+-")) text.remove_prefix(1);
  const std::string_view digits = trimmed(text.substr(1));
  return parse_real(std::string(1, text.front()).append(digits.empty() ? "1" : digits));
}

/// `text` has lost its imaginary unit.
std::optional<Cell> parse_complex(std::string_view text) {
  if (const std::optional<Cell> alone = parse_real(text)) return from_parts(Cell{}, alone);
  // The first sign may be that of the real part's exponent.
  std::size_t sign = 0;
  for (int tries = 0; tries < 2 && (sign = text.find_first_of("+-", sign + 1)) != std::string_view::npos;
       ++tries) {
    if (const std::optional<Cell> real = parse_real(trimmed(text.substr(0, sign))))
      if (const std::optional<Cell> imaginary = parse_coefficient(text.substr(sign)))
        return from_parts(real, imaginary);
  }
  return std::nullopt;
}

}  // namespace

std::optional<Cell> parse_real(std::string_view text) {
  const std::optional<io::Number> number = io::parse_number(text);
  if (!number)
    return text.find('#') == std::string_view::npos ? parse_julia_single(text) : parse_microsoft(text);
  return Cell{.value = number->value, .overflowed = number->overflowed, .underflowed = number->underflowed};
}

std::optional<Cell> from_parts(const std::optional<Cell>& real, const std::optional<Cell>& imaginary) {
  if (!real || !imaginary) return std::nullopt;
  return Cell{.value = {real->value.real(), imaginary->value.real()},
              .is_complex = true,
              .is_single = real->is_single && imaginary->is_single,
              .overflowed = real->overflowed || imaginary->overflowed,
              .underflowed = real->underflowed || imaginary->underflowed};
}

std::size_t imaginary_unit_length(std::string_view text) {
  for (const std::string_view unit : {"i", "j", "*im", "im"}) {
    if (text.ends_with(unit)) return unit.size();
  }
  return 0;
}

std::optional<Cell> parse_cell(std::string_view text) {
  // Only a complex number may stand in brackets: to a spreadsheet, (5) is -5.
  const bool bracketed = text.starts_with('(') && text.ends_with(')');
  const std::string_view inner = bracketed ? trimmed(text.substr(1, text.size() - 2)) : text;
  if (const std::size_t unit = imaginary_unit_length(inner); unit > 0)
    return parse_complex(inner.substr(0, inner.size() - unit));
  if (!bracketed) return parse_real(text);
  // Fortran puts a semicolon between the parts where the comma is the decimal mark.
  const std::size_t between = inner.find(inner.find(';') == std::string_view::npos ? ',' : ';');
  if (between == std::string_view::npos) return std::nullopt;
  return from_parts(parse_real(trimmed(inner.substr(0, between))),
                    parse_real(trimmed(inner.substr(between + 1))));
}

Cell checked(const std::optional<Cell>& cell, std::string_view text) {
  if (!cell) throw Error("'{}' is not a number", text.substr(0, 40));
  if (cell->overflowed) throw Error("{} overflows even double precision", text.substr(0, 40));
  return *cell;
}

std::uint64_t parse_count(std::string_view word, std::string_view what) {
  const std::string_view digits = word.substr(word.starts_with('+') ? 1 : 0);
  std::uint64_t value = 0;
  const auto [end, failure] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (failure == std::errc::result_out_of_range || value > std::uint64_t{1} << 31)
    throw Error("the {} {} is too large", what, digits.substr(0, 40));
  if (failure != std::errc{} || end != digits.data() + digits.size())
    throw Error("the {} must be a whole number, not '{}'", what, word.substr(0, 40));
  return value;
}

std::size_t parse_index(std::string_view word, std::string_view what, std::uint64_t count) {
  const std::uint64_t value = parse_count(word, what);
  if (value < 1 || value > count) throw Error("the {} {} is outside 1 to {}", what, value, count);
  return value - 1;
}

void add_cell(MatrixBuilder& builder, std::size_t row, std::size_t column, const Cell& cell,
              std::size_t line) {
  if (cell.underflowed) builder.note_underflow(row, column, line);
  builder.add(row, column, cell.value, line);
}

}  // namespace trisafe::matrices
