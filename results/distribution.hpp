// Statistics in bounded memory, which come out the same in whatever order the values arrive.
#pragma once

#include <array>
#include <map>

#include "results/record.hpp"

namespace trisafe::results {

/// Values in bins of 1/32, with the worst one exact.
class Distribution {
 public:
  /// Ignores NaN, which means not measured. +Inf, an answer that is not finite, is counted apart.
  void add(Measure value, std::uint64_t case_number);

  [[nodiscard]] std::uint64_t count() const { return count_; }
  [[nodiscard]] std::uint64_t not_finite() const { return not_finite_; }
  /// Rounded up to its bin's edge, but never above worst(). NaN if there are no values.
  [[nodiscard]] double quantile(double fraction) const;
  /// How many values lie in (low, high].
  [[nodiscard]] std::uint64_t count_between(double low, double high) const;
  [[nodiscard]] Measure worst() const { return worst_; }
  [[nodiscard]] std::uint64_t worst_case() const { return worst_case_; }

 private:
  std::map<double, std::uint64_t> bins_;
  std::uint64_t count_ = 0;
  std::uint64_t not_finite_ = 0;
  Measure worst_ = kNoMeasure;
  std::uint64_t worst_case_ = 0;
};

/// A stretch of log2 values cut into cells. What falls outside goes to bands beyond its ends, so nothing is
/// lost.
struct Axis {
  static constexpr int kCells = 48;
  static constexpr int kBelow = -1;
  static constexpr int kAbove = kCells;
  static constexpr int kNotFinite = kCells + 1;

  double low;
  double high;

  [[nodiscard]] int cell(double value) const;
};

/// The points of a scatter plot, counted by cell.
class Scatter {
 public:
  struct Cell {
    std::uint64_t count = 0;
    bool flagged = false;  ///< Some case in it breaks a documented clause.
  };

  Scatter(Axis x, Axis y) : x_(x), y_(y) {}

  /// Ignores a point that was not measured.
  void add(double x, double y, bool flagged);

  [[nodiscard]] Axis x() const { return x_; }
  [[nodiscard]] Axis y() const { return y_; }
  [[nodiscard]] const Cell& at(int column, int row) const { return cells_[place(column, row)]; }
  [[nodiscard]] std::uint64_t count() const { return count_; }

 private:
  static constexpr std::size_t kSide = Axis::kCells + 3;
  static std::size_t place(int column, int row) {
    return static_cast<std::size_t>(row + 1) * kSide + static_cast<std::size_t>(column + 1);
  }

  Axis x_;
  Axis y_;
  std::vector<Cell> cells_ = std::vector<Cell>(kSide * kSide);
  std::uint64_t count_ = 0;
};

}  // namespace trisafe::results
