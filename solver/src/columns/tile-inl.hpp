// The products of a few rows of op(A) with a strip of columns, in registers and with no guard.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_TILE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_TILE_INL
#undef TRISAFE_TILE_INL
#else
#define TRISAFE_TILE_INL
#endif

#include <hwy/highway.h>

#include "columns/panel_space.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using StripTag = hn::CappedTag<double, kWidestStrip / 2>;
using StripVector = hn::Vec<StripTag>;

/// A strip's row is two vectors, whose lanes are columns of X. For complex columns they are the two parts.
inline constexpr std::size_t kLanes = hn::MaxLanes(StripTag{});
inline constexpr std::size_t kStripLines = 2 * kLanes;

/// A tile's sums take three quarters of the registers.
inline constexpr std::size_t kTileLines = HWY_ARCH_ARM_A64 || kLanes == 8 ? 12 : 6;
template <class T>
inline constexpr std::size_t kTileRows = kTileLines / kParts<T>;
static_assert(kBlockLines % kTileLines == 0);

/// sums[line][lane] += tile[k][line] * strip[k][lane], over k. So a complex row keeps its four kinds of
/// product apart, and one loop serves every type.
HWY_NOINLINE inline void add_products(const double* __restrict tile, const double* __restrict strip,
                                      std::size_t depth, double* __restrict sums) {
  const StripTag d;
  StripVector left[kTileLines];
  StripVector right[kTileLines];
  TRISAFE_UNROLL_TILE
  for (std::size_t line = 0; line < kTileLines; ++line) {
    left[line] = hn::Load(d, sums + line * kStripLines);
    right[line] = hn::Load(d, sums + line * kStripLines + kLanes);
  }
  TRISAFE_UNROLL_TWICE
  for (std::size_t k = 0; k < depth; ++k) {
    const StripVector first = hn::Load(d, strip + k * kStripLines);
    const StripVector second = hn::Load(d, strip + k * kStripLines + kLanes);
    TRISAFE_UNROLL_TILE
    for (std::size_t line = 0; line < kTileLines; ++line) {
      const StripVector a = hn::Set(d, tile[k * kTileLines + line]);
      left[line] = hn::MulAdd(a, first, left[line]);
      right[line] = hn::MulAdd(a, second, right[line]);
    }
  }
  TRISAFE_UNROLL_TILE
  for (std::size_t line = 0; line < kTileLines; ++line) {
    hn::Store(left[line], d, sums + line * kStripLines);
    hn::Store(right[line], d, sums + line * kStripLines + kLanes);
  }
}

/// Copies op(A), in the order of the solve, into tiles of doubles.
template <class T>
class TileCopier {
 public:
  /// Tiles lie `depth` columns apart.
  TileCopier(const System<T>& system, std::size_t depth)
      : corner_(system.column(system.unknown(0)) + system.unknown(0)),
        down_((system.forward() ? 1 : -1) * (system.transposed ? system.stride : 1)),
        across_((system.forward() ? 1 : -1) * (system.transposed ? 1 : system.stride)),
        tile_size_(depth * kTileLines) {}

  /// A part that lies below the diagonal. A last tile that is short is filled up with zeros.
  void copy(Range rows, Range columns, double* tiles) const {
    const std::size_t whole = (rows.last - rows.first) / kRows;
    const std::size_t depth = columns.last - columns.first;
    if (down_ == 1) {
      by_columns<1>(at(rows.first, columns.first), whole, depth, tiles);
    } else if (down_ == -1) {
      by_columns<-1>(at(rows.first, columns.first), whole, depth, tiles);
    } else {
      for (std::size_t tile = 0; tile < whole; ++tile)
        by_rows(at(rows.first + tile * kRows, columns.first), depth, tiles + tile * tile_size_);
    }
    if (const Range rest{rows.first + whole * kRows, rows.last}; rest.first < rest.last)
      copy_below_diagonal(rest, columns, tiles + whole * tile_size_);
  }

  /// Of one tile, with zeros for the rest.
  void copy_below_diagonal(Range rows, Range columns, double* tile) const {
    for (std::size_t k = columns.first; k < columns.last; ++k) {
      for (std::size_t i = rows.first; i < rows.first + kRows; ++i, tile += kParts<T>)
        put(i > k && i < rows.last ? *at(i, k) : T{}, tile);
    }
  }

 private:
  static constexpr std::size_t kRows = kTileRows<T>;

  [[nodiscard]] const T* at(std::size_t row, std::size_t column) const {
    return corner_ +
           (static_cast<std::ptrdiff_t>(row) * down_ + static_cast<std::ptrdiff_t>(column) * across_);
  }

  static TRISAFE_INLINE void put(const T& entry, double* __restrict lines) {
    lines[0] = std::real(entry);
    if constexpr (kIsComplex<T>) lines[1] = entry.imag();
  }

  template <std::ptrdiff_t kDown>
  HWY_NOINLINE void by_columns(const T* first, std::size_t count, std::size_t depth, double* tiles) const {
    // The pieces of the columns are too short for the processor to foresee.
    constexpr std::size_t kAhead = 4;
    for (std::size_t k = 0; k < depth; ++k) {
      const T* const column = first + static_cast<std::ptrdiff_t>(k) * across_;
      const T* const later = first + static_cast<std::ptrdiff_t>(std::min(k + kAhead, depth - 1)) * across_;
      for (std::size_t tile = 0; tile < count; ++tile) {
        const auto offset = static_cast<std::ptrdiff_t>(tile * kRows) * kDown;
        __builtin_prefetch(later + offset);
        T entries[kRows];
        TRISAFE_UNROLL_TILE
        for (std::size_t row = 0; row < kRows; ++row)
          entries[row] = column[offset + static_cast<std::ptrdiff_t>(row) * kDown];
        TRISAFE_UNROLL_TILE
        for (std::size_t row = 0; row < kRows; ++row)
          put(entries[row], tiles + tile * tile_size_ + k * kTileLines + row * kParts<T>);
      }
    }
  }

  HWY_NOINLINE void by_rows(const T* __restrict first, std::size_t depth, double* __restrict tile) const {
    for (std::size_t k = 0; k < depth; ++k) {
      TRISAFE_UNROLL_TILE
      for (std::size_t row = 0; row < kRows; ++row) {
        put(first[static_cast<std::ptrdiff_t>(k) * across_ + static_cast<std::ptrdiff_t>(row) * down_],
            tile + k * kTileLines + row * kParts<T>);
      }
    }
  }

  const T* corner_;
  std::ptrdiff_t down_;
  std::ptrdiff_t across_;
  std::size_t tile_size_;
};

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
