// An exact sum of products of doubles, in fixed point wide enough for all of them.
#pragma once

#include <algorithm>
#include <array>

#include "oracle/wide.hpp"

namespace trisafe::oracle {

/// Digits are base 2^32 in 64-bit words, so 2^29 terms can be added before any carry must move.
class LongSum {
 public:
  /// Adds a * b for finite a and b.
  void add(double a, double b) {
    if (a == 0 || b == 0) return;
    const Parts left = split(a);
    const Parts right = split(b);
    const Uint128 product = static_cast<Uint128>(left.significand) * right.significand;
    const std::size_t position = left.position + right.position;
    const std::int64_t sign = std::signbit(a) == std::signbit(b) ? 1 : -1;
    add_word(static_cast<std::uint64_t>(product), position, sign);
    add_word(static_cast<std::uint64_t>(product >> 64), position + 64, sign);
    first_ = std::min(first_, position / 32);
    last_ = std::max(last_, position / 32 + 6);
  }

  /// The absolute value of the sum, to a relative 2^-51. The sum starts again from zero.
  Wide take_abs() {
    if (first_ > last_) return {};
    if (carry() < 0) {
      for (std::size_t k = first_; k <= last_; ++k) digits_[k] = -digits_[k];
      carry();
    }
    std::size_t top = last_;
    while (top > first_ && digits_[top] == 0) --top;
    double leading = 0;
    for (std::size_t k = top - std::min<std::size_t>(top, 2); k <= top; ++k) {
      leading = leading * 0x1p-32 + static_cast<double>(digits_[k]);
    }
    std::fill(&digits_[first_], &digits_[last_] + 1, 0);
    first_ = kDigits;
    last_ = 0;
    return Wide(leading, static_cast<std::int64_t>(top) * 32 - 2148);
  }

 private:
  __extension__ using Uint128 = unsigned __int128;
  static constexpr std::size_t kDigits = 2 * 2045 / 32 + 7;

  /// significand * 2^(position - 1074)
  struct Parts {
    std::uint64_t significand;
    std::size_t position;
  };

  static Parts split(double value) {
    const auto bits = std::bit_cast<std::uint64_t>(std::abs(value));
    const std::uint64_t field = bits >> 52;
    return field == 0 ? Parts{bits, 0} : Parts{bits - ((field - 1) << 52), field - 1};
  }

  void add_word(std::uint64_t word, std::size_t position, std::int64_t sign) {
    const Uint128 aligned = static_cast<Uint128>(word) << (position % 32);
    for (std::size_t k = 0; k < 3; ++k) {
      digits_[position / 32 + k] += sign * static_cast<std::uint32_t>(aligned >> (32 * k));
    }
  }

  /// Brings all digits but the last into [0, 2^32), and returns the last, which then has the sum's sign.
  std::int64_t carry() {
    for (std::size_t k = first_; k < last_; ++k) {
      digits_[k + 1] += digits_[k] >> 32;
      digits_[k] &= 0xffffffff;
    }
    return digits_[last_];
  }

  std::array<std::int64_t, kDigits> digits_{};
  std::size_t first_ = kDigits;
  std::size_t last_ = 0;
};

}  // namespace trisafe::oracle
