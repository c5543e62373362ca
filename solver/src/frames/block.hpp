// A few consecutive steps of the substitution, whose columns of A are read together.
#pragma once

#include "common/system.hpp"

/// Loops over a block's columns, and the calls in them, must vanish, so that its small arrays live in
/// registers. An instrumented build would copy every check as well, and take many minutes over the sweep.
#ifdef TRISAFE_INSTRUMENTED
#define TRISAFE_UNROLL
#define TRISAFE_INLINE inline
#define TRISAFE_LAMBDA HWY_ATTR
#else
#define TRISAFE_UNROLL _Pragma("GCC unroll 8")
#define TRISAFE_INLINE inline __attribute__((always_inline))
#define TRISAFE_LAMBDA HWY_ATTR __attribute__((always_inline))
#endif

namespace trisafe::detail {

/// The least and the most columns in a full block, over all vector targets.
inline constexpr std::size_t kLeastWidth = 4;
inline constexpr std::size_t kMostWidth = 8;

/// The columns are a small triangle on the diagonal and a panel beside it. The one block that is short of
/// the full width holds the longest columns, so every panel is made of whole groups of that many rows.
template <class T>
struct Block {
  std::size_t step;
  std::size_t width;
  const T* columns[kMostWidth];  ///< A short block repeats its last one up to the full width.

  [[nodiscard]] std::size_t end() const { return step + width; }
};

/// From a block's first unknown to its k-th.
template <bool kForward>
constexpr std::ptrdiff_t offset_of(std::size_t k) {
  return kForward ? static_cast<std::ptrdiff_t>(k) : -static_cast<std::ptrdiff_t>(k);
}

/// The factor of a block's m-th unknown in its k-th equation. Its first unknown is j.
template <bool kTransposed, bool kForward, class T>
TRISAFE_INLINE const T& coefficient_of(const Block<T>& block, std::size_t j, std::size_t k, std::size_t m) {
  return kTransposed ? (block.columns[k] + j)[offset_of<kForward>(m)]
                     : (block.columns[m] + j)[offset_of<kForward>(k)];
}

template <class T>
[[gnu::always_inline]] inline void place_columns(Block<T>& block, const System<T>& system, std::size_t step,
                                                 std::size_t width, std::size_t full_width) {
  block.step = step;
  block.width = width;
  const std::size_t j = system.unknown(step);
  const T* column = system.column(j);
  std::ptrdiff_t gap = system.forward() ? system.gap_before(j + 1) : -system.gap_before(j);
  TRISAFE_UNROLL
  for (std::size_t k = 0; k < full_width; ++k) {
    block.columns[k] = column;
    if (k + 1 < block.width) column += gap;
    gap += system.curvature;
  }
}

/// The columns in the block that starts at `step`.
template <class T>
[[gnu::always_inline]] inline std::size_t block_width(const System<T>& system, std::size_t step,
                                                      std::size_t full_width) {
  const std::size_t left = system.n - step;
  return system.transposed ? std::min(left, full_width) : ((left - 1) & (full_width - 1)) + 1;
}

/// Up to this reach a band is solved row by row, since a row's products fit into the wait for the previous
/// pivot. That needs the evenly spaced diagonal of full or band storage.
template <class T>
inline constexpr std::size_t kNarrowReach = kIsComplex<T> ? 5 : 8;

template <class T>
bool goes_by_rows(const System<T>& system) {
  return !system.packed() && system.reach <= kNarrowReach<T>;
}

}  // namespace trisafe::detail
