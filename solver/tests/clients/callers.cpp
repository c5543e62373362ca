// Runs LAPACK's callers of xLATRS, xLATBS and xLATPS, and prints one line for each call: its name, and in
// bits how far its result is from the truth. Up to about 5 is normal; a result that is not finite gets 9999.
#include <cstdio>

#include "lapack.hpp"

namespace trisafe::clients {
namespace {

template <class T>
class Callers {
 public:
  void run() {
    for (const std::string& kind : kKinds) {
      for (const int n : {7, 40}) {
        for (int level = 1; level <= 6; ++level) {
          name_ = kind + ":" + std::to_string(n) + ":" + std::to_string(level);
          estimate_dense(triangle<T>(kind, n, n, level / 6.0));
          for (const int bandwidth : {1, 12})
            estimate_band(triangle<T>(kind, n, bandwidth, level / 6.0), bandwidth);
          if (level % 3 == 0) find_eigenvectors(triangle<T>(kind, n, n, level / 6.0));
        }
      }
    }
    for (int level = 1; level <= 100; ++level) {
      for (const char* trans : {"N", "C"}) {
        name_ = std::string("growing:") + trans + ":" + std::to_string(level);
        solve_blocked(triangle<T>("growing", 100, 100, level / 100.0), trans);
      }
    }
  }

 private:
  using R = Real<T>;
  using Limits = std::numeric_limits<R>;

  template <class... Pointers>
  void call(const std::string& routine, const Pointers*... pointers) {
    if (lapack<T>(routine, pointers...) < 0) std::abort();
  }

  void report(const std::string& what, long double ratio) const {
    const long double bits = std::max(0.0L, std::log2(ratio));
    std::printf("%c%s:%s %.2Lf\n", kLetter<T>, what.c_str(), name_.c_str(),
                std::isfinite(ratio) ? bits : 9999);
  }

  /// `pointers` are the arguments before RCOND. An estimator may answer 0 where the inverse's norm, or the
  /// condition number, comes within a significand's length of overflow.
  template <class... Pointers>
  void estimate(const std::string& routine, long double norm, long double inverse_norm,
                const Pointers*... pointers) {
    if (inverse_norm < Limits::min()) return;  // No RCOND could be right for the ANORM given.
    R rcond = -1;
    call(routine, pointers..., &rcond, work_.data(), real_work_.data());
    const long double least = std::max(1.0L, 1 / norm) * Limits::min() / Limits::epsilon();
    const long double right = std::max(least, 1 / norm / inverse_norm);
    const long double got = std::isnan(rcond) ? rcond : std::max<long double>(least, rcond);
    report(routine + band_, std::max(got / right, right / got));
  }

  /// The norms of the inverses of u, and of u^H u.
  static std::pair<long double, long double> inverse_norms(const Matrix<T>& u) {
    Matrix<Exact> x{u.n};
    for (int j = 0; j < u.n; ++j) x(j, j) = 1;
    Matrix<Exact> y = x;
    solve_exactly(u, false, x);
    solve_exactly(u, true, y);
    solve_exactly(u, false, y);
    return {one_norm(x), one_norm(y)};
  }

  // The triangle serves as it is, as an LU factorisation with L = I, and as a Cholesky factor.
  void estimate_dense(const Matrix<T>& u) {
    const auto [inverse, squared] = inverse_norms(u);
    const T* const a = u.entries.data();
    const std::vector<T> packed = packed_of(u);
    const R one = 1;
    band_ = "";
    estimate("trcon", one_norm(u), inverse, "1", "U", "N", &u.n, a, &u.n);
    estimate("tpcon", one_norm(u), inverse, "1", "U", "N", &u.n, packed.data());
    estimate("gecon", 1, inverse, "1", &u.n, a, &u.n, &one);
    estimate("pocon", 1, squared, "U", &u.n, a, &u.n, &one);
    estimate("ppcon", 1, squared, "U", &u.n, packed.data(), &one);
  }

  void estimate_band(const Matrix<T>& u, int kd) {
    const int n = u.n;
    const int leading = kd + 2;
    const int kl = 1;
    const int ku = kd - 1;
    // xGBCON gets an L with -1 below the diagonal, which it applies to x before it looks at the scale.
    std::vector<T> upper(static_cast<std::size_t>(leading) * n, T{-1});
    std::vector<T> lower = upper;
    std::vector<int> pivots(n);
    Matrix<Exact> inverse_of_lu{n};
    for (int j = 0; j < n; ++j) {
      pivots[j] = j + 1;
      for (int i = j; i < n; ++i) inverse_of_lu(i, j) = 1;
      for (int i = std::max(0, j - kd); i <= j; ++i) {
        upper[kd + i - j + j * leading] = rounded<T>(u.at(i, j));
        lower[j - i + i * leading] = rounded<T>(std::conj(u.at(i, j)));
      }
    }
    solve_exactly(u, false, inverse_of_lu);
    const auto [inverse, squared] = inverse_norms(u);
    const R one = 1;
    band_ = "/" + std::to_string(kd);
    estimate("tbcon", one_norm(u), inverse, "1", "U", "N", &n, &kd, upper.data(), &leading);
    estimate("gbcon", 1, one_norm(inverse_of_lu), "1", &n, &kl, &ku, upper.data(), &leading, pivots.data(),
             &one);
    estimate("pbcon", 1, squared, "U", &n, &kd, upper.data(), &leading, &one);
    band_ += "L";
    estimate("pbcon", 1, squared, "L", &n, &kd, lower.data(), &leading, &one);
  }

