// Small systems for the solver's own tests. The checks against the oracle are in suites/tests.
#pragma once

#include <gtest/gtest.h>
#include <hwy/highway.h>

#include <trisafe/trisafe.hpp>
#include <vector>

namespace trisafe::test {

using Complex = std::complex<float>;
using AllTypes = testing::Types<float, double, std::complex<float>, std::complex<double>>;

template <class T>
T number(double re, double im = 0) {
  if constexpr (std::is_floating_point_v<T>) {
    return static_cast<T>(re);
  } else {
    return {static_cast<Real<T>>(re), static_cast<Real<T>>(im)};
  }
}

struct Shape {
  Triangle triangle;
  Operation operation;
  Diagonal diagonal;
};

inline std::vector<Shape> all_shapes() {
  std::vector<Shape> shapes;
  for (const auto triangle : {Triangle::upper, Triangle::lower}) {
    for (const auto operation : {Operation::none, Operation::transpose, Operation::conjugate_transpose}) {
      for (const auto diagonal : {Diagonal::non_unit, Diagonal::unit})
        shapes.push_back({triangle, operation, diagonal});
    }
  }
  return shapes;
}

/// Small integers with pivots that are powers of two, so that every step of any method is exact.
template <class T>
struct ExactSystem {
  Shape shape;
  std::vector<T> entries, b, x;
  std::vector<Real<T>> norms;

  ExactSystem(std::size_t n, Shape chosen) : shape(chosen), b(n), x(n), norms(n) {
    const auto small = [](std::size_t k) { return static_cast<double>(k % 7) - 3; };
    for (std::size_t i = 0; i < n; ++i) x[i] = number<T>(small(i * 3 + 1), small(i * 5));
    for (std::size_t j = 0; j < n; ++j) {
      const bool upper = shape.triangle == Triangle::upper;
      for (std::size_t i = upper ? 0 : j; i < (upper ? j + 1 : n); ++i) {
        const T stored = i == j ? number<T>(2, 2) : number<T>(small(i * i + j), small(i + 3 * j));
        entries.push_back(stored);
        T a = i == j && shape.diagonal == Diagonal::unit ? T{1} : stored;
        if (i != j) norms[j] += std::abs(std::real(a)) + std::abs(std::imag(a));
        if (shape.operation == Operation::conjugate_transpose) a = number<T>(std::real(a), -std::imag(a));
        shape.operation == Operation::none ? b[i] += a * x[j] : b[j] += a * x[i];
      }
    }
  }

  [[nodiscard]] PackedMatrix<T> matrix() const { return {entries, shape.triangle, shape.diagonal}; }
};

template <class Body>
void on_every_target(const Body& body) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    body();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace trisafe::test
