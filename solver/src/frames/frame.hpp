// A frame is the power of two by which the plain sweep holds its entries in doubles. It keeps them inside a
// window where no product with an entry of A underflows. A poor choice of frame costs time only.
#pragma once

#include <optional>

#include "checked/settings.hpp"
#include "frames/bounds.hpp"

namespace trisafe::detail {

/// The checked build may use a part of the window only. Whatever holds for a window holds for its parts.
template <class T>
Window window_of() {
  if constexpr (kChecked) return narrowed(kWindow<T>);
  return kWindow<T>;
}

/// Doubles hold 2^exponent times the true values.
struct Frame {
  std::int64_t exponent;
  /// For unknowns in very different units: it is then their numerators that must be high. Only the first
  /// frame of a double-precision solve can be graded.
  bool graded = false;
};

/// Where the first entry is put. In double precision this leaves room for entries of A up to 2^720.
template <class T>
inline constexpr std::int64_t kFirstExponent = kIsDouble<T> ? 300 : 0;

/// Whether the pivots from this step on are very far apart, while its own outweighs the far end of its
/// column.
template <class T>
bool has_graded_unknowns(const System<T>& system, std::size_t step) {
  const auto exponent = [](Value<T> a) { return binary_exponent(larger_part(a)); };
  const std::size_t j = system.unknown(step);
  const std::size_t farthest = system.unknown(std::min(system.n - 1, step + system.reach));
  const std::int64_t pivot = exponent(system.pivot(j));
  return std::abs(exponent(system.pivot(system.unknown(system.n - 1))) - pivot) > 600 &&
         (farthest == j || exponent(system.coefficient(farthest, j)) <= pivot);
}

/// The first frame, which one multiplication reaches. It is judged from the first entry that is not zero: if
/// the next entry of b is not zero either, x can hardly decay, so most of the room is left above. Single
/// precision needs no look at the data, since any quotient of two floats is in its window.
template <class T>
[[gnu::always_inline]] inline Frame first_frame(const System<T>& system, const T* b) {
  for (std::size_t step = 0; kIsDouble<T> && step < system.n; ++step) {
    const std::size_t j = system.unknown(step);
    const double size = larger_part(widen(b[j]));
    if (size == 0) continue;
    const std::int64_t pivot = binary_exponent(larger_part(system.pivot(j)));
    const bool may_decay = pivot <= 100 && step + 1 < system.n && b[system.unknown(step + 1)] == T{};
    const std::int64_t below_overflow = kWindow<T>.bottom + (960 - pivot) / 2;
    const bool graded = std::abs(pivot) > 400 && has_graded_unknowns(system, step);
    const std::int64_t place = graded      ? std::min<std::int64_t>(250 - pivot, 940)
                               : may_decay ? 600
                                           : std::min(kFirstExponent<T>, below_overflow);
    return {std::clamp(place + pivot - binary_exponent(size), kNormal.bottom, -kNormal.bottom), graded};
  }
  return {kFirstExponent<T>};
}

/// The exponents of some numbers that are not zero.
struct Spread {
  std::int64_t least = -kZeroExponent;
  std::int64_t most = kZeroExponent;

  void add(Extended<double> value) {
    if (value.is_zero()) return;
    least = std::min(least, value.exponent);
    most = std::max(most, value.exponent);
  }
};

/// A frame that holds the last few entries, with most of its room on the side on which they left the old one.
/// Its top is low enough for the next pivot times an entry. Nothing if the entries take so much of it that it
/// would not last.
template <class T>
std::optional<std::int64_t> next_frame(std::int64_t old, Spread entries, Value<T> pivot) {
  if (entries.most < entries.least) return old;
  const Window window = window_of<T>();
  const std::int64_t top = std::min(window.top - 2, 1010 - binary_exponent(larger_part(pivot)));
  const std::int64_t spread = entries.most - entries.least;
  const std::int64_t room = top - window.bottom - spread;
  if (room < 2 * spread) return std::nullopt;
  const bool decays = entries.least + old < window.bottom;
  return window.bottom + (decays ? room - room / 16 : room / 16) - entries.least;
}

}  // namespace trisafe::detail
