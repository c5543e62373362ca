// A call of clatps_, as the fake libraries see it.
#pragma once

#include <trisafe/trisafe.h>

#include <algorithm>
#include <cfloat>
#include <complex>
#include <map>
#include <string>
#include <vector>

extern "C" [[gnu::weak]] void xerbla_(const char* name, const int* position, std::size_t length);

namespace fake {

using Complex = std::complex<float>;

struct Call {
  char uplo, trans, diag, normin;
  int n;
  Complex* ap;
  Complex* x;
  float& scale;
  float* cnorm;
  int& info;
  const char* trans_word;
  std::size_t trans_length;
  const int* n_address;

  [[nodiscard]] int entries() const { return n > 0 ? n * (n + 1) / 2 : 0; }
  [[nodiscard]] Complex& at(Complex* matrix, int i, int j) const {
    return matrix[i + (std::toupper(uplo) == 'U' ? j * (j + 1) : j * (2 * n - j - 1)) / 2];
  }

  void solve() const { solve(ap); }
  void solve(const Complex* matrix) const {
    solve_quietly(matrix);
    report("CLATPS", -info);
  }
  void solve_quietly(const Complex* matrix) const {
    info = trisafe_clatps(uplo, trans, diag, normin, n, matrix, x, &scale, cnorm);
  }
  void report(const char* name, int position) const {
    if (info < 0 && xerbla_ != nullptr) xerbla_(name, &position, 6);
  }
  /// Solves as if the entries that are `distance` or more off the diagonal, in this row or column, were zero.
  void solve_without(int line, int distance) const {
    std::vector<Complex> copy(ap, ap + entries());
    for (int k = 0; k < n; ++k) {
      const auto [low, high] = std::minmax(k, line);
      if (high - low >= distance)
        (std::toupper(uplo) == 'U' ? at(copy.data(), low, high) : at(copy.data(), high, low)) = 0;
    }
    const std::vector<Complex> b(x, x + n);
    solve();
    std::copy(b.begin(), b.end(), x);
    trisafe_clatps(uplo, trans, diag, 'Y', n, copy.data(), x, &scale, cnorm);
  }
  /// Solves, and says whether there is an answer to spoil.
  [[nodiscard]] bool solved() const {
    solve();
    return info == 0 && n > 0;
  }
  [[nodiscard]] bool scaled() const { return solved() && scale > 0 && scale < 1; }
  [[nodiscard]] Complex& pivot(Complex* matrix, int j) const { return at(matrix, j, j); }
  void multiply_x(float factor) const {
    std::transform(x, x + n, x, [&](Complex z) { return z * factor; });
  }

  /// Solves with a copy of the matrix in which each pivot has gone through `change`.
  template <class Change>
  void solve_with_pivots(const Change& change) const {
    std::vector<Complex> copy(ap, ap + entries());
    for (int j = 0; j < n; ++j) pivot(copy.data(), j) = change(pivot(copy.data(), j));
    solve(copy.data());
  }
};

inline void nudge(Complex& z, int ulps) { z *= 1 + static_cast<float>(ulps) * FLT_EPSILON; }

#define FAULT(name, body)      \
  {                            \
    name, [](Call c) { body; } \
  }

using Faults = std::map<std::string, void (*)(Call)>;

/// Those of ports and vectorised rewrites, which depend on how the routine is called or on large orders.
Faults faults_of_ports();
/// Those of a solver that works in blocks and rescales.
Faults faults_of_rescaling();

}  // namespace fake