  /// ||scale b - (op(t) - shift) x|| in units of n u (||t|| ||x|| + scale ||b||), for b all ones.
  static long double residual(const Matrix<T>& t, bool adjoint, Exact shift, const T* x, long double scale) {
    long double sum = 0;
    long double size = 0;
    for (int i = 0; i < t.n; ++i) {
      Exact row = scale + shift * Exact(x[i]);
      for (int j = 0; j < t.n; ++j) row -= (adjoint ? std::conj(t.at(j, i)) : t.at(i, j)) * Exact(x[j]);
      sum += std::abs(row);
      size += std::abs(Exact(x[i]));
    }
    return sum / (t.n * Limits::epsilon() * (one_norm(t) * size + scale * t.n));
  }

  void report_vectors(const std::string& routine, const Matrix<T>& t, Matrix<T>& left, Matrix<T>& right) {
    long double worst = 0;
    for (int j = 0; j < t.n; j += 3) {
      for (const long double one :
           {residual(t, true, t.at(j, j), &left(0, j), 0), residual(t, false, t.at(j, j), &right(0, j), 0)})
        worst = std::isnan(one) ? HUGE_VALL : std::max(worst, one);
    }
    report(routine, worst);
  }

  void find_eigenvectors(Matrix<T> t) {
    const int n = t.n;
    std::vector<int> select(n, 1);
    std::vector<int> failures(n);
    std::vector<T> values(n);
    const std::vector<R> imaginary(n);
    for (int j = 0; j < n; ++j) values[j] = t(j, j);
    Matrix<T> left{n};
    Matrix<T> right{n};
    int found = 0;
    if constexpr (kIsComplex<T>) {
      call("hsein", "B", "N", "N", select.data(), &n, &t(0, 0), &n, values.data(), &left(0, 0), &n,
           &right(0, 0), &n, &n, &found, work_.data(), real_work_.data(), failures.data(), failures.data());
    } else {
      call("hsein", "B", "N", "N", select.data(), &n, &t(0, 0), &n, values.data(), imaginary.data(),
           &left(0, 0), &n, &right(0, 0), &n, &n, &found, work_.data(), failures.data(), failures.data());
    }
    report_vectors("hsein", t, left, right);

    // The real xTREVC3 has a solver of its own. The vectors are transformed back by a multiple of I.
    for (const int exponent : {0, 4, 20}) {
      if (!kIsComplex<T>) break;
      for (const int room : {2 * n, kWork}) {
        left = Matrix<T>{n};
        for (int j = 0; j < n; ++j) left(j, j) = std::ldexp(R{1}, exponent);
        right = left;
        call("trevc3", "B", "B", select.data(), &n, &t(0, 0), &n, &left(0, 0), &n, &right(0, 0), &n, &n,
             &found, work_.data(), &room, real_work_.data(), &n);
        report_vectors("trevc3*2^" + std::to_string(exponent) + (room == kWork ? "/blocked" : ""), t, left,
                       right);
      }
    }
  }

  void solve_blocked(const Matrix<T>& u, const char* trans) {
    const int columns = 2;
    std::vector<T> x(static_cast<std::size_t>(columns) * u.n, T{1});
    std::vector<R> norms(u.n);
    R scales[columns];
    call("latrs3", "U", trans, "N", "N", &u.n, &columns, u.entries.data(), &u.n, x.data(), &u.n, scales,
         norms.data(), real_work_.data(), &kWork);
    report("latrs3", residual(u, *trans == 'C', 0, x.data(), scales[0]));
    report("latrs3-scale-lost", scales[0] == 0 ? 0x1p100 : 1);
  }

  static constexpr int kWork = 20000;
  std::vector<T> work_ = std::vector<T>(kWork);
  std::vector<R> real_work_ = std::vector<R>(kWork);  ///< Also the real routines' IWORK.
  std::string name_;
  std::string band_;
};

}  // namespace
}  // namespace trisafe::clients

int main() {
  if (!trisafe::clients::open_lapack()) return 2;
  trisafe::clients::Callers<float>().run();
  trisafe::clients::Callers<double>().run();
  trisafe::clients::Callers<std::complex<float>>().run();
  trisafe::clients::Callers<std::complex<double>>().run();
}
