// The frames in which a sweep starts, judged from b and the diagonal alone. A poor choice costs time only.
#pragma once

#include "frame.hpp"
#include "system.hpp"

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
  return std::min(first, last) < std::max(first, last) * 0x1p-700;
}

/// One wide frame for the whole solve, or nothing for a singular matrix. Short of cancellation, a row's sum
/// is no smaller than its entry of b, so those entries and their quotients go near the bottom. Where b has
/// zeros x may go either way, and they go in the middle.
template <class T>
std::optional<Frame> wide_frame(const System<T>& system, const T* b) {
  constexpr std::int64_t kRoomToCancel = 60;
  Spread spread;
  bool may_decay = false;
  const T* pivot = system.origin;
  for (std::size_t j = 0; j < system.n; ++j) {
    if (j > 0) pivot += system.gap_before(j) + 1;
    const double divisor = system.unit ? 1 : larger_part(widen(*pivot));
    const double size = larger_part(widen(b[j]));
    if (divisor == 0) return std::nullopt;
    may_decay = may_decay || size == 0;
    if (size == 0) continue;
    spread.add(binary_exponent(size));
    spread.add(binary_exponent(size) - binary_exponent(divisor));
  }
  if (spread.empty()) return std::nullopt;
  return Frame{
      may_decay ? -(spread.least + spread.most) / 2 : kSafeSumExponent + kRoomToCancel - spread.least,
      Level::wide};
}

}  // namespace trisafe::detail
