// A large matrix or a long vector as a pattern and its exceptions.
#pragma once

#include <map>
#include <optional>

#include "oracle/problem.hpp"

namespace trisafe::reports {

/// Entries of one value, next to each other in a row or a column.
struct Exception {
  oracle::Entry first;
  std::uint32_t rows = 1;
  std::uint32_t columns = 1;

  [[nodiscard]] std::size_t size() const { return std::size_t{rows} * columns; }
};

/// What most entries are. Any that it says nothing of is 0.
struct Pattern {
  oracle::Complex diagonal;  ///< Or, for a vector, every entry.
  bool has_varied_diagonal =
      false;  ///< No value fills most of it. All its entries are exceptions, zeros too.
  std::optional<oracle::Complex> beside;  ///< Every stored entry off the diagonal.
  std::map<std::size_t, oracle::Complex>
      bands;  ///< Or else a few diagonals, by their distance from the main one.
  /// The most unusual come first: what is not finite, what is rare on or off the diagonal, zeros, and then by
  /// how far their sizes lie from the others'.
  std::vector<Exception> exceptions;
};

/// A unit diagonal is ones, whatever is stored there.
Pattern pattern_of(const oracle::Problem& problem);
/// Its exceptions are in column 0.
Pattern pattern_of(std::span<const oracle::Complex> vector);

}  // namespace trisafe::reports
