// CNORM: which values a caller may give, and whether a returned one is a norm by modulus.
#pragma once

#include <span>
#include <vector>

#include "oracle/problem.hpp"
#include "oracle/verdicts.hpp"

namespace trisafe::oracle {

/// The off-diagonal entries of A, column by column. The problem's entries must outlast it.
class Columns {
 public:
  explicit Columns(const Problem& problem);
  [[nodiscard]] std::span<const Entry> operator[](std::size_t j) const { return columns_[j]; }

 private:
  std::vector<std::span<const Entry>> columns_;
};

// All below need a finite matrix. A norm that overflows is +Inf.

/// Each column's sum of |z|, rounded up. Legal for any TRANS.
std::vector<double> ordinary_norms(const Problem& problem);

/// The smallest that the manual allows: the largest modulus for TRANS = 'N', else the sum of moduli.
std::vector<double> least_norms(const Problem& problem);

/// Whether the problem's own CNORM is at least least_norms().
bool given_norms_are_legal(const Problem& problem, const Columns& columns);

struct NormTolerance {
  double relative;
  double absolute;
};

/// What any sum of a column keeps: 2(n + 2)u, and eta.
inline NormTolerance rounding_tolerance(const Problem& problem) {
  const Format& format = problem.routine.format();
  return {2 * (static_cast<double>(problem.size()) + 2) * format.unit_roundoff, format.smallest};
}

/// Beyond this a norm is plainly wrong. A routine may scale A by as little as u/8, and each entry then loses
/// up to 8 eta / u, which is 16 times the smallest normal number.
inline NormTolerance plain_tolerance(const Problem& problem) {
  return {0x1p-8 + rounding_tolerance(problem).relative,
          16 * static_cast<double>(problem.size()) / problem.routine.format().ceiling};
}

/// Whether a finite `returned` is the sum of moduli over `column`.
Verdict matches_modulus_norm(NormTolerance tolerance, std::span<const Entry> column, double returned);

}  // namespace trisafe::oracle
