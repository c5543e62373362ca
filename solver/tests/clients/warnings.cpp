// Runs LAPACK's expert drivers, estimators and eigenvector routines on small matrices that overflow on the
// way, or hold infinities and NaNs. Each call prints its name, how it warned (2 plainly, 1 by a NaN, 0 not at
// all), and whether its result is right (1), or needed a warning (0), or is spoilt by the driver's own
// complex division (2).
#include <cstdio>

#include "lapack.hpp"

namespace trisafe::clients {
namespace {

template <class T>
class Warnings {
 public:
  void run(int count) {
    for (int index = 0; index < count; ++index) {
      index_ = index;
      Matrix<T> a = draw();
      solve_general(a);
      for (int j = 0; j < a.n; ++j) {
        for (int i = j + 1; i < a.n; ++i) a(i, j) = 0;
      }
      estimate(a);
      find_eigenvectors(a);
      for (int j = 0; j < a.n; ++j) {
        a(j, j) = std::abs(std::real(a(j, j)));
        for (int i = j + 1; i < a.n; ++i) a(i, j) = rounded<T>(std::conj(a.at(j, i)));
      }
      solve_definite(a);
    }
  }

 private:
  using R = Real<T>;
  using Limits = std::numeric_limits<R>;

  /// Entries near 1, near the overflow threshold, or of every size. One matrix in two has some that are not
  /// finite.
  Matrix<T> draw() {
    const unsigned kind = random_() % 6;
    const auto part = [&]() -> R {
      const R sign = random_() % 2 == 0 ? 1 : -1;
      const R sizes[] = {1,
                         Limits::max() / 2,
                         Limits::max() / 8,
                         std::sqrt(Limits::max()),
                         Limits::min(),
                         Limits::denorm_min()};
      const R size = sizes[kind / 2 == 0 ? 0 : kind / 2 == 1 ? 1 + random_() % 2 : random_() % 6];
      return random_() % 5 == 0 ? 0 : sign * size * (1 + static_cast<R>(random_() % 16) / 16);
    };
    const auto entry = [&](R re) { return rounded<T>({re, random_() % 2 == 0 ? 0 : part()}); };
    Matrix<T> a{1 + static_cast<int>(random_() % 5)};
    for (T& value : a.entries) value = entry(part());
    // Wilkinson's matrix, whose norm is finite while the last entries of its U overflow.
    for (int j = 0, size = random_() % 8 == 0 ? a.n + 1 + static_cast<int>(random_() % 4) : 0;
         size > 0 && j < a.n; ++j) {
      for (int i = 0; i < a.n; ++i)
        a(i, j) = Limits::max() / size * (i == j || j == a.n - 1 ? 1 : i > j ? -1 : 0);
    }
    for (unsigned left = kind % 2 * (1 + random_() % 2); left > 0; --left) {
      const R odd[] = {Limits::infinity(), -Limits::infinity(), Limits::quiet_NaN()};
      const T value = entry(odd[random_() % 3]);
      a.entries[random_() % a.entries.size()] = value;
    }
    return a;
  }

  void report(const std::string& routine, int warning, int right) const {
    std::printf("%c%s:%d %d %d\n", kLetter<T>, routine.c_str(), index_, warning, right);
  }
  /// The drivers warn below the unit roundoff.
  static int warning_of(R rcond) { return std::isnan(rcond) ? 1 : rcond < Limits::epsilon() / 2 ? 2 : 0; }

  /// An estimate may be a few times too high. Not for a matrix that is not finite.
  static bool is_well_conditioned(const Matrix<T>& a) {
    return one_norm(a) * one_norm(inverse_of(a)) < 8 / Limits::epsilon() && is_finite(a);
  }

  /// Whether (a - shift) x = scale b, up to rounding and underflow, for b all ones.
  static bool solves(const Matrix<T>& a, Exact shift, const T* x, long double scale) {
    long double residual = 0;
    long double size = 0;
    for (int i = 0; i < a.n; ++i) {
      Exact row = scale + shift * Exact(x[i]);
      for (int j = 0; j < a.n; ++j) row -= a.at(i, j) * Exact(x[j]);
      residual += std::abs(row);
      size += std::abs(Exact(x[i]));
    }
    const long double allowed = 64 * a.n * (Limits::epsilon() * size + Limits::denorm_min()) * one_norm(a);
    return std::isfinite(residual) && size > 0 && residual <= allowed;
  }

  /// `pointers` are the arguments before B.
  template <class... Pointers>
  void drive(const std::string& routine, const Matrix<T>& a, const Pointers*... pointers) {
    std::vector<T> b(a.n, T{1});
    std::vector<T> x(a.n);
    R rcond = -1;
    R errors[2];
    const int columns = a.n;
    const int info = lapack<T>(routine, pointers..., b.data(), &columns, x.data(), &columns, &rcond, errors,
                               errors + 1, work_.data(), real_work_.data());
    // The driver's unprotected solve overflows if it divides by such a pivot. The right estimate cannot show
    // that.
    const bool huge = std::any_of(factor_.begin(), factor_.end(), [](T value) {
      return std::isinf(std::abs(std::real(value)) + std::abs(std::imag(value)));
    });
    const int right = solves(a, 0, x.data(), 1) ? 1 : huge && is_finite(Matrix<T>{0, factor_}) ? 2 : 0;
    report(routine, info != 0 ? 2 : warning_of(rcond), is_well_conditioned(a) ? right : 0);
    std::fill(factor_.begin(), factor_.end(), T{});
  }

