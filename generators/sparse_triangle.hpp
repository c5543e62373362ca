// A lower triangle that costs time only for the entries that have been set.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <memory>
#include <vector>

#include "oracle/problem.hpp"

namespace trisafe::generators {

class SparseTriangle {
 public:
  /// Starts again with all entries +0.
  void reset(std::size_t order) {
    const std::size_t places = place(order, 0);
    values_ = std::make_unique_for_overwrite<Parts[]>(places);
    is_set_.assign(places / 64 + 1, 0);
  }

  [[nodiscard]] oracle::Complex at(std::size_t i, std::size_t j) const {
    const std::size_t k = place(i, j);
    return (is_set_[k / 64] >> k % 64 & 1) != 0 ? oracle::Complex(values_[k][0], values_[k][1]) : 0;
  }

  void set(std::size_t i, std::size_t j, oracle::Complex value) {
    const std::size_t k = place(i, j);
    const std::uint64_t bit = std::uint64_t{1} << k % 64;
    if (oracle::is_blank(value)) {
      is_set_[k / 64] &= ~bit;
    } else {
      is_set_[k / 64] |= bit;
      values_[k] = {value.real(), value.imag()};
    }
  }

  [[nodiscard]] std::size_t count() const {
    std::size_t total = 0;
    for (const std::uint64_t word : is_set_) total += static_cast<std::size_t>(std::popcount(word));
    return total;
  }

  /// Calls `visit(j, value)` for the entries of row i that are not +0, from left to right.
  template <class Visit>
  void visit_row(std::size_t i, const Visit& visit) const {
    const std::size_t first = place(i, 0);
    for (std::size_t k = first; k <= first + i; ++k) {
      const std::uint64_t ahead = is_set_[k / 64] >> k % 64;
      k += ahead == 0 ? 63 - k % 64 : static_cast<std::size_t>(std::countr_zero(ahead));
      if (ahead != 0 && k <= first + i) visit(k - first, oracle::Complex(values_[k][0], values_[k][1]));
    }
  }

 private:
  /// Unlike std::complex, it can be left unwritten.
  using Parts = std::array<double, 2>;

  static std::size_t place(std::size_t i, std::size_t j) { return i * (i + 1) / 2 + j; }

  std::unique_ptr<Parts[]> values_;
  std::vector<std::uint64_t> is_set_;
};

}  // namespace trisafe::generators
