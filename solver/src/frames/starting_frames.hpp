// The frames in which a sweep starts, judged from a few entries of each row. A poor choice costs time only.
#pragma once

#include "common/system.hpp"
#include "frames/frame.hpp"

namespace trisafe::detail {

/// The frame for the first entry that is not zero and its pivot. If the next entry of b is not zero, x can
/// hardly decay, so most of the room is left above.
template <class T>
Frame first_frame(std::int64_t entry, std::int64_t pivot, bool may_decay) {
  if (may_decay && pivot <= 100) return {600 - entry, Level::high};
  if (pivot <= 600) return {kFirstExponent<T> - entry, Level::high};
  if (pivot <= 780) return {kHighWindow<T>.bottom + (900 - pivot) / 2 - entry, Level::high};
  return {-400 - entry, Level::low};
}

/// Single precision needs no look at the data: any quotient of two floats is in its window.
template <class T>
[[gnu::always_inline]] inline Frame starting_frame(const System<T>& system, const T* b) {
  for (std::size_t step = 0; kIsDouble<T> && step < system.n; ++step) {
    const std::size_t j = system.unknown(step);
    const double size = larger_part(widen(b[j]));
    if (size == 0) continue;
    const double pivot = larger_part(system.pivot(j));
    if (pivot == 0 || !std::isfinite(size) || !std::isfinite(pivot)) break;
    return first_frame<T>(binary_exponent(size) - binary_exponent(pivot), binary_exponent(pivot),
                          step + 1 < system.n && b[system.unknown(step + 1)] == T{});
  }
  return {kFirstExponent<T>, Level::high};
}

/// Whether the first and the last pivot are so far apart that the solution will hardly fit one window.
template <class T>
[[gnu::always_inline]] inline bool is_steeply_graded(const System<T>& system) {
  if (system.n < 2) return false;
  const double first = larger_part(system.pivot(0));
  const double last = larger_part(system.pivot(system.n - 1));
  return std::min(first, last) > 0 && std::min(first, last) < std::max(first, last) * 0x1p-700;
}

/// All subnormal numbers count as one size.
template <class T>
[[gnu::always_inline]] inline std::int64_t rough_exponent(const T& a) {
  const auto bits = std::bit_cast<std::int64_t>(larger_part(widen(a)));
  return bits == 0 ? kZeroExponent : (bits >> 52) - 1023;
}

/// A wide frame for entries and sums of these sizes, with one part in `parts` of its room below them.
inline std::optional<Frame> wide_frame_around(Spread spread, std::int64_t parts) {
  const Window window = window_of<double>(Level::wide);
  const std::int64_t bottom = std::max(window.bottom, kSafeSumExponent);
  const std::int64_t room = window.top - bottom - (spread.most - spread.least);
  if (room < 0) return std::nullopt;
  return Frame{bottom + room / parts - spread.least, Level::wide};
}

/// For a graded matrix whose x is about b over the pivots: a wide frame from the first and the last row
/// alone. Nothing if the first entry outweighs b in the farthest row that it reaches.
template <class T>
[[gnu::always_inline]] inline std::optional<Frame> frame_from_ends(const System<T>& system, const T* b) {
  const std::size_t first = system.unknown(0);
  const std::size_t far = system.unknown(system.reach);
  const T coefficient = system.transposed ? system.column(far)[first] : system.column(first)[far];
  const auto entry = [&](std::size_t j) {
    return rough_exponent(b[j]) - rough_exponent(system.column(j)[j]);
  };
  if (b[0] == T{} || b[system.n - 1] == T{} ||
      rough_exponent(coefficient) + entry(first) > rough_exponent(b[far]))
    return std::nullopt;
  Spread spread;
  for (const std::size_t j : {std::size_t{0}, system.n - 1}) {
    spread.add(rough_exponent(b[j]));
    spread.add(entry(j));
  }
  return wide_frame_around(spread, 2);
}

/// One wide frame for the whole solve, or nothing if none can hold it. The solve is rehearsed in exponents,
/// with three terms of each row: b, the last entry's product and the largest entry's. Short of cancellation
/// no sum is smaller than that, so most of the room is left above.
template <class T>
std::optional<Frame> wide_frame(const System<T> system, const T* b) {
  struct Solved {
    std::ptrdiff_t row;
    const T* column;
    std::int64_t exponent;
  };
  constexpr std::int64_t kNothing = kZeroExponent / 2;
  const std::ptrdiff_t direction = system.forward() ? 1 : -1;
  Solved own{static_cast<std::ptrdiff_t>(system.unknown(0)), system.column(system.unknown(0)), 0};
  std::ptrdiff_t gap = system.forward() ? system.gap_before(1) : -system.gap_before(system.n - 1);
  Solved last{own.row, own.column, kZeroExponent};
  Solved largest = last;
  const auto product = [&](const Solved& x) {
    return rough_exponent(system.transposed ? own.column[x.row] : x.column[own.row]) + x.exponent;
  };
  Spread spread;
  for (std::size_t step = 0; step < system.n; ++step) {
    if (step > 0) {
      own = {own.row + direction, own.column + gap, 0};
      gap += system.curvature;
    }
    if (static_cast<std::size_t>((own.row - largest.row) * direction) > system.reach) largest = last;
    std::int64_t sum = rough_exponent(b[own.row]);
    if (step > 0 && system.reach > 0) sum = std::max({sum, product(last), product(largest)});
    const std::int64_t pivot = system.unit ? 0 : rough_exponent(own.column[own.row]);
    own.exponent = kZeroExponent;
    if (sum > kNothing && pivot > kNothing) {
      own.exponent = sum - pivot;
      spread.add(sum);
      spread.add(own.exponent);
    }
    last = own;
    if (own.exponent >= largest.exponent) largest = own;
  }
  return spread.empty() ? Frame{0, Level::wide} : wide_frame_around(spread, 4);
}

}  // namespace trisafe::detail
