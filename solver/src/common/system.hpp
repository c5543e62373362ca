// A view of a triangle in any storage, with the operation applied to it, and the plain scans that both
// methods need.
#pragma once

#include <cstddef>
#include <span>

#include "common/value.hpp"

namespace trisafe::detail {

/// first, ..., last - 1: rows of A, or steps of the substitution.
struct Range {
  std::size_t first;
  std::size_t last;
};

/// A^H x = b is solved as A^T conj(x) = conj(b), so only the vector is ever conjugated.
///
/// In every storage, column j starts at origin + j stride + curvature j(j + 1)/2. A band is a full matrix
/// whose columns lie one entry closer than its leading dimension says.
template <class T>
struct System {
  const T* origin;
  std::size_t n;
  std::size_t reach;  ///< No entry lies further from the diagonal. Below n.
  std::ptrdiff_t stride;
  std::ptrdiff_t curvature;
  bool upper;
  bool unit;
  bool transposed;
  bool conjugated;
  /// Whether b is one of several right-hand sides, which bears on the scale alone.
  bool has_columns = false;
  /// Whether an infinite pivot gives a zero quotient. Otherwise it is refused like any input that is not
  /// finite.
  bool takes_infinite_pivots = false;

  [[gnu::always_inline]] System(const PackedMatrix<T>& matrix, Operation operation, std::size_t order)
      : System(matrix, operation, order, order, matrix.triangle == Triangle::upper ? 0 : order) {
    curvature = upper ? 1 : -1;
  }
  [[gnu::always_inline]] System(const FullMatrix<T>& matrix, Operation operation, std::size_t order)
      : System(matrix, operation, order, order, matrix.leading_dimension) {}
  [[gnu::always_inline]] System(const BandMatrix<T>& matrix, Operation operation, std::size_t order)
      : System(matrix, operation, order, matrix.bandwidth, matrix.leading_dimension - 1) {
    if (upper && n > 0) origin += matrix.bandwidth;
  }

  [[nodiscard]] bool packed() const { return curvature != 0; }

  /// column(j)[i] is A(i, j) for every i in the triangle and within reach.
  [[nodiscard]] const T* column(std::size_t j) const {
    return origin + (static_cast<std::ptrdiff_t>(j) * stride +
                     curvature * static_cast<std::ptrdiff_t>(j * (j + 1) / 2));
  }
  /// column(j) - column(j - 1).
  [[nodiscard]] std::ptrdiff_t gap_before(std::size_t j) const {
    return stride + curvature * static_cast<std::ptrdiff_t>(j);
  }
  [[nodiscard]] Range off_diagonal(std::size_t j) const {
    return upper ? Range{j - std::min(j, reach), j} : Range{j + 1, std::min(n, j + 1 + reach)};
  }
  [[nodiscard]] Value<T> pivot(std::size_t j) const { return widen(unit ? T{1} : column(j)[j]); }
  /// For a pivot that is not finite.
  [[nodiscard]] bool gives_zero(Value<T> pivot) const {
    return takes_infinite_pivots && magnitude(pivot) == kInfinity;
  }
  /// The factor of unknown j in equation i.
  [[nodiscard]] Value<T> coefficient(std::size_t i, std::size_t j) const {
    return widen(transposed ? column(i)[j] : column(j)[i]);
  }

  [[nodiscard]] bool forward() const { return upper == transposed; }
  /// The unknown that substitution finds at this step.
  [[nodiscard]] std::size_t unknown(std::size_t step) const { return forward() ? step : n - 1 - step; }
  /// The unknowns of these steps.
  [[nodiscard]] Range unknowns(Range steps) const {
    return forward() ? steps : Range{n - steps.last, n - steps.first};
  }
  /// The first step whose unknown appears in this step's equation.
  [[nodiscard]] std::size_t first_in_reach(std::size_t step) const { return step - std::min(step, reach); }

 private:
  template <class Matrix>
  [[gnu::always_inline]] System(const Matrix& matrix, Operation operation, std::size_t order,
                                std::size_t bandwidth, std::size_t gap)
      : origin(matrix.entries.data()),
        n(order),
        reach(order == 0 ? 0 : std::min(bandwidth, order - 1)),
        stride(static_cast<std::ptrdiff_t>(order > 1 ? gap : 0)),
        curvature(0),
        upper(matrix.triangle == Triangle::upper),
        unit(matrix.diagonal == Diagonal::unit),
        transposed(operation != Operation::none),
        conjugated(operation == Operation::conjugate_transpose) {}
};

/// The same system, for a loop in which the compiler is to know its direction.
template <class T>
[[gnu::always_inline]] inline System<T> with_known_direction(System<T> system, bool transposed,
                                                             bool forward) {
  system.transposed = transposed;
  system.upper = forward == transposed;
  return system;
}

/// The sum of |Re| + |Im|, which is +Inf if it overflows.
template <class T>
[[gnu::always_inline]] inline double norm_of(const T* column, Range rows) {
  double sum = 0;
  for (std::size_t i = rows.first; i < rows.last; ++i) sum += magnitude(widen(column[i]));
  return sum;
}

template <class T>
void compute_column_norms(const System<T>& system, Real<T>* norms) {
  for (std::size_t j = 0; j < system.n; ++j)
    norms[j] = static_cast<Real<T>>(norm_of(system.column(j), system.off_diagonal(j)));
}

/// For a matrix that has one.
template <class T>
[[gnu::always_inline]] inline std::size_t first_zero_pivot(const System<T>& system) {
  std::size_t j = 0;
  for (const T* pivot = system.column(0); *pivot != T{};) pivot += system.gap_before(++j) + 1;
  return j;
}

template <class T>
bool are_finite(const T* entries, Range rows) {
  return std::all_of(entries + rows.first, entries + rows.last,
                     [](const T& a) { return is_finite(widen(a)); });
}

/// But for infinite pivots, if it takes them.
template <class T>
bool is_finite(const System<T>& system) {
  for (std::size_t j = 0; j < system.n; ++j) {
    if (!is_finite(system.pivot(j)) && !system.gives_zero(system.pivot(j))) return false;
    if (!are_finite(system.column(j), system.off_diagonal(j))) return false;
  }
  return true;
}

}  // namespace trisafe::detail
