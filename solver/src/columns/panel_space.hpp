// The workspace in which a panel of right-hand sides is solved. Its size does not depend on the vector
// target.
#pragma once

#include <optional>

#include "frames/working_vector.hpp"

/// As TRISAFE_UNROLL, for the lines of a tile and for the loop along it.
#ifdef TRISAFE_INSTRUMENTED
#define TRISAFE_UNROLL_TILE
#define TRISAFE_UNROLL_TWICE
#else
#define TRISAFE_UNROLL_TILE _Pragma("GCC unroll 16")
#define TRISAFE_UNROLL_TWICE _Pragma("GCC unroll 2")
#endif

namespace trisafe::detail {

inline constexpr double kNotANumber = std::numeric_limits<double>::quiet_NaN();

// A real row or column is one line of doubles, and a complex one is two.

/// Lines of X in a panel. A is read once for each panel.
inline constexpr std::size_t kPanelLines = 128;
/// Lines of X in the widest target's strip, which is two vectors.
inline constexpr std::size_t kWidestStrip = 16;
/// The part of op(A) that is copied at a time: lines of its rows, and its columns.
inline constexpr std::size_t kBlockLines = 96;
inline constexpr std::size_t kBlockDepth = 192;

template <class T>
inline constexpr std::size_t kPanelColumns = kPanelLines / kParts<T>;

/// Below these, solving the columns one by one is as quick.
template <class T>
constexpr bool panel_pays(std::size_t n, std::size_t columns) {
  constexpr std::size_t kLeastColumns = !kIsComplex<T> ? 6 : kIsDouble<T> ? 7 : 15;
  return n >= 16 && columns >= kLeastColumns;
}

/// What is kept for each column.
struct PanelColumns {
  alignas(64) double factors[kPanelLines];  ///< They take b into the column's frame.
  alignas(64) double norms[kPanelLines];  ///< Of the entries so far, in that frame. NaN once one is refused.
  /// The e of op(A) x = 2^e b, or nothing for a column that was refused and still holds b.
  std::optional<std::int64_t> exponents[kPanelLines];
};

template <class T>
struct PanelSpace {
  static constexpr std::size_t kAlignment = alignof(PanelColumns);

  PanelColumns* columns;
  double* block;   ///< Of op(A), tile by tile.
  double* sums;    ///< The block's rows' products with the entries so far, tile by tile.
  double* strips;  ///< Row by row in the order of the solve: x in its frame, or else b.

  /// With room for a single column's workspace at the start. Where the true size would overflow, SIZE_MAX.
  static constexpr std::size_t bytes_for(std::size_t n, std::size_t count) {
    if (n > SIZE_MAX / (2 * kPanelLines * sizeof(double))) return SIZE_MAX;
    if (!panel_pays<T>(n, count)) return WorkingVector<T>::bytes_for(n);
    return WorkingVector<T>::bytes_for(n) + kAlignment + sizeof(PanelColumns) +
           (kBlockLines * depth(n) + (kBlockLines + n) * lines(count)) * sizeof(double);
  }

  PanelSpace(std::byte* workspace, std::size_t n, std::size_t count) {
    workspace += WorkingVector<T>::bytes_for(n);
    workspace += -reinterpret_cast<std::uintptr_t>(workspace) % kAlignment;
    columns = reinterpret_cast<PanelColumns*>(workspace);
    block = reinterpret_cast<double*>(columns + 1);
    sums = block + kBlockLines * depth(n);
    strips = sums + kBlockLines * lines(count);
  }

  static constexpr std::size_t depth(std::size_t n) { return std::min(n, kBlockDepth); }

 private:
  static constexpr std::size_t lines(std::size_t count) {
    const std::size_t used = std::min(count, kPanelColumns<T>) * kParts<T>;
    return (used + kWidestStrip - 1) / kWidestStrip * kWidestStrip;
  }
};

static_assert(kBlockLines <= kBlockDepth && kBlockLines % 8 == 0 && kPanelLines % kWidestStrip == 0);

}  // namespace trisafe::detail
