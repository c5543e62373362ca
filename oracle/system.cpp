#include "oracle/system.hpp"

#include <algorithm>
#include <numeric>

namespace trisafe::oracle {

System::System(const Problem& problem)
    : pivots_(problem.size(), problem.unit() ? 1.0 : 0.0),
      starts_(problem.size() + 2),
      order_(problem.size()) {
  const bool transposed = problem.transposed();
  const auto is_term = [](const Entry& entry) { return entry.row != entry.column && entry.value != 0.0; };
  // A counting sort. starts_[i + 1] is row i's cursor while it fills, and ends as the start of row i + 1.
  for (const Entry& entry : problem.entries) {
    if (is_term(entry)) ++starts_[(transposed ? entry.column : entry.row) + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  terms_.resize(starts_.back());
  for (const Entry& entry : problem.entries) {
    const Complex value = problem.conjugated() ? std::conj(entry.value) : entry.value;
    if (is_term(entry)) {
      terms_[starts_[(transposed ? entry.column : entry.row) + 1]++] = {transposed ? entry.row : entry.column,
                                                                        value};
    } else if (entry.row == entry.column && !problem.unit()) {
      pivots_[entry.row] = value;
    }
  }
  std::iota(order_.begin(), order_.end(), std::size_t{0});
  if (problem.upper() != transposed) std::reverse(order_.begin(), order_.end());
}

bool System::is_singular() const { return std::find(pivots_.begin(), pivots_.end(), 0.0) != pivots_.end(); }

bool System::is_finite() const {
  return std::all_of(pivots_.begin(), pivots_.end(), oracle::is_finite) &&
         std::all_of(terms_.begin(), terms_.end(),
                     [](const Term& term) { return oracle::is_finite(term.value); });
}

}  // namespace trisafe::oracle
