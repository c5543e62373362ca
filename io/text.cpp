#include "io/text.hpp"

#include <fmt/format.h>
#include <utf8.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <clocale>
#include <cmath>
#include <cstdlib>

namespace trisafe::io {
namespace {

/// The length of the printable UTF-8 character that starts `text`, or 0.
std::size_t printable_length(std::string_view text) {
  const std::string_view start = text.substr(0, 4);
  const char* next = start.begin();
  if (utf8::find_invalid(next, start.end()) == next) return 0;
  const std::uint32_t code = utf8::next(next, start.end());
  const bool is_control = code < 0x20 || (code >= 0x7f && code < 0xa0);
  const bool forbidden_in_xml = code == 0xfffe || code == 0xffff;
  return is_control || forbidden_in_xml ? 0 : static_cast<std::size_t>(next - start.begin());
}

}  // namespace

std::string hex(double value) {
  if (std::isnan(value)) return "nan";
  const std::string sign = std::signbit(value) ? "-" : "";
  if (value == 0 || std::isinf(value)) return sign + (value == 0 ? "0" : "inf");
  // to_chars would write a subnormal with a leading 0, so it gets the significand alone.
  int exponent = 0;
  const double significand = 2 * std::frexp(std::abs(value), &exponent);
  std::array<char, 32> digits{};
  const char* const end =
      std::to_chars(digits.begin(), digits.end(), significand, std::chars_format::hex).ptr;
  std::string text = sign + "0x";
  text.append(digits.cbegin(), std::find(digits.cbegin(), end, 'p')).append(exponent > 0 ? "p+" : "p");
  return text += std::to_string(exponent - 1);
}

std::string hex(std::complex<double> value) {
  if (value.imag() == 0 && !std::signbit(value.imag())) return hex(value.real());
  const bool minus = std::signbit(value.imag()) && !std::isnan(value.imag());
  return fmt::format("{} {} {}{}i", hex(value.real()), minus ? '-' : '+', hex(std::abs(value.imag())),
                     std::isfinite(value.imag()) ? "" : " ");
}

std::optional<Number> parse_number(std::string_view text) {
  // Nearly every number is a plain decimal well inside the range, which from_chars reads without a copy.
  if (const std::optional<double> value = parse_plain<double>(text); value && std::isfinite(*value))
    return Number{*value, false, false};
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

std::string capitalised(std::string_view text) {
  std::string capitals(text);
  for (char& c : capitals) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return capitals;
}

std::string slug(std::string_view text) {
  std::string result;
  for (const char c : text.substr(0, 80)) {
    const bool plain = (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (plain || (!result.empty() && result.back() != '-')) result += plain ? c : '-';
  }
  if (result.ends_with('-')) result.pop_back();
  return result.empty() ? "subject" : result;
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

std::string counted(std::uint64_t count, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", grouped(count), count == 1 ? one : many);
}

}  // namespace trisafe::io
