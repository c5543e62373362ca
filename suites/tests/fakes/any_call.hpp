// A call of any of the twelve routines, as a fake library sees it.
#pragma once

#include <trisafe/trisafe.h>

#include <algorithm>
#include <cctype>
#include <complex>
#include <cstdint>
#include <cstring>
#include <functional>
#include <map>
#include <string>
#include <vector>

extern "C" [[gnu::weak]] void xerbla_(const char* name, const int* position, std::size_t length);

namespace fake {

struct AnyCall {
  using Value = std::complex<double>;

  const char* name;  ///< In capitals.
  char uplo, trans, diag, normin;
  std::int64_t n, kd, ld;
  const void* a;
  void *x, *scale, *cnorm;
  int* info;

  [[nodiscard]] bool is_double() const { return name[0] == 'D' || name[0] == 'Z'; }
  [[nodiscard]] std::int64_t parts() const { return name[0] == 'C' || name[0] == 'Z' ? 2 : 1; }
  [[nodiscard]] std::int64_t scalar_bytes() const { return parts() * (is_double() ? 8 : 4); }
  [[nodiscard]] std::size_t x_bytes() const {
    return static_cast<std::size_t>(std::max<std::int64_t>(n, 0) * scalar_bytes());
  }
  [[nodiscard]] bool upper() const { return std::toupper(uplo) == 'U'; }
  [[nodiscard]] bool transposed() const { return std::toupper(trans) != 'N'; }
  [[nodiscard]] bool unit() const { return std::toupper(diag) == 'U'; }
  [[nodiscard]] std::int64_t reach() const { return name[4] == 'B' ? std::min(kd, n - 1) : n - 1; }

  [[nodiscard]] double real_at(const void* array, std::int64_t k) const {
    return is_double() ? static_cast<const double*>(array)[k] : static_cast<const float*>(array)[k];
  }
  void set_real(void* array, std::int64_t k, double value) const {
    if (is_double()) static_cast<double*>(array)[k] = value;
    if (!is_double()) static_cast<float*>(array)[k] = static_cast<float>(value);
  }
  [[nodiscard]] Value at(const void* array, std::int64_t k) const {
    return {real_at(array, parts() * k), parts() == 2 ? real_at(array, 2 * k + 1) : 0};
  }
  void set_x(std::int64_t k, Value value) const {
    set_real(x, parts() * k, value.real());
    if (parts() == 2) set_real(x, 2 * k + 1, value.imag());
  }

  /// The unknown that a step of the solve finds.
  [[nodiscard]] std::int64_t unknown(std::int64_t step) const {
    return upper() == transposed() ? step : n - 1 - step;
  }
  [[nodiscard]] std::int64_t place(std::int64_t row, std::int64_t column) const {
    if (name[4] == 'P') return row + column * (upper() ? column + 1 : 2 * n - column - 1) / 2;
    return column * ld + row + (name[4] == 'B' ? (upper() ? kd : 0) - column : 0);
  }
  /// The factor of step j's unknown in step i's equation.
  [[nodiscard]] Value factor(std::int64_t i, std::int64_t j) const {
    if (i == j && unit()) return 1;
    const Value value = at(a, transposed() ? place(unknown(j), unknown(i)) : place(unknown(i), unknown(j)));
    return std::toupper(trans) == 'C' ? std::conj(value) : value;
  }

  void solve() const {
    const auto with = [&]<class Entry, class Real>(
                          int (*packed)(char, char, char, char, int64_t, const Entry*, Entry*, Real*, Real*),
                          auto full, auto band) {
      const auto* const matrix = static_cast<const Entry*>(a);
      auto* const vector = static_cast<Entry*>(x);
      auto* const s = static_cast<Real*>(scale);
      auto* const norms = static_cast<Real*>(cnorm);
      if (name[4] == 'P') return packed(uplo, trans, diag, normin, n, matrix, vector, s, norms);
      if (name[4] == 'R') return full(uplo, trans, diag, normin, n, matrix, ld, vector, s, norms);
      return band(uplo, trans, diag, normin, n, kd, matrix, ld, vector, s, norms);
    };
    *info = name[0] == 'S'   ? with(trisafe_slatps, trisafe_slatrs, trisafe_slatbs)
            : name[0] == 'D' ? with(trisafe_dlatps, trisafe_dlatrs, trisafe_dlatbs)
            : name[0] == 'C' ? with(trisafe_clatps, trisafe_clatrs, trisafe_clatbs)
                             : with(trisafe_zlatps, trisafe_zlatrs, trisafe_zlatbs);
    if (*info < 0) refuse(-*info);
  }
  void refuse(int position) const {
    *info = -position;
    if (xerbla_ != nullptr) xerbla_(name, &position, 6);
  }
  /// Solves, and says whether there is an answer to spoil.
  [[nodiscard]] bool solved() const {
    solve();
    return *info == 0 && n > 0;
  }

  /// If `applies`, solves as if step i's equation lacked step `lost(i)`'s unknown; one out of reach loses
  /// nothing. Only a call that needs no scaling goes wrong.
  void solve_losing(bool applies, const std::function<std::int64_t(std::int64_t)>& lost) const {
    if (!applies || n < 1) return solve();
    std::vector<char> b(static_cast<char*>(x), static_cast<char*>(x) + x_bytes());
    if (!solved() || real_at(scale, 0) != 1) return;
    // x is then right for a b that has the lost terms added. They are taken from the right x, which will do.
    AnyCall again = *this;
    again.x = b.data();
    bool differs = false;
    for (std::int64_t i = 0; i < n; ++i) {
      const std::int64_t j = lost(i);
      if (j < 0 || j >= i || i - j > reach() || factor(i, j) == 0.0) continue;
      again.set_x(unknown(i), at(again.x, unknown(i)) + factor(i, j) * at(x, unknown(j)));
      differs = true;
    }
    if (!differs) return;
    again.solve();
    std::memcpy(x, b.data(), b.size());
  }
  void solve_negated_if(bool applies) const {
    if (!solved() || !applies) return;
    for (std::int64_t k = 0; k < n; ++k) set_x(k, -at(x, k));
  }
};

using FaultsOfAnyCall = std::map<std::string, void (*)(AnyCall)>;
FaultsOfAnyCall faults_at_edges();

}  // namespace fake

#define FAULT(name, body)         \
  {                               \
    name, [](AnyCall c) { body; } \
  }
