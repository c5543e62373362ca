#include "oracle/infinite_pivots.hpp"

namespace trisafe::oracle {

std::vector<std::size_t> lone_infinite_pivots(const System& system, std::span<const Complex> b) {
  std::vector<std::size_t> rows;
  for (std::size_t i = 0; i < system.size(); ++i) {
    const Complex pivot = system.pivot(i);
    const std::span<const Term> terms = system.row(i);
    if (std::isnan(pivot.real()) || std::isnan(pivot.imag()) || !is_finite(b[i]) ||
        !std::all_of(terms.begin(), terms.end(), [](const Term& term) { return is_finite(term.value); }))
      return {};
    if (!is_finite(pivot)) rows.push_back(i);
  }
  return rows;
}

}  // namespace trisafe::oracle
