// Numbers with a double's digits and a 64-bit exponent, so that no step of a solve can overflow or underflow.
#pragma once

#include <bit>
#include <cstdint>

#include "value.hpp"

namespace trisafe::detail {

/// 2^k for -1022 <= k <= 1023.
inline double power_of_two(std::int64_t k) {
  return std::bit_cast<double>(static_cast<std::uint64_t>(k + 1023) << 52);
}

/// a * 2^k for any k, rounded once.
inline double shifted(double a, std::int64_t k) {
  if (k >= -1022 && k <= 1023) return a * power_of_two(k);
  if (k < -2200) return a * 0.0;
  return std::ldexp(a, static_cast<int>(std::min<std::int64_t>(k, 2200)));
}
inline Pair shifted(Pair a, std::int64_t k) {
  return k >= -1022 && k <= 1023 ? a * power_of_two(k) : Pair{shifted(a.re, k), shifted(a.im, k)};
}

/// floor(log2 a) for a finite a > 0.
inline std::int64_t binary_exponent(double a) {
  const auto field = static_cast<std::int64_t>(std::bit_cast<std::uint64_t>(a) >> 52);
  return field != 0 ? field - 1023 : std::ilogb(a);
}

/// Zero's exponent: below every other, and safe to add to itself.
inline constexpr std::int64_t kZeroExponent = -(std::int64_t{1} << 60);

/// mantissa * 2^exponent, where the mantissa is zero or has its larger part in [1, 2). The two parts of a
/// complex number share the exponent, so errors are small relative to |Re| + |Im|, as the contract asks.
template <class V>
struct Extended {
  V mantissa;
  std::int64_t exponent;

  [[nodiscard]] bool is_zero() const { return exponent == kZeroExponent; }
  /// The nearest plain value to this times 2^shift.
  [[nodiscard]] V value(std::int64_t shift = 0) const { return shifted(mantissa, exponent + shift); }
};

/// a * 2^exponent for a finite a.
template <class V>
Extended<V> extend(V a, std::int64_t exponent = 0) {
  const double larger = larger_part(a);
  if (larger == 0) return {a, kZeroExponent};
  const std::int64_t own = binary_exponent(larger);
  return {shifted(a, -own), exponent + own};
}

template <class V>
Extended<V> operator*(Extended<V> a, Extended<V> b) {
  return extend(a.mantissa * b.mantissa, a.exponent + b.exponent);
}

template <class V>
Extended<V> operator/(Extended<V> a, Extended<V> b) {
  return extend(a.mantissa / b.mantissa, a.exponent - b.exponent);
}

/// A term more than 2^200 times smaller than the other is dropped, which keeps subnormals out of the sum.
template <class V>
Extended<V> operator+(Extended<V> a, Extended<V> b) {
  if (a.exponent < b.exponent) std::swap(a, b);
  const std::int64_t gap = a.exponent - b.exponent;
  if (gap > 200) return a;
  return extend(a.mantissa + b.mantissa * power_of_two(-gap), a.exponent);
}

template <class V>
Extended<V> operator-(Extended<V> a, Extended<V> b) {
  return a + Extended<V>{b.mantissa * -1.0, b.exponent};
}

/// sum - a x for a finite a. The product goes into the sum as it is, with a mantissa between 1/2 and 8.
template <class V>
Extended<V> minus_product(Extended<V> sum, V a, Extended<V> x) {
  const Extended<V> factor = extend(a);
  if (factor.is_zero() || x.is_zero()) return sum;
  const std::int64_t exponent = factor.exponent + x.exponent;
  const std::int64_t top = std::max(sum.exponent, exponent);
  const auto weight = [&](std::int64_t own) { return top - own > 200 ? 0 : power_of_two(own - top); };
  return extend(sum.mantissa * weight(sum.exponent) - factor.mantissa * x.mantissa * weight(exponent), top);
}

template <class V>
Extended<double> magnitude(Extended<V> a) {
  return extend(magnitude(a.mantissa), a.exponent);
}

}  // namespace trisafe::detail
