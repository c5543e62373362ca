// Small systems for the solver's own tests. The checks against the oracle are in suites/tests.
#pragma once

#include <gtest/gtest.h>
#include <trisafe/trisafe.h>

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

enum class Storage { packed, full, band };

/// How a test's matrix is stored. Full and band arrays get `padding` more rows than they need.
struct Layout {
  Storage storage = Storage::packed;
  std::size_t bandwidth = SIZE_MAX;
  std::size_t padding = 0;
};

/// Both dense storages, and bands on either side of each width at which the solver changes its loop.
inline std::vector<Layout> all_layouts() {
  std::vector<Layout> layouts{{}, {.storage = Storage::full, .padding = 3}};
  for (const std::size_t bandwidth : {0, 1, 2, 3, 6, 7, 8, 11, 12, 16, 21, 40})
    layouts.push_back({Storage::band, bandwidth, bandwidth % 2});
  return layouts;
}

/// A matrix in the shortest array that holds it. Every place that is no entry of A holds a NaN.
template <class T>
struct Stored {
  std::size_t n;
  Shape shape;
  Layout layout;
  std::vector<T> entries;

  Stored(std::size_t order, Shape chosen, Layout storage) : n(order), shape(chosen), layout(storage) {
    entries.assign(n == 0 ? 0 : place(n - 1, n - 1) + 1, number<T>(NAN));
  }

  [[nodiscard]] bool upper() const { return shape.triangle == Triangle::upper; }
  [[nodiscard]] std::size_t leading() const {
    return layout.padding + (layout.storage == Storage::band ? layout.bandwidth + 1 : n);
  }
  [[nodiscard]] std::size_t first_row(std::size_t j) const {
    return upper() ? j - std::min(j, layout.bandwidth) : j;
  }
  [[nodiscard]] std::size_t last_row(std::size_t j) const {
    return upper() ? j : j + std::min(n - 1 - j, layout.bandwidth);
  }
  [[nodiscard]] std::size_t place(std::size_t i, std::size_t j) const {
    if (layout.storage == Storage::packed) return i + (upper() ? j * (j + 1) : j * (2 * n - j - 1)) / 2;
    if (layout.storage == Storage::full) return i + j * leading();
    return (upper() ? layout.bandwidth : 0) + i - j + j * leading();
  }

  /// Calls `use` with the library's view of `array`, which is laid out as `entries` is.
  template <class Use>
  auto view(std::span<const T> array, const Use& use) const {
    if (layout.storage == Storage::packed) return use(PackedMatrix<T>{array, shape.triangle, shape.diagonal});
    if (layout.storage == Storage::full)
      return use(FullMatrix<T>(array, leading(), shape.triangle, shape.diagonal));
    return use(BandMatrix<T>(array, layout.bandwidth, leading(), shape.triangle, shape.diagonal));
  }
  Result<Real<T>> solve(std::span<T> x, const Options<T>& options = {}) const {
    return view(entries, [&](const auto& a) { return trisafe::solve(a, shape.operation, x, options); });
  }
  ExponentResult solve_with_exponent(std::span<T> x, const Options<T>& options = {}) const {
    return view(entries,
                [&](const auto& a) { return trisafe::solve_with_exponent(a, shape.operation, x, options); });
  }
  Result<Real<T>> solve_classic(std::span<T> x, std::span<Real<T>> norms,
                                Norms source = Norms::compute) const {
    return view(entries,
                [&](const auto& a) { return trisafe::solve_classic(a, shape.operation, x, norms, source); });
  }
};

/// Small integers with pivots that are powers of two, so that every step of any method is exact.
template <class T>
struct ExactSystem : Stored<T> {
  std::vector<T> b, x;
  std::vector<Real<T>> norms;

  ExactSystem(std::size_t order, Shape chosen, Layout storage = {})
      : Stored<T>(order, chosen, storage), b(order), x(order), norms(order) {
    const auto small = [](std::size_t k) { return static_cast<double>(k % 7) - 3; };
    for (std::size_t i = 0; i < order; ++i) x[i] = number<T>(small(i * 3 + 1), small(i * 5));
    for (std::size_t j = 0; j < order; ++j) {
      for (std::size_t i = this->first_row(j); i <= this->last_row(j); ++i) {
        const T stored = i == j ? number<T>(2, 2) : number<T>(small(i * i + j), small(i + 3 * j));
        const bool implied = i == j && chosen.diagonal == Diagonal::unit;
        if (!implied) this->entries[this->place(i, j)] = stored;
        T a = implied ? T{1} : stored;
        if (i != j) norms[j] += std::abs(std::real(a)) + std::abs(std::imag(a));
        if (chosen.operation == Operation::conjugate_transpose) a = number<T>(std::real(a), -std::imag(a));
        chosen.operation == Operation::none ? b[i] += a * x[j] : b[j] += a * x[i];
      }
    }
  }

  [[nodiscard]] PackedMatrix<T> matrix() const {
    return {this->entries, this->shape.triangle, this->shape.diagonal};
  }
};

template <class Body>
void on_every_target(const Body& body) {
  for (int index = 0; const char* target = trisafe_runnable_target(index); ++index) {
    SCOPED_TRACE(target);
    trisafe_use_target(target);
    body();
  }
  trisafe_use_target(nullptr);
}

}  // namespace trisafe::test
