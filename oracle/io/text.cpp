#include "oracle/io/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <clocale>
#include <cmath>
#include <cstdlib>

namespace trisafe::io {
namespace {

/// The length of the printable UTF-8 character that starts `text`, or 0.
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7f ? 1 : 0;
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || length > text.size()) return 0;
  unsigned code = lead & (0x7fU >> length);
  for (std::size_t k = 1; k < length; ++k) {
    if ((text[k] & 0xc0) != 0x80) return 0;
    code = code << 6 | (static_cast<unsigned>(text[k]) & 0x3f);
  }
  const unsigned least = length == 2 ? 0xa0 : length == 3 ? 0x800 : 0x10000;
  const bool reserved = (code >= 0xd800 && code < 0xe000) || code == 0xfffe || code == 0xffff;
  return code >= least && code <= 0x10ffff && !reserved ? length : 0;
}

}  // namespace

std::string hex(double value) {
  if (std::isnan(value)) return "nan";
  const std::string sign = std::signbit(value) ? "-" : "";
  if (value == 0 || std::isinf(value)) return sign + (value == 0 ? "0" : "inf");
  int exponent = 0;
  const auto bits = std::bit_cast<std::uint64_t>(std::frexp(value, &exponent));
  std::string digits = fmt::format(".{:013x}", bits & 0xfffffffffffff);
  digits.erase(digits.find_last_not_of(".0") + 1);
  return fmt::format("{}0x1{}p{:+}", sign, digits, exponent - 1);
}

std::string hex(oracle::Complex value) {
  if (value.imag() == 0 && !std::signbit(value.imag())) return hex(value.real());
  const bool minus = std::signbit(value.imag()) && !std::isnan(value.imag());
  return fmt::format("{} {} {}{}i", hex(value.real()), minus ? '-' : '+', hex(std::abs(value.imag())),
                     std::isfinite(value.imag()) ? "" : " ");
}

std::optional<Number> parse_number(std::string_view text) {
  static const auto plain = newlocale(LC_ALL_MASK, "C", nullptr);
  std::string copy(text);
  if (copy.empty() || static_cast<unsigned char>(copy.front()) <= ' ') return std::nullopt;
  if (copy.find_first_of("xX") == std::string::npos) {
    std::replace_if(
        copy.begin(), copy.end(), [](char c) { return c == 'd' || c == 'D'; }, 'e');
    // Fortran drops the letter before a three-digit exponent: 1.0+100.
    const std::size_t sign = copy.find_last_of("+-");
    if (sign != std::string::npos && sign + 4 == copy.size() && copy.find('.') < sign &&
        copy.find_first_of("eE") == std::string::npos) {
      copy.insert(sign, "e");
    }
  }
  char* end = nullptr;
  errno = 0;
  const double value = strtod_l(copy.c_str(), &end, plain);
  if (end != copy.c_str() + copy.size()) return std::nullopt;
  return Number{value, errno == ERANGE && std::isinf(value), errno == ERANGE && value == 0};
}

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    safe += length > 0 ? std::string(text.substr(0, length))
                       : fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return safe;
}

std::string lowered(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string shell_quote(std::string_view word) {
  const auto is_plain = [](char c) {
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
           std::string_view("_-./:,=+@").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), is_plain)) return std::string(word);
  // Only $'...' can hold a control character and keep the command on one line.
  const bool escapes = printable(word) != word;
  std::string body;
  for (const char c : word) {
    if (c == '\'') {
      body += escapes ? "\\'" : "'\\''";
    } else {
      body.append(escapes && c == '\\' ? 2 : 1, c);
    }
  }
  return (escapes ? "$'" : "'") + printable(body) + "'";
}

std::string grouped(std::uint64_t count) {
  return count < 1000 ? std::to_string(count) : fmt::format("{},{:03}", grouped(count / 1000), count % 1000);
}

}  // namespace trisafe::io
