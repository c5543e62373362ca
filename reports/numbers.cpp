#include "reports/numbers.hpp"

#include <fmt/format.h>

#include "io/text.hpp"

namespace trisafe::reports {
namespace {

using oracle::Complex;
using oracle::Wide;

/// The text of a number that can be written both shortly and exactly.
std::optional<std::string> neat_number(Wide value) {
  const double plain = value.to_double();
  if (value.is_zero()) return "0";
  const double fraction = (value * Wide(1, -value.exponent())).to_double();
  const bool is_small_whole = value.exponent() >= 1 && value.exponent() <= 4;
  if (std::abs(fraction) == 0.5 && !is_small_whole)
    return fmt::format("{}2^{}", fraction < 0 ? "-" : "", value.exponent() - 1);
  // A decimal of five digits is exact only if its binary digits end soon after the point.
  const std::string decimal = fmt::format("{:.5g}", plain);
  const bool is_dyadic = std::abs(value.exponent()) <= 20 && plain * 128 == std::trunc(plain * 128);
  return is_dyadic && io::parse_plain<double>(decimal) == plain ? std::optional(decimal) : std::nullopt;
}

std::string short_part(double part) {
  return std::isfinite(part) && part != 0 ? short_number(Wide(part)) : io::hex(part);
}

std::string with_imaginary(const std::string& real, std::string imaginary) {
  if (imaginary == "0" || imaginary == "-0") return real;
  const bool is_negative = imaginary.starts_with('-');
  imaginary.erase(0, is_negative ? 1 : 0);
  if (imaginary == "1") imaginary.clear();
  if (imaginary.find_first_of("^en") != std::string::npos) imaginary += '*';
  if (real == "0") return fmt::format("{}{}i", is_negative ? "-" : "", imaginary);
  return fmt::format("{} {} {}i", real, is_negative ? '-' : '+', imaginary);
}

}  // namespace

std::string short_number(Wide value) {
  if (const std::optional<std::string> neat = neat_number(value)) return *neat;
  if (std::abs(value.exponent()) < 1000) {
    const double plain = value.to_double();
    return std::abs(plain) >= 999 ? fmt::format("{:.3e}", plain) : fmt::format("{:#.4g}", plain);
  }
  const double digits = log2(value) * std::log10(2.0);
  const double power = std::floor(digits + 2e-5);
  return fmt::format("{}{:.3f}e{:+.0f}", value < Wide() ? "-" : "", std::pow(10.0, digits - power), power);
}

std::string short_number(Complex value) {
  return with_imaginary(short_part(value.real()), short_part(value.imag()));
}

std::string short_number(const oracle::WideComplex& value) {
  return with_imaginary(short_number(value.re), short_number(value.im));
}

std::string exact_number(Complex value, oracle::Routine routine) {
  const auto is_neat = [](double part) { return !std::isfinite(part) || neat_number(Wide(part)); };
  // A zero imaginary part is left out, but its sign is a part of the input.
  if (value.imag() == 0 && std::signbit(value.imag())) return exact_number(value.real(), routine) + " - 0i";
  return is_neat(value.real()) && is_neat(value.imag()) ? short_number(value)
                                                        : decimal_and_hex(value, routine);
}

std::string decimal_and_hex(Complex value, oracle::Routine routine) {
  const auto decimal = [&](double part) {
    return routine.is_double() ? fmt::format("{}", part) : fmt::format("{}", static_cast<float>(part));
  };
  const auto is_plain = [](double part) { return !std::isfinite(part) || part == 0; };
  if (is_plain(value.real()) && is_plain(value.imag())) return io::hex(value);
  std::string text = std::isnan(value.real()) ? "nan" : decimal(value.real());
  if (value.imag() != 0)
    text += fmt::format(" {} {}i", value.imag() < 0 ? '-' : '+', decimal(std::abs(value.imag())));
  return fmt::format("{} ({})", text, io::hex(value));
}

}  // namespace trisafe::reports
