// Numbers as text, exactly and in no locale, and users' text made safe to print.
#pragma once

#include <charconv>
#include <complex>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace trisafe::io {

/// Such as "-0x1.8p+3", "0", "-0", "inf" or "nan". Subnormals are normalised too.
std::string hex(double value);

/// Such as "0x1p+0 - 0x1.8p+3i"; a zero imaginary part is left out.
std::string hex(std::complex<double> value);

struct Number {
  double value;
  bool overflowed;   ///< The text is finite, but too large for a double.
  bool underflowed;  ///< The text is not zero, but too small for a double.
};

/// Reads decimal and hexadecimal forms, a leading '+', Fortran's D exponents, "inf" and "nan".
std::optional<Number> parse_number(std::string_view text);

/// A plain decimal that fills `text` and fits in T, as options and records hold them.
template <class T>
std::optional<T> parse_plain(std::string_view text) {
  T value{};
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  return failure == std::errc{} && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

/// Replaces control characters and bytes that are not UTF-8 with \xNN, so the text cannot steer a terminal,
/// end a line or spoil a document.
std::string printable(std::string_view text);

/// ASCII letters only, whatever the locale.
std::string lowered(std::string_view text);

/// The same the other way.
std::string capitalised(std::string_view text);

/// Letters, digits and hyphens only.
std::string slug(std::string_view text);

/// One word for a POSIX shell.
std::string shell_quote(std::string_view word);

/// Such as "100,000".
std::string grouped(std::uint64_t count);

/// Such as "1 entry" or "1,200 entries".
std::string counted(std::uint64_t count, std::string_view one, std::string_view many);

}  // namespace trisafe::io
