// Where a triangle's entries lie in LAPACK's three storages. All is inline, since the recorder links nothing.
#pragma once

#include <algorithm>
#include <cstddef>

#include "oracle/routine.hpp"

namespace trisafe::oracle {

/// Rows, columns and places count from 0.
struct Triangle {
  Storage storage = Storage::packed;
  bool upper = true;
  std::size_t n = 0;
  std::size_t bandwidth = 0;  ///< Band storage only.
  std::size_t stride = 0;     ///< From column to column; full and band storage only.

  struct Rows {
    std::size_t first;
    std::size_t count;
  };

  /// How many scalars the array holds.
  [[nodiscard]] constexpr std::size_t size() const {
    return storage == Storage::packed ? n * (n + 1) / 2 : n * stride;
  }
  /// How far from the diagonal an entry can lie.
  [[nodiscard]] constexpr std::size_t reach() const {
    const std::size_t corner = n == 0 ? 0 : n - 1;
    return storage == Storage::band ? std::min(bandwidth, corner) : corner;
  }
  /// How many entries have a place, the diagonal included.
  [[nodiscard]] constexpr std::size_t entries() const {
    return n * (reach() + 1) - reach() * (reach() + 1) / 2;
  }
  /// Those of a column that have a place. Their places follow one another.
  [[nodiscard]] constexpr Rows rows(std::size_t column) const {
    const std::size_t beside = std::min(reach(), upper ? column : n - 1 - column);
    return {upper ? column - beside : column, beside + 1};
  }
  [[nodiscard]] constexpr std::size_t place(std::size_t row, std::size_t column) const {
    if (storage == Storage::packed)
      return row + (upper ? column * (column + 1) : column * (2 * n - column - 1)) / 2;
    if (storage == Storage::full) return column * stride + row;
    return column * stride + (upper ? bandwidth : 0) + row - column;
  }
};

}  // namespace trisafe::oracle
