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
/// No sum has 2^40 terms: the workspace for such an order would take 24 TiB or more.
inline constexpr std::int64_t kTermBits = 40;

/// The entries of A and b that are not zero.
template <class T>
inline constexpr Window kInput{kSmallestExponent<T>, kRangeExponent<T> + (kIsComplex<T> ? 3 : 2)};

/// What a row is multiplied by on the way to its quotient: a complex pivot's conjugate, which in double
/// precision is first scaled to a size from 2 to 4.
template <class T>
inline constexpr Window kRowFactor = kIsComplex<T> && !kIsDouble<T> ? kInput<T> : Window{0, 0};

/// The entries of a frame that are not zero. For a complex double, each part counts as an entry.
template <class T>
inline constexpr Window kWindow =
    kIsDouble<T> ? Window{kNormal.bottom + kSpareBits - kInput<T>.bottom, kNormal.top - kTermBits - 3}
                 : Window{-700, 700};

/// In a graded frame, an entry may go down to the first of these while its numerator stays between the
/// window's bottom and the second.
inline constexpr std::int64_t kLeastGradedEntry = -560;
inline constexpr std::int64_t kMostGradedSum = 400;

/// A pivot's parts count as comparable up to this ratio.
inline constexpr std::int64_t kComparableBits = 250;

/// The least product of an entry in the window with one of A.
template <class T>
inline constexpr std::int64_t kLeastTerm = kWindow<T>.bottom + kInput<T>.bottom;

/// The general path adds this to its exponents. A step moves one by less than 2^12, so they stay within 2^52
/// of it.
inline constexpr std::int64_t kBias = std::int64_t{1} << 61;
/// The exponent of an entry that is zero. Products and sums of zeros stay below the level after it.
inline constexpr std::int64_t kBiasedZero = kBias / 2;
inline constexpr std::int64_t kZeroLevel = kBiasedZero + 4096;

/// In the general path, the mantissas of a number that is split, of an entry of x, and of what multiplies it.
inline constexpr Window kSplit{-51, 2};
inline constexpr Window kMantissa{kSplit.bottom, 16};
template <class T>
inline constexpr Window kCoefficient = kIsDouble<T> ? kSplit : kInput<T>;

/// Products whose exponent is this far below that of a normalised sum are passed over.
inline constexpr std::int64_t kNegligibleBits = kDigits + kSpareBits + kSplit.top + kMantissa.top + 1;

template <class T>
constexpr bool bounds_hold() {
  constexpr std::int64_t kEnough = kNormal.bottom + kSpareBits;
  static_assert(kLeastTerm<T> + kRowFactor<T>.bottom >= kEnough,
                "no term of a plain row underflows, nor the numerator of an entry in the window");
  static_assert(kWindow<T>.top + 1 + kTermBits <= kNormal.top, "the norm of a frame's entries is finite");
  static_assert(kWindow<T>.bottom - kComparableBits - kDigits >= kEnough,
                "a comparable part's rounding errors are normal");
  // A complex quotient multiplies a sum by one more mantissa.
  constexpr Window kTerm{kCoefficient<T>.bottom + kMantissa.bottom + kSplit.bottom,
                         kCoefficient<T>.top + kMantissa.top + kSplit.top};
  static_assert(
      kTerm.top + 2 * kTermBits + kNormal.bottom + kDigits + kSpareBits <= kTerm.bottom,
      "what a sum of the general path drops, or loses to underflow, is far below its rounding errors");
  static_assert(kTerm.top + kTermBits - 2 * kSplit.bottom <= kNormal.top,
                "no mantissa of a quotient overflows");
  if constexpr (kIsDouble<T>) {
    static_assert(
        std::max(kMostGradedSum - kLeastGradedEntry, kNormal.top + 1 - kWindow<T>.bottom) + kDigits <=
            -kNormal.bottom,
        "the second term of an accepted quotient's reciprocal is normal");
  } else {
    static_assert(kWindow<T>.top + kInput<T>.top + kRowFactor<T>.top + kTermBits <= kNormal.top,
                  "no sum of products overflows");
    static_assert(2 * kInput<T>.bottom >= kEnough && 2 * kInput<T>.top <= -kEnough,
                  "a pivot's square, its reciprocal, and a pivot times a coefficient are normal");
    static_assert(kInput<T>.bottom - kInput<T>.top >= kWindow<T>.bottom &&
                      kInput<T>.top - kInput<T>.bottom <= kWindow<T>.top,
                  "the first entry is in the window with no frame at all");
  }
  return true;
}

#define TRISAFE_CHECK_BOUNDS(T) static_assert(bounds_hold<T>());
TRISAFE_FOR_EACH_TYPE(TRISAFE_CHECK_BOUNDS)

}  // namespace trisafe::detail