  /// With `above` diagonals over the main one, and n - 1 under it.
  static std::vector<T> band_of(const Matrix<T>& a, int above) {
    std::vector<T> band(static_cast<std::size_t>(above + a.n) * a.n);
    for (int j = 0; j < a.n; ++j) {
      for (int i = 0; i < a.n; ++i) band[above + i - j + j * (above + a.n)] = rounded<T>(a.at(i, j));
    }
    return band;
  }

  void solve_general(const Matrix<T>& a) {
    const int kd = a.n - 1;
    const int leading = 2 * kd + 1;
    const int room = 3 * kd + 1;
    char equed[] = "N";
    drive("gesvx", a, "N", "N", &a.n, &kOne, a.entries.data(), &a.n, factor_.data(), &a.n, integers_.data(),
          equed, real_work_.data(), real_work_.data());
    drive("gbsvx", a, "N", "N", &a.n, &kd, &kd, &kOne, band_of(a, kd).data(), &leading, factor_.data(), &room,
          integers_.data(), equed, real_work_.data(), real_work_.data());
  }

  void solve_definite(const Matrix<T>& a) {
    const int kd = a.n - 1;
    const int leading = 2 * kd + 1;
    char equed[] = "N";
    drive("posvx", a, "N", "L", &a.n, &kOne, a.entries.data(), &a.n, factor_.data(), &a.n, equed,
          real_work_.data());
    drive("ppsvx", a, "N", "U", &a.n, &kOne, packed_of(a).data(), factor_.data(), equed, real_work_.data());
    drive("pbsvx", a, "N", "U", &a.n, &kd, &kOne, band_of(a, kd).data(), &leading, factor_.data(), &leading,
          equed, real_work_.data());
  }

  void estimate(const Matrix<T>& u) {
    const int kd = u.n - 1;
    const int leading = 2 * kd + 1;
    const auto run = [&](const char* routine, const auto*... pointers) {
      R rcond = -1;
      lapack<T>(routine, "1", "U", "N", &u.n, pointers..., &rcond, work_.data(), real_work_.data());
      report(routine, warning_of(rcond), is_well_conditioned(u) && !std::isnan(rcond));
    };
    run("trcon", u.entries.data(), &u.n);
    run("tpcon", packed_of(u).data());
    run("tbcon", &kd, band_of(u, kd).data(), &leading);
  }

  /// One line for each vector, which must solve the part of the matrix that it depends on.
  void report_vectors(const std::string& routine, const Matrix<T>& t, Matrix<T>& vectors,
                      const int* failures) {
    for (int j = 0; j < t.n; ++j) {
      Matrix<T> part{j + 1};
      for (int k = 0; k < part.n * part.n; ++k) part.entries[k] = rounded<T>(t.at(k % part.n, k / part.n));
      const bool finite =
          std::all_of(&vectors(0, j), &vectors(0, j) + t.n, [](T value) { return is_finite(Exact(value)); });
      report(routine + "/" + std::to_string(j),
             failures[j] != 0 ? 2
             : finite         ? 0
                              : 1,
             solves(part, t.at(j, j), &vectors(0, j), 0));
    }
  }

  void find_eigenvectors(const Matrix<T>& given) {
    Matrix<T> t = given;
    const int n = t.n;
    std::vector<int> select(n, 1);
    std::vector<int> failures(n);
    std::vector<T> values(n);
    const std::vector<R> imaginary(n);
    for (int j = 0; j < n; ++j) values[j] = t(j, j);
    Matrix<T> right{n};
    int found = 0;
    int info = 0;
    if constexpr (kIsComplex<T>) {
      const int room = 2 * n;
      lapack<T>("trevc3", "R", "A", select.data(), &n, &t(0, 0), &n, &right(0, 0), &n, &right(0, 0), &n, &n,
                &found, work_.data(), &room, real_work_.data(), &n);
      report_vectors("trevc3", given, right, failures.data());
      info = lapack<T>("hsein", "R", "Q", "N", select.data(), &n, &t(0, 0), &n, values.data(), &right(0, 0),
                       &n, &right(0, 0), &n, &n, &found, work_.data(), real_work_.data(), failures.data(),
                       failures.data());
    } else {
      info = lapack<T>("hsein", "R", "Q", "N", select.data(), &n, &t(0, 0), &n, values.data(),
                       imaginary.data(), &right(0, 0), &n, &right(0, 0), &n, &n, &found, work_.data(),
                       failures.data(), failures.data());
    }
    // It refuses a NaN in the part that it looks at.
    if (info >= 0) report_vectors("hsein", given, right, failures.data());
  }

  static constexpr int kOne = 1;
  std::mt19937 random_{1};
  int index_ = 0;
  std::vector<T> work_ = std::vector<T>(100);
  std::vector<T> factor_ = std::vector<T>(100);
  std::vector<R> real_work_ = std::vector<R>(100);  ///< Also the real routines' IWORK.
  std::vector<int> integers_ = std::vector<int>(100);
};

}  // namespace
}  // namespace trisafe::clients

/// The argument is the number of matrices in each precision.
int main(int count, char** arguments) {
  if (count != 2 || !trisafe::clients::open_lapack()) return 2;
  const int matrices = std::atoi(arguments[1]);
  trisafe::clients::Warnings<float>().run(matrices);
  trisafe::clients::Warnings<double>().run(matrices);
  trisafe::clients::Warnings<std::complex<float>>().run(matrices);
  trisafe::clients::Warnings<std::complex<double>>().run(matrices);
}
