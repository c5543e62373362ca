#include "oracle/system.hpp"

#include <algorithm>
#include <numeric>

namespace trisafe::oracle {

System::System(const Problem& problem)
    : pivots_(problem.size(), problem.unit() ? 1.0 : 0.0),
      starts_(problem.size() + 2),
      order_(problem.size()) {
  const bool transposed = problem.transposed();
  const bool conjugated = problem.conjugated();
  const auto is_term = [](const Entry& entry) {
    // One test for both parts, since which of them is zero is hard to predict.
    return entry.row != entry.column && std::abs(entry.value.real()) + std::abs(entry.value.imag()) != 0;
  };
  const auto row_of = [&](const Entry& entry) { return transposed ? entry.column : entry.row; };
  // A counting sort. starts_[i + 1] is row i's cursor while it fills, and ends as the start of row i + 1.
  for (const Entry& entry : problem.entries) {
    if (is_term(entry)) ++starts_[row_of(entry) + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  terms_.resize(starts_.back());
  for (const Entry& entry : problem.entries) {
    const Complex value(entry.value.real(), conjugated ? -entry.value.imag() : entry.value.imag());
    if (is_term(entry)) {
      terms_[starts_[row_of(entry) + 1]++] = {transposed ? entry.row : entry.column, value};
    } else if (entry.row == entry.column && !problem.unit()) {
      pivots_[entry.row] = value;
    } else {
      continue;
    }
    if (oracle::is_moderate(value)) continue;
    is_moderate_ = false;
    is_finite_ &= oracle::is_finite(value);
  }
  std::iota(order_.begin(), order_.end(), std::size_t{0});
  if (problem.upper() != transposed) std::reverse(order_.begin(), order_.end());
}

bool System::is_singular() const { return std::find(pivots_.begin(), pivots_.end(), 0.0) != pivots_.end(); }

}  // namespace trisafe::oracle
