// A lower triangle that costs time and memory only for the entries that have been set.
#pragma once

#include <algorithm>
#include <array>
#include <memory_resource>
#include <vector>

#include "oracle/problem.hpp"

namespace trisafe::generators {

/// It is quickest when each row is filled from left to right.
class SparseTriangle {
 public:
  /// Starts again with all entries +0.
  void reset(std::size_t order) {
    rows_.clear();
    rows_.resize(order);
    diagonal_.assign(order, 0);
  }

  [[nodiscard]] oracle::Complex at(std::size_t i, std::size_t j) const {
    if (i == j) return diagonal_[i];
    const std::size_t k = place(i, j);
    return k < rows_[i].size() && rows_[i][k].column == j ? rows_[i][k].value : 0;
  }

  void set(std::size_t i, std::size_t j, oracle::Complex value) {
    if (i == j) {
      diagonal_[i] = value;
      return;
    }
    Row& row = rows_[i];
    if (const std::size_t k = place(i, j); k < row.size() && row[k].column == j) {
      row[k].value = value;
    } else if (!oracle::is_blank(value)) {
      // Most rows are either short, or about as long as the one before.
      if (row.empty()) row.reserve(std::min(i, 4 + rows_[i - 1].size() * 9 / 8));
      if (k == row.size()) return row.push_back({j, value});
      row.insert(row.begin() + static_cast<std::ptrdiff_t>(k), {j, value});
    }
  }

  /// Gives row i, which is still empty, an entry from `make()` in each column from `first` up to the
  /// diagonal.
  template <class Make>
  void fill_row(std::size_t i, std::size_t first, const Make& make) {
    rows_[i].reserve(i - first);
    for (std::size_t j = first; j < i; ++j) rows_[i].push_back({j, make()});
  }

  /// No fewer than the entries that are not +0.
  [[nodiscard]] std::size_t count() const {
    std::size_t total = rows_.size();
    for (const Row& row : rows_) total += row.size();
    return total;
  }

  /// Calls `visit(j, value)` for the entries of row i that are not +0, from left to right. It may change
  /// them.
  template <class Visit>
  void visit_row(std::size_t i, const Visit& visit) const {
    for (const Held& held : rows_[i]) {
      if (!oracle::is_blank(held.value)) visit(held.column, held.value);
    }
    if (!oracle::is_blank(diagonal_[i])) visit(i, diagonal_[i]);
  }

 private:
  struct Held {
    std::size_t column;
    oracle::Complex value;
  };
  using Row = std::pmr::vector<Held>;

  /// Where column j is, or belongs.
  [[nodiscard]] std::size_t place(std::size_t i, std::size_t j) const {
    const Row& row = rows_[i];
    if (row.empty() || row.back().column < j) return row.size();
    if (j < row.size() && row[j].column == j) return j;
    const auto is_before = [&](const Held& held) { return held.column < j; };
    return static_cast<std::size_t>(std::partition_point(row.begin(), row.end(), is_before) - row.begin());
  }

  std::array<std::byte, 4096> first_bytes_;  ///< Enough for a small system.
  std::pmr::monotonic_buffer_resource memory_{first_bytes_.data(), first_bytes_.size()};
  std::pmr::vector<Row> rows_{&memory_};
  std::pmr::vector<oracle::Complex> diagonal_{&memory_};
};

}  // namespace trisafe::generators
