// The limits within which plain doubles are as good as numbers with any exponent, and the proof that they fit
// together. Every number here is a binary exponent, and the size of a complex number is |Re| + |Im|.
#pragma once

#include "common/results.hpp"

namespace trisafe::detail {

/// Sizes from 2^bottom to 2^top, both included.
struct Window {
  std::int64_t bottom;
  std::int64_t top;
};

/// Sizes at which a double has all its digits.
inline constexpr Window kNormal{-kRangeExponent<double>, kRangeExponent<double> + 1};
inline constexpr std::int64_t kDigits = std::numeric_limits<double>::digits;
/// What underflow takes from a sum is this far below the sum's rounding errors.
inline constexpr std::int64_t kSpareBits = 8;
/// No sum has 2^40 terms: the workspace for such an order would take 30 TiB.
inline constexpr std::int64_t kTermBits = 40;

/// The entries of A and b that are not zero.
template <class T>
inline constexpr Window kInput{kSmallestExponent<T>, kRangeExponent<T> + (kIsComplex<T> ? 3 : 2)};

/// What a row is multiplied by on the way to its quotient: in single precision, a complex pivot's conjugate.
/// A complex double pivot gives its reciprocal instead, times a number from 2 to 16.
template <class T>
inline constexpr Window kRowFactor = kIsComplex<T> && !kIsDouble<T> ? kInput<T> : Window{0, 0};

/// The entries of a frame at the high level. Single precision has no other.
template <class T>
inline constexpr Window kHighWindow =
    kIsDouble<T> ? Window{kNormal.bottom + kSpareBits - kInput<T>.bottom, kNormal.top - kTermBits - 3}
                 : Window{-700, 700};

/// From the high window to the low one, as far as one multiplication can go.
inline constexpr std::int64_t kLowShift = kNormal.bottom;

/// The least product of an entry in the high window with one of A.
template <class T>
inline constexpr std::int64_t kLeastTerm = kHighWindow<T>.bottom + kInput<T>.bottom;

/// A sum of this size has not felt the underflow of its terms.
inline constexpr std::int64_t kSafeSumExponent = -950;
inline constexpr double kSafeSum = power_of_two(kSafeSumExponent);

template <class T>
constexpr bool bounds_hold() {
  constexpr Window kHigh = kHighWindow<T>;
  constexpr std::int64_t kEnough = kNormal.bottom + kSpareBits;
  static_assert(kLeastTerm<T> + kRowFactor<T>.bottom >= kEnough,
                "no term of a high row underflows, nor the numerator of an entry in the window");
  static_assert(kHigh.top + kTermBits <= kNormal.top, "the norm of a frame's entries is finite");
  if constexpr (kIsDouble<T>) {
    constexpr Window kLow{kHigh.bottom + kLowShift, kHigh.top + kLowShift};
    // Each of a complex term's four products is off by half the smallest subnormal.
    constexpr std::int64_t kLostToUnderflow = kTermBits + 2 + kSmallestExponent<double> - 1;
    static_assert(kLostToUnderflow + kSpareBits <= kSafeSumExponent - kDigits, "a safe sum hides underflow");
    static_assert(kLow.top + kInput<T>.top + kTermBits <= kNormal.top, "no low sum overflows");
    static_assert(kNormal.top - kTermBits + kLowShift >= kSafeSumExponent,
                  "a sum that overflows at the high level has a term that is safe at the low one");
    static_assert(kLow.bottom - kDigits >= kNormal.bottom,
                  "a low entry is normal, and so is the second term of a real quotient");
  } else {
    static_assert(kHigh.top + kInput<T>.top + kRowFactor<T>.top + kTermBits <= kNormal.top,
                  "no sum of products overflows, so the low level is never needed");
    static_assert(2 * kInput<T>.bottom >= kEnough && 2 * kInput<T>.top <= -kEnough,
                  "a pivot's square, its reciprocal, and a pivot times a coefficient are normal");
    static_assert(
        kInput<T>.bottom - kInput<T>.top >= kHigh.bottom && kInput<T>.top - kInput<T>.bottom <= kHigh.top,
        "the first entry is in the window with no frame at all");
  }
  return true;
}

#define TRISAFE_CHECK_BOUNDS(T) static_assert(bounds_hold<T>());
TRISAFE_FOR_EACH_TYPE(TRISAFE_CHECK_BOUNDS)

}  // namespace trisafe::detail
