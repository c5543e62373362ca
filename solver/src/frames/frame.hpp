// A frame is the power of two by which a run of solved entries is held in doubles. It keeps them inside a
// window where their products with any entry of A go wrong in one direction at most.
#pragma once

#include <optional>

#include "common/extended.hpp"

namespace trisafe::detail {

enum class Level {
  high,       ///< No product underflows. An overflow stays visible, as an infinity or a NaN.
  low,        ///< No sum overflows. One of at least kSafeSum has not felt an underflow.
  wide,       ///< Both windows at once. A sum may go wrong either way, and then the sweep starts again.
  entrywise,  ///< No frame: each entry has an exponent of its own.
};

/// Products that underflow are each off by 2^-1075, which 2^40 of them cannot show in a sum of this size.
inline constexpr double kSafeSum = 0x1p-950;
inline constexpr std::int64_t kSafeSumExponent = -950;

/// A quotient of this size has all its digits. In single precision, where a row may be multiplied by its
/// pivot's conjugate, this times any pivot's square is a safe sum too.
template <class T>
inline constexpr double kSafeEntry = kIsDouble<T> ? 0x1p-962 : 0x1p-650;

/// From the high window down to the low one. A sum that overflows in the first has terms of 2^2 or more in
/// the second, so of the two results one is always good.
inline constexpr std::int64_t kLowShift = -1022;

inline Level other_level(Level level) { return level == Level::high ? Level::low : Level::high; }

/// What takes a value from this level to the other.
inline std::int64_t shift_from(Level level) { return level == Level::high ? kLowShift : -kLowShift; }

/// Binary exponents, both included.
struct Window {
  std::int64_t bottom;
  std::int64_t top;
};

/// Double precision: 2^60 times the smallest subnormal is normal with 8 bits to spare, and 2^40 entries at
/// the top have a finite sum. Single precision: A lies between 2^-149 and 2^128, so nothing goes wrong at
/// all, even after the further factor in a complex quotient, and the low level is never used.
template <class T>
inline constexpr Window kHighWindow = kIsDouble<T> ? Window{60, 980} : Window{-700, 700};

/// Where the first entry is put. In double precision this leaves room for entries of A up to 2^720.
template <class T>
inline constexpr std::int64_t kFirstExponent = kIsDouble<T> ? 300 : 0;

template <class T>
constexpr Window window_of(Level level) {
  return {kHighWindow<T>.bottom + (level == Level::low || level == Level::wide ? kLowShift : 0),
          kHighWindow<T>.top + (level == Level::low ? kLowShift : 0)};
}

/// Doubles hold 2^exponent times the true values.
struct Frame {
  std::int64_t exponent;
  Level level;
};

/// The exponents of some numbers that are not zero.
struct Spread {
  std::int64_t least = -kZeroExponent;
  std::int64_t most = kZeroExponent;

  void add(std::int64_t exponent) {
    least = std::min(least, exponent);
    most = std::max(most, exponent);
  }
  template <class V>
  void add(Extended<V> value) {
    if (!value.is_zero()) add(value.exponent);
  }
  [[nodiscard]] bool empty() const { return most < least; }
};

/// The part of a window in which entries times their pivots, and so their rows' sums, are in range too.
/// The top is low by 2 for the two parts of a complex entry.
template <class T>
Window useful_window(Level level, Spread pivots) {
  const Window window = window_of<T>(level);
  if (level == Level::high) return {window.bottom, std::min(window.top - 2, 1010 - pivots.most)};
  return {std::max(window.bottom, kSafeSumExponent + 2 - pivots.least), window.top - 2};
}

template <class T>
bool fits(Frame frame, Spread entries, Spread pivots) {
  if (frame.level == Level::entrywise) return false;
  const Window window = useful_window<T>(frame.level, pivots);
  return entries.empty() ||
         (entries.least + frame.exponent >= window.bottom && entries.most + frame.exponent <= window.top);
}

/// A frame for entries that have left `old`, with most of its room on the side that they are moving to.
/// Nothing if they span more than a window. After an overflow the low level is tried first.
template <class T>
std::optional<Frame> next_frame(Frame old, Spread entries, Spread pivots, bool overflowed) {
  if (entries.empty()) return Frame{old.exponent, Level::high};
  const bool decaying = entries.least + old.exponent < window_of<T>(old.level).bottom;
  const auto place = [&](Level level, std::int64_t spare) -> std::optional<Frame> {
    const Window window = useful_window<T>(level, pivots);
    const std::int64_t room = window.top - window.bottom - (entries.most - entries.least);
    if (room < spare) return std::nullopt;
    const std::int64_t below = overflowed ? room / 2 : (decaying ? room - room / 16 : room / 16);
    return Frame{window.bottom + below - entries.least, level};
  };
  if constexpr (kIsDouble<T>) {
    // Huge pivots leave so little of the high window that the next entries would leave it again.
    constexpr std::int64_t kAmpleRoom = 64;
    if (const auto high = place(Level::high, kAmpleRoom); high && !overflowed) return high;
    if (const auto low = place(Level::low, 0)) return low;
  }
  return place(Level::high, 0);
}

}  // namespace trisafe::detail
