// A frame is the power of two by which a run of solved entries is held in doubles. It keeps them inside a
// window where their products with any entry of A go wrong in one direction at most.
#pragma once

#include <optional>

#include "checked/settings.hpp"
#include "frames/bounds.hpp"

namespace trisafe::detail {

enum class Level {
  high,       ///< No product underflows. An overflow stays visible, as an infinity or a NaN.
  low,        ///< No sum overflows. One of at least kSafeSum has not felt an underflow.
  wide,       ///< Both windows at once. A sum may go wrong either way, and then the sweep starts again.
  entrywise,  ///< No frame: each entry has an exponent of its own.
};

inline Level other_level(Level level) { return level == Level::high ? Level::low : Level::high; }

/// What takes a value from this level to the other.
inline std::int64_t shift_from(Level level) { return level == Level::high ? kLowShift : -kLowShift; }

/// Where the first entry is put. In double precision this leaves room for entries of A up to 2^720.
template <class T>
inline constexpr std::int64_t kFirstExponent = kIsDouble<T> ? 300 : 0;

/// The checked build may use a part of a window only. Whatever holds for a window holds for its parts.
inline Window usable_part(Window window) {
  if constexpr (kChecked) return narrowed(window);
  return window;
}

template <class T>
Window window_of(Level level) {
  if (level == Level::wide) return usable_part({kHighWindow<T>.bottom + kLowShift, kHighWindow<T>.top});
  const Window high = usable_part(kHighWindow<T>);
  return level == Level::low ? Window{high.bottom + kLowShift, high.top + kLowShift} : high;
}

/// The sizes that the acceptance test asks for at a level.
struct Thresholds {
  double least_entry;
  double most_entry;
  double least_sum;  ///< Zero where no product underflows.
};

template <class T>
Thresholds thresholds_of(Level level) {
  const Window window = window_of<T>(level);
  return {.least_entry = level == Level::entrywise ? kInfinity : power_of_two(window.bottom),
          .most_entry = power_of_two(window.top),
          .least_sum = level == Level::high ? 0 : kSafeSum};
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
    const Window whole = window_of<T>(Level::high);
    if (const auto high = place(Level::high, (whole.top - whole.bottom) / 14); high && !overflowed)
      return high;
    if (const auto low = place(Level::low, 0)) return low;
  }
  return place(Level::high, 0);
}

}  // namespace trisafe::detail
