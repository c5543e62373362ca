// The manual's algorithm: bound the growth, solve without protection if the bound allows it, else guard each
// step. The vector stays in the caller's array; only the bounds have extended range, so they cannot overflow.
#include "default_arithmetic.hpp"
#include "results.hpp"

namespace trisafe {
namespace detail {
namespace {

using Bound = Extended<double>;

Bound larger(Bound a, Bound b) { return (a - b).mantissa < 0 ? b : a; }

Bound modulus(Extended<double> a) { return magnitude(a); }
Bound modulus(Extended<Pair> a) {
  return extend(std::sqrt(a.mantissa.re * a.mantissa.re + a.mantissa.im * a.mantissa.im), a.exponent);
}

template <class T>
class ClassicSolve {
 public:
  ClassicSolve(const System<T>& system, std::span<T> x, const Real<T>* norms)
      : system_(system), x_(x), norms_(norms) {}

  ExponentResult run() {
    conjugate();
    const bool guarded = !growth_is_safe();
    for (std::size_t step = 0; step < system_.n; ++step) {
      const std::size_t j = system_.unknown(step);
      if (system_.transposed) reduce_row(j, guarded);
      divide(j, guarded);
      if (!system_.transposed) update_column(j, guarded);
    }
    conjugate();
    return finished(system_, singular_, exponent_);
  }

 private:
  /// Moduli stay below 2 to this power, a quarter of the overflow threshold, which leaves room for rounding.
  static constexpr std::int64_t kLimit = kCeilingExponent<T>;

  void conjugate() {
    for (T& entry : x_) entry = narrow<T>(Rescale(system_.conjugated)(widen(entry)));
  }

  [[nodiscard]] Bound size_of(std::size_t i) const { return modulus(extend(widen(x_[i]))); }

  [[nodiscard]] Bound largest_in(Rows rows) const {
    double largest = 0;
    for (std::size_t i = rows.first; i < rows.last; ++i)
      largest = std::max(largest, larger_part(widen(x_[i])));
    return extend(largest) * extend(kIsComplex<T> ? 1.5 : 1.0);
  }

  /// CNORM(j), enlarged by what rounding can add. A norm that overflowed is summed again in extended range.
  [[nodiscard]] Bound column_bound(std::size_t j) const {
    const double rounding = 2 * static_cast<double>(system_.n + 2) * std::numeric_limits<Real<T>>::epsilon();
    Bound norm = extend(0.0);
    if (std::isfinite(norms_[j])) {
      norm = extend(std::abs(static_cast<double>(norms_[j])));
    } else {
      const Rows rows = system_.off_diagonal(j);
      for (std::size_t i = rows.first; i < rows.last; ++i) {
        norm = norm + magnitude(extend(widen(system_.column(j)[i])));
      }
    }
    return norm * extend(1 + rounding);
  }

  /// Whether M(j), which bounds the solved entries, and G(j), which bounds the sums, all stay below the
  /// limit.
  [[nodiscard]] bool growth_is_safe() const {
    Bound sums = largest_in({0, system_.n});
    Bound solved = system_.transposed ? sums : extend(0.0);
    for (std::size_t step = 0; step < system_.n; ++step) {
      const std::size_t j = system_.unknown(step);
      const Bound pivot = modulus(extend(system_.pivot(j)));
      if (pivot.is_zero()) return false;
      if (system_.transposed) sums = larger(sums, solved * (extend(1.0) + column_bound(j)));
      const Bound entry = sums / pivot;
      solved = larger(solved, entry);
      if (!system_.transposed) sums = sums + entry * column_bound(j);
      if (std::max(sums.exponent, solved.exponent) >= kLimit) return false;
    }
    return true;
  }

  /// Scales x down just enough that a quantity now bounded by `bound` fits. Returns the shift applied.
  std::int64_t make_room(Bound bound) {
    const std::int64_t shift = kLimit - 1 - bound.exponent;
    if (shift >= 0) return 0;
    for (T& entry : x_) entry = narrow<T>(shifted(widen(entry), shift));
    exponent_ += shift;
    return shift;
  }

  void reduce_row(std::size_t j, bool guarded) {
    const Rows rows = system_.off_diagonal(j);
    if (guarded) make_room(size_of(j) + largest_in(rows) * column_bound(j));
    const T* column = system_.column(j);
    Value<T> sum = widen(x_[j]);
    for (std::size_t i = rows.first; i < rows.last; ++i) sum = sum - widen(column[i]) * widen(x_[i]);
    x_[j] = narrow<T>(sum);
  }

  void update_column(std::size_t j, bool guarded) {
    const Rows rows = system_.off_diagonal(j);
    if (guarded) make_room(largest_in(rows) + size_of(j) * column_bound(j));
    const T* column = system_.column(j);
    const Value<T> solved = widen(x_[j]);
    for (std::size_t i = rows.first; i < rows.last; ++i) {
      x_[i] = narrow<T>(widen(x_[i]) - widen(column[i]) * solved);
    }
  }

  /// The quotient is formed in extended range even when unguarded: with both parts of a pivot near the
  /// overflow threshold, a plain complex division returns 0 or NaN although the bounds are safe.
  void divide(std::size_t j, bool guarded) {
    const Extended<Value<T>> pivot = extend(system_.pivot(j));
    if (pivot.is_zero()) {
      std::fill(x_.begin(), x_.end(), T{});
      x_[j] = T{1};
      singular_ = true;
      return;
    }
    const Extended<Value<T>> quotient = extend(widen(x_[j])) / pivot;
    const std::int64_t shift = guarded ? make_room(modulus(quotient)) : 0;
    x_[j] = narrow<T>(quotient.value(shift));
  }

  const System<T>& system_;
  std::span<T> x_;
  const Real<T>* norms_;
  std::int64_t exponent_ = 0;
  bool singular_ = false;
};

template <class T>
[[gnu::noinline]] Result<Real<T>> run_classic(const System<T>& system, std::span<T> x, Real<T>* column_norms,
                                              Norms norms) {
  if (norms == Norms::compute) compute_column_norms(system, column_norms);
  if (!all_finite<T>(system, x)) return with_scale<Real<T>>(reject_non_finite(x));
  return with_scale<Real<T>>(ClassicSolve<T>(system, x, column_norms).run());
}

}  // namespace
}  // namespace detail

template <Scalar T>
Result<Real<T>> solve_classic(const PackedMatrix<T>& matrix, Operation operation,
                              std::type_identity_t<std::span<T>> x,
                              std::type_identity_t<std::span<Real<T>>> column_norms, Norms norms) noexcept {
  if (!detail::holds_triangle(matrix.entries.size(), x.size()) || column_norms.size() < x.size()) {
    return {Status::invalid_argument, 1, 0};
  }
  const detail::DefaultArithmetic arithmetic;
  return detail::run_classic(detail::System<T>(matrix, operation, x.size()), x, column_norms.data(), norms);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define TRISAFE_INSTANTIATE_CLASSIC(T)                                                       \
  template Result<Real<T>> solve_classic<T>(const PackedMatrix<T>&, Operation, std::span<T>, \
                                            std::span<Real<T>>, Norms) noexcept;
// NOLINTEND(bugprone-macro-parentheses)

TRISAFE_INSTANTIATE_CLASSIC(float)
TRISAFE_INSTANTIATE_CLASSIC(double)
TRISAFE_INSTANTIATE_CLASSIC(std::complex<float>)
TRISAFE_INSTANTIATE_CLASSIC(std::complex<double>)

}  // namespace trisafe
