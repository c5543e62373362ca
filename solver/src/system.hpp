// A packed triangle together with the operation applied to it, and the plain scans that both methods need.
#pragma once

#include <cstddef>
#include <span>

#include "value.hpp"

namespace trisafe::detail {

/// The rows first, ..., last - 1.
struct Rows {
  std::size_t first;
  std::size_t last;
};

/// A^H x = b is solved as A^T conj(x) = conj(b), so only the vector is ever conjugated.
template <class T>
struct System {
  const T* entries;
  std::size_t n;
  bool upper;
  bool unit;
  bool transposed;
  bool conjugated;

  System(const PackedMatrix<T>& matrix, Operation operation, std::size_t order)
      : entries(matrix.entries.data()),
        n(order),
        upper(matrix.triangle == Triangle::upper),
        unit(matrix.diagonal == Diagonal::unit),
        transposed(operation != Operation::none),
        conjugated(operation == Operation::conjugate_transpose) {}

  /// column(j)[i] is A(i, j) for every i in the triangle.
  [[nodiscard]] const T* column(std::size_t j) const {
    return entries + (upper ? j * (j + 1) : j * (2 * n - j - 1)) / 2;
  }
  /// Given column(j), the column of the next step's unknown.
  [[nodiscard]] const T* next_column(const T* current, std::size_t j) const {
    return forward() ? current + (upper ? j + 1 : n - j - 1) : current - (upper ? j : n - j);
  }
  [[nodiscard]] Rows off_diagonal(std::size_t j) const { return upper ? Rows{0, j} : Rows{j + 1, n}; }
  [[nodiscard]] Value<T> pivot(std::size_t j) const { return widen(unit ? T{1} : column(j)[j]); }

  [[nodiscard]] bool forward() const { return upper == transposed; }
  /// The unknown that substitution finds at this step.
  [[nodiscard]] std::size_t unknown(std::size_t step) const { return forward() ? step : n - 1 - step; }
};

/// Whether `available` entries hold a packed triangle of order n.
inline bool holds_triangle(std::size_t available, std::size_t n) {
  std::size_t twice = 0;
  return !__builtin_mul_overflow(n, n + 1, &twice) && twice / 2 <= available;
}

template <class T>
bool all_finite(const System<T>& system, std::span<const T> b) {
  for (std::size_t j = 0; j < system.n; ++j) {
    if (!is_finite(widen(b[j])) || !is_finite(system.pivot(j))) return false;
    const Rows rows = system.off_diagonal(j);
    const T* column = system.column(j);
    for (std::size_t i = rows.first; i < rows.last; ++i) {
      if (!is_finite(widen(column[i]))) return false;
    }
  }
  return true;
}

/// Sums of |Re| + |Im|; a sum that overflows is +Inf.
template <class T>
void compute_column_norms(const System<T>& system, Real<T>* norms) {
  for (std::size_t j = 0; j < system.n; ++j) {
    const Rows rows = system.off_diagonal(j);
    const T* column = system.column(j);
    double sum = 0;
    for (std::size_t i = rows.first; i < rows.last; ++i) sum += magnitude(widen(column[i]));
    norms[j] = static_cast<Real<T>>(sum);
  }
}

template <class T>
std::size_t first_zero_pivot(const System<T>& system) {
  std::size_t j = 0;
  while (j < system.n && larger_part(system.pivot(j)) != 0) ++j;
  return j;
}

}  // namespace trisafe::detail
