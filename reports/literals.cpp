#include "reports/literals.hpp"

#include <fmt/format.h>

#include <bit>
#include <sstream>

#include "io/text.hpp"
#include "oracle/problem.hpp"

namespace trisafe::reports {
namespace {

using oracle::Complex;
using oracle::Routine;

bool is_letter(char letter) { return (letter >= 'A' && letter <= 'Z') || (letter >= 'a' && letter <= 'z'); }
bool is_small_integer(double value) {
  return std::abs(value) < 1e6 && value == std::trunc(value) && !(value == 0 && std::signbit(value));
}
bool spans_all_rows(std::int64_t distance, std::size_t n) {
  return static_cast<std::size_t>(std::abs(distance)) + 1 >= n;
}

std::string c_real(double value, Routine /*routine*/) {
  if (is_small_integer(value)) return fmt::format("{}", value);
  if (std::isfinite(value)) return value == 0 ? "-0.0" : io::hex(value);
  if (std::isnan(value)) return "NAN";
  return value < 0 ? "-INFINITY" : "INFINITY";
}

std::string c_scalar(Complex value, Routine routine) {
  if (oracle::is_blank(value.imag())) return c_real(value.real(), routine);
  // A sum with I would lose the sign of a zero, and spread a NaN to the other part.
  if (value.real() == 0 || value.imag() == 0 || !oracle::is_finite(value))
    return fmt::format("__builtin_complex((double){}, (double){})", c_real(value.real(), routine),
                       c_real(value.imag(), routine));
  return fmt::format("{} {} {} * (double complex)I", c_real(value.real(), routine),
                     value.imag() < 0 ? '-' : '+', c_real(std::abs(value.imag()), routine));
}

std::string c_text(char first, std::string_view rest) {
  return is_letter(first) ? fmt::format("\"{}{}\"", first, rest)
                          : fmt::format("\"\\{:03o}\"", static_cast<unsigned char>(first));
}

std::string c_row(std::int64_t distance, std::size_t n) {
  if (distance <= 0 && !spans_all_rows(distance, n)) return fmt::format("(j > {0} ? j - {0} : 0)", -distance);
  if (distance <= 0) return "0";
  return spans_all_rows(distance, n) ? std::to_string(n - 1)
                                     : fmt::format("(j + {0} < {1} ? j + {0} : {1})", distance, n - 1);
}

/// Fortran has no hexadecimal reals. Nine or seventeen digits name any normal number, and the bits name the
/// rest.
std::string fortran_real(double value, Routine routine) {
  if (is_small_integer(value)) return fmt::format("{:.1f}", value);
  if (value == 0) return "-0.0";
  const bool is_normal = std::isfinite(value) && std::abs(value) >= 1 / routine.format().ceiling;
  if (!routine.is_double()) {
    const auto single = static_cast<float>(value);
    return is_normal ? fmt::format("{:.8e}", single)
                     : fmt::format("transfer({}_4, 1e0)", std::bit_cast<std::int32_t>(single));
  }
  if (!is_normal) return fmt::format("transfer({}_8, 1d0)", std::bit_cast<std::int64_t>(value));
  std::string text = fmt::format("{:.16e}", value);
  return text.replace(text.find('e'), 1, "d");
}

std::string fortran_scalar(Complex value, Routine routine) {
  // gfortran refuses to convert an infinite constant to complex.
  if (routine.is_complex() && !oracle::is_finite(value)) {
    const auto bits = [&](double part) {
      return routine.is_double() ? fmt::format("{}_8", std::bit_cast<std::int64_t>(part))
                                 : fmt::format("{}_4", std::bit_cast<std::int32_t>(static_cast<float>(part)));
    };
    return fmt::format("transfer([{}, {}], {})", bits(value.real()), bits(value.imag()),
                       routine.is_double() ? "(0d0, 0d0)" : "(0e0, 0e0)");
  }
  if (oracle::is_blank(value.imag())) return fortran_real(value.real(), routine);
  return fmt::format("cmplx({}, {}, {})", fortran_real(value.real(), routine),
                     fortran_real(value.imag(), routine), routine.is_double() ? 8 : 4);
}

std::string fortran_text(char first, std::string_view rest) {
  return is_letter(first) ? fmt::format("'{}{}'", first, rest)
                          : fmt::format("char({})", static_cast<unsigned char>(first));
}

std::string fortran_row(std::int64_t distance, std::size_t n) {
  if (distance <= 0) return spans_all_rows(distance, n) ? "1" : fmt::format("max(1_8, j - {})", -distance);
  return spans_all_rows(distance, n) ? std::to_string(n) : fmt::format("min({}_8, j + {})", n, distance);
}

}  // namespace

std::string with_continuation_lines(const std::string& program) {
  constexpr std::size_t kWidth = 125;
  std::string text;
  std::istringstream lines(program);
  for (std::string line; std::getline(lines, line);) {
    // An ampersand on both sides joins the halves even within a string.
    while (std::min(line.size(), line.find('!')) > kWidth) {
      const std::size_t blank = line.rfind(' ', kWidth - 10);
      text.append(line, 0, blank + 1).append("&\n");
      line.replace(0, blank + 1, "        &");
    }
    text.append(line) += '\n';
  }
  return text;
}

const Language kC{.real = c_real, .scalar = c_scalar, .text = c_text, .row_from = c_row, .first_index = 0};
const Language kFortran{.real = fortran_real,
                        .scalar = fortran_scalar,
                        .text = fortran_text,
                        .row_from = fortran_row,
                        .first_index = 1};

}  // namespace trisafe::reports
