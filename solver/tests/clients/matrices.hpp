// Ordinary and extreme triangles for LAPACK's callers, and the long-double arithmetic that judges them.
#pragma once

#include <algorithm>
#include <complex>
#include <limits>
#include <random>
#include <string>
#include <utility>
#include <vector>

namespace trisafe::clients {

using Exact = std::complex<long double>;

template <class T>
using Real = decltype(std::real(T{}));
template <class T>
inline constexpr bool kIsComplex = !std::is_same_v<T, Real<T>>;

template <class T>
T rounded(Exact value) {
  if constexpr (kIsComplex<T>) {
    return static_cast<T>(value);
  } else {
    return static_cast<T>(value.real());
  }
}

/// Square, column by column.
template <class T>
struct Matrix {
  int n;
  std::vector<T> entries = std::vector<T>(static_cast<std::size_t>(n) * n);

  T& operator()(int i, int j) { return entries[i + static_cast<std::size_t>(j) * n]; }
  [[nodiscard]] Exact at(int i, int j) const { return entries[i + static_cast<std::size_t>(j) * n]; }
};

template <class T>
long double one_norm(const Matrix<T>& a) {
  long double largest = 0;
  for (int j = 0; j < a.n; ++j) {
    long double sum = 0;
    for (int i = 0; i < a.n; ++i) sum += std::abs(a.at(i, j));
    largest = std::max(largest, sum);
  }
  return largest;
}

inline bool is_finite(Exact value) { return std::isfinite(value.real()) && std::isfinite(value.imag()); }

template <class T>
bool is_finite(const Matrix<T>& a) {
  return std::all_of(a.entries.begin(), a.entries.end(), [](T value) { return is_finite(Exact(value)); });
}

/// By Gauss-Jordan elimination with partial pivoting. All infinite for a singular matrix.
template <class T>
Matrix<Exact> inverse_of(const Matrix<T>& given) {
  const int n = given.n;
  Matrix<Exact> a{n, {given.entries.begin(), given.entries.end()}};
  Matrix<Exact> x{n};
  for (int j = 0; j < n; ++j) x(j, j) = 1;
  for (int j = 0; j < n; ++j) {
    int best = j;
    for (int i = j; i < n; ++i) best = std::abs(a(i, j)) > std::abs(a(best, j)) ? i : best;
    const Exact pivot = a(best, j);
    if (pivot == 0.0L) return {n, std::vector<Exact>(x.entries.size(), HUGE_VALL)};
    for (Matrix<Exact>* side : {&a, &x}) {
      for (int k = 0; k < n; ++k) (*side)(j, k) = std::exchange((*side)(best, k), (*side)(j, k)) / pivot;
    }
    for (int i = 0; i < n; ++i) {
      const Exact factor = i == j ? 0 : a(i, j);
      for (Matrix<Exact>* side : {&a, &x}) {
        for (int k = 0; k < n; ++k) (*side)(i, k) -= factor * (*side)(j, k);
      }
    }
  }
  return x;
}

/// Replaces each column of x by its solution with the upper triangle u, or with its conjugate transpose.
template <class T>
void solve_exactly(const Matrix<T>& u, bool adjoint, Matrix<Exact>& x) {
  for (int column = 0; column < u.n; ++column) {
    for (int step = 0; step < u.n; ++step) {
      const int i = adjoint ? step : u.n - 1 - step;
      for (int j = adjoint ? 0 : i + 1; j < (adjoint ? i : u.n); ++j)
        x(i, column) -= (adjoint ? std::conj(u.at(j, i)) : u.at(i, j)) * x(j, column);
      x(i, column) /= adjoint ? std::conj(u.at(i, i)) : u.at(i, i);
    }
  }
}

/// The upper triangle.
template <class T>
std::vector<T> packed_of(const Matrix<T>& a) {
  std::vector<T> packed;
  for (int j = 0; j < a.n; ++j) packed.insert(packed.end(), &a.entries[j * a.n], &a.entries[j * a.n + j] + 1);
  return packed;
}

inline const std::vector<std::string> kKinds{"ordinary", "random", "ones", "growing",
                                             "graded",   "tiny",   "huge", "laplacian"};

/// An upper triangle with a real, positive diagonal. `severity` runs from 0 to 1, where the inverse of a
/// growing matrix is far beyond the range of T.
template <class T>
Matrix<T> triangle(const std::string& kind, int n, int bandwidth, double severity) {
  std::mt19937 random(static_cast<unsigned>(n + 1000 * severity));
  const auto uniform = [&] { return static_cast<long double>(random() % 2001) / 1000 - 1; };
  const long double bits = severity * std::numeric_limits<Real<T>>::max_exponent;
  Matrix<T> u{n};
  for (int j = 0; j < n; ++j) {
    for (int i = std::max(0, j - bandwidth); i <= j; ++i) {
      Exact value{uniform(), kIsComplex<T> ? uniform() : 0};
      if (i == j) value = kind == "random" ? std::abs(value) + 0.01L : 3 + value.real();
      if (kind == "ones") value = 1;
      if (kind == "growing" && i + 1 == j) value = -3 * std::exp2(2.5L * bits / n);
      if (kind == "graded") value *= std::exp2(bits * (0.5L - static_cast<long double>(j) / n));
      if (kind == "tiny" || kind == "huge") value *= std::exp2((kind == "tiny" ? -0.93L : 0.93L) * bits);
      if (kind == "laplacian")
        value = i == j ? std::sqrt((j + 2.0L) / (j + 1)) : i + 1 == j ? -std::sqrt(j / (j + 1.0L)) : 0;
      u(i, j) = rounded<T>(value);
    }
  }
  return u;
}

}  // namespace trisafe::clients
