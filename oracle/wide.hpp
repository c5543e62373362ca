// Reals with 53 digits and no exponent limit: the oracle's type for bounds, norms and estimates.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

#include "oracle/routine.hpp"

namespace trisafe::oracle {

/// std::ldexp(), with no call where the power of two is itself a normal number.
inline double times_power_of_two(double value, int exponent) {
  if (exponent < -1022 || exponent > 1023) return std::ldexp(value, exponent);
  return value * std::bit_cast<double>(static_cast<std::uint64_t>(exponent + 1023) << 52);
}

/// Each operation has a relative error of at most 2^-53, and a result is zero only if the exact one is.
class Wide {
 public:
  Wide() = default;
  /// A finite `value` times 2^exponent.
  [[gnu::always_inline]] explicit Wide(double value, std::int64_t exponent = 0) {
    if (value == 0) return;
    if (std::abs(value) < 0x1p-1022) {
      value *= 0x1p64;
      exponent -= 64;
    }
    const auto bits = std::bit_cast<std::uint64_t>(value);
    fraction_ = std::bit_cast<double>((bits & ~kExponentField) | (std::uint64_t{1022} << 52));
    exponent_ = exponent + static_cast<std::int64_t>((bits & kExponentField) >> 52) - 1022;
  }

  [[nodiscard]] bool is_zero() const { return fraction_ == 0; }
  /// The e with 2^(e-1) <= |value| < 2^e, for a non-zero value.
  [[nodiscard]] std::int64_t exponent() const { return exponent_; }
  [[nodiscard]] double to_double() const {
    return times_power_of_two(
        fraction_, static_cast<int>(std::max<std::int64_t>(std::min<std::int64_t>(exponent_, 4096), -4096)));
  }

  friend Wide operator-(Wide a) {
    a.fraction_ = 0 - a.fraction_;
    return a;
  }
  [[gnu::always_inline]] friend Wide operator*(Wide a, Wide b) {
    return Wide(a.fraction_ * b.fraction_, a.exponent_ + b.exponent_);
  }
  friend Wide operator/(Wide a, Wide b) { return Wide(a.fraction_ / b.fraction_, a.exponent_ - b.exponent_); }
  friend Wide operator-(Wide a, Wide b) { return a + -b; }
  [[gnu::always_inline]] friend Wide operator+(Wide a, Wide b) {
    if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
    const Wide& high = a.exponent_ >= b.exponent_ ? a : b;
    const Wide& low = a.exponent_ >= b.exponent_ ? b : a;
    const auto below = static_cast<std::uint64_t>(high.exponent_ - low.exponent_);
    if (below > 64) return high;
    return Wide(high.fraction_ + low.fraction_ * std::bit_cast<double>((1023 - below) << 52), high.exponent_);
  }
  Wide& operator+=(Wide other) { return *this = *this + other; }
  friend bool operator<(Wide a, Wide b) { return (a - b).fraction_ < 0; }

  friend Wide abs(Wide a) {
    a.fraction_ = std::abs(a.fraction_);
    return a;
  }
  friend Wide sqrt(Wide a) {
    const std::int64_t odd = a.exponent_ & 1;
    return Wide(std::sqrt(odd != 0 ? 2 * a.fraction_ : a.fraction_), (a.exponent_ - odd) / 2);
  }
  /// Of the absolute value; -Inf for zero.
  friend double log2(Wide a) { return std::log2(std::abs(a.fraction_)) + static_cast<double>(a.exponent_); }

 private:
  static constexpr std::uint64_t kExponentField = std::uint64_t{0x7ff} << 52;
  double fraction_ = 0;
  std::int64_t exponent_ = 0;
};

struct WideComplex {
  Wide re;
  Wide im;

  WideComplex() = default;
  WideComplex(Wide real, Wide imaginary) : re(real), im(imaginary) {}
  explicit WideComplex(Complex value) : re(value.real()), im(value.imag()) {}

  [[nodiscard]] Complex to_complex() const { return {re.to_double(), im.to_double()}; }

  [[gnu::always_inline]] friend WideComplex operator-(const WideComplex& a, const WideComplex& b) {
    return {a.re - b.re, a.im - b.im};
  }
  [[gnu::always_inline]] friend WideComplex operator*(const WideComplex& a, Wide b) {
    return {a.re * b, a.im * b};
  }
  friend WideComplex operator*(const WideComplex& a, const WideComplex& b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  friend WideComplex operator/(const WideComplex& a, const WideComplex& b) {
    return a * WideComplex(b.re, -b.im) * (Wide(1) / (b.re * b.re + b.im * b.im));
  }
};

/// The contract's |z|: |Re z| + |Im z|.
inline Wide magnitude(const WideComplex& z) { return abs(z.re) + abs(z.im); }
inline Wide magnitude(Complex z) { return magnitude(WideComplex(z)); }
inline Wide largest_magnitude(std::span<const Complex> values) {
  Wide largest;
  for (const Complex value : values) largest = std::max(largest, magnitude(value));
  return largest;
}
inline Wide modulus(const WideComplex& z) { return sqrt(z.re * z.re + z.im * z.im); }
inline Wide modulus(Complex z) { return modulus(WideComplex(z)); }

}  // namespace trisafe::oracle
