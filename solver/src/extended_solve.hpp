// Substitution in extended range: what the default method falls back to when the vector sweep cannot be
// trusted.
#pragma once

#include "extended.hpp"
#include "system.hpp"

namespace trisafe::detail {

/// Writes the unscaled solution for finite input to `x`, or a null vector if A is singular, and says which.
template <class T>
[[gnu::flatten]] bool solve_extended(const System<T>& system, std::span<const T> b, Extended<Value<T>>* x) {
  for (std::size_t i = 0; i < system.n; ++i) x[i] = extend(Rescale(system.conjugated)(widen(b[i])));
  bool singular = false;
  for (std::size_t step = 0; step < system.n; ++step) {
    const std::size_t j = system.unknown(step);
    const Rows rows = system.off_diagonal(j);
    const T* column = system.column(j);
    Extended<Value<T>> entry = x[j];
    if (system.transposed) {
      for (std::size_t i = rows.first; i < rows.last; ++i)
        entry = minus_product(entry, widen(column[i]), x[i]);
    }
    const Extended<Value<T>> pivot = extend(system.pivot(j));
    if (pivot.is_zero()) {
      std::fill_n(x, system.n, pivot);
      singular = true;
    }
    x[j] = entry = pivot.is_zero() ? extend(widen(T{1})) : entry / pivot;
    if (!system.transposed) {
      for (std::size_t i = rows.first; i < rows.last; ++i)
        x[i] = minus_product(x[i], widen(column[i]), entry);
    }
  }
  return singular;
}

}  // namespace trisafe::detail
