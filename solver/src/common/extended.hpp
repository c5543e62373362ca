// Numbers with a double's digits and a 64-bit exponent, so that no step of a solve can overflow or underflow.
#pragma once

#include <bit>
#include <cstdint>

#include "common/value.hpp"

namespace trisafe::detail {

/// 2^k for -1022 <= k <= 1023, and zero for k = -1023.
constexpr double power_of_two(std::int64_t k) {
  return std::bit_cast<double>(static_cast<std::uint64_t>(k + 1023) << 52);
}

/// Any double times a lower power of two is zero.
inline constexpr std::int64_t kVanishing = -2200;

/// 2^k for any k, as three factors. Beyond their reach every double overflows or vanishes anyway. The factor
/// nearest to 1 comes first, so a product that is not zero is rounded once.
struct PowerOfTwo {
  double factors[3] = {1, 1, 1};
  bool is_split;  ///< Otherwise the last factor alone will do.

  explicit PowerOfTwo(std::int64_t k) : is_split(k > 1022 || (k < -1022 && k >= kVanishing)) {
    if (!is_split) [[likely]] {
      factors[2] = power_of_two(std::max<std::int64_t>(k, -1023));
      return;
    }
    for (int place = 2; place >= 0; --place) {
      const std::int64_t part = std::clamp<std::int64_t>(k, -1022, 1022);
      factors[place] = power_of_two(part);
      k -= part;
    }
  }
};

/// a * 2^k for any k, rounded once.
template <class V>
V shifted(V a, std::int64_t k) {
  if (k >= -1022 && k <= 1023) return a * power_of_two(k);
  if (k < kVanishing) return a * 0.0;
  const PowerOfTwo power(k);
  return a * power.factors[0] * power.factors[1] * power.factors[2];
}

/// floor(log2 a) for a finite a > 0. Any other magnitude gives a number from -1075 to 1024.
inline std::int64_t binary_exponent(double a) {
  const auto bits = std::bit_cast<std::uint64_t>(a);
  return bits >> 52 != 0 ? static_cast<std::int64_t>(bits >> 52) - 1023 : -1011 - std::countl_zero(bits);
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
[[gnu::always_inline]] inline Extended<V> extend(V a, std::int64_t exponent = 0) {
  const double larger = larger_part(a);
  const auto biased = static_cast<std::int64_t>(std::bit_cast<std::uint64_t>(larger) >> 52);
  if (biased > 0 && biased < 2046) [[likely]]
    return {a * power_of_two(1023 - biased), exponent + biased - 1023};
  if (larger == 0) return {a, kZeroExponent};
  const std::int64_t own = binary_exponent(larger);
  return {a * power_of_two(-own / 2) * power_of_two(own / 2 - own), exponent + own};
}

template <class V>
Extended<V> operator*(Extended<V> a, Extended<V> b) {
  return extend(a.mantissa * b.mantissa, a.exponent + b.exponent);
}

template <class V>
Extended<V> operator/(Extended<V> a, Extended<V> b) {
  if (!is_finite(b.mantissa)) return extend(V{});  // An infinite pivot.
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

/// A running sum. Its exponent is that of its largest term, which is what its rounding errors are relative
/// to, so the mantissa is not normalised on the way.
template <class V>
struct ExtendedSum {
  V mantissa{};
  std::int64_t exponent = kZeroExponent;

  void add(Extended<V> term) {
    const std::int64_t top = std::max(exponent, term.exponent);
    mantissa = mantissa * weight(top - exponent) + term.mantissa * weight(top - term.exponent);
    exponent = top;
  }
  [[nodiscard]] Extended<V> total() const { return extend(mantissa, exponent); }

 private:
  /// 2^-gap, or zero where that is not a normal number.
  static double weight(std::int64_t gap) { return power_of_two(-std::min<std::int64_t>(gap, 1023)); }
};

template <class V>
Extended<double> magnitude(Extended<V> a) {
  return extend(magnitude(a.mantissa), a.exponent);
}

}  // namespace trisafe::detail
