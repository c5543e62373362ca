// M = op(A) written out by rows, with the unit diagonal and the conjugation applied.
#pragma once

#include <span>
#include <vector>

#include "oracle/problem.hpp"

namespace trisafe::oracle {

struct Term {
  std::size_t column;
  Complex value;
};

/// Whether it is zero, or of a size that a number in single precision could have.
inline bool is_moderate(Complex value) {
  const double size = std::abs(value.real()) + std::abs(value.imag());
  return size == 0 || (size >= kSingle.smallest && size <= 2 * kSingle.largest);
}

class System {
 public:
  explicit System(const Problem& problem);

  [[nodiscard]] std::size_t size() const { return pivots_.size(); }
  [[nodiscard]] std::size_t term_count() const { return terms_.size(); }
  /// Row i without its diagonal entry, zeros left out.
  [[nodiscard]] std::span<const Term> row(std::size_t i) const {
    return std::span<const Term>(terms_).subspan(starts_[i], starts_[i + 1] - starts_[i]);
  }
  [[nodiscard]] Complex pivot(std::size_t i) const { return pivots_[i]; }
  /// The rows in an order in which each refers only to earlier ones.
  [[nodiscard]] const std::vector<std::size_t>& order() const { return order_; }
  [[nodiscard]] bool is_singular() const;
  [[nodiscard]] bool is_finite() const { return is_finite_; }
  /// Whether every entry is_moderate().
  [[nodiscard]] bool is_moderate() const { return is_moderate_; }

 private:
  std::vector<Complex> pivots_;
  std::vector<std::size_t> starts_;
  std::vector<Term> terms_;
  std::vector<std::size_t> order_;
  bool is_moderate_ = true;
  bool is_finite_ = true;
};

}  // namespace trisafe::oracle
