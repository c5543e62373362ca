// The manual's algorithm: bound the growth, solve without protection if the bound allows it, else guard each
// step. The vector stays in the caller's array; only the bounds have extended range, so they cannot overflow.
#include <array>

#include "common/default_arithmetic.hpp"
#include "common/methods.hpp"

namespace trisafe::detail {
namespace {

using Bound = Extended<double>;

Bound larger(Bound a, Bound b) { return (a - b).mantissa < 0 ? b : a; }

Bound modulus(Extended<double> a) { return magnitude(a); }
Bound modulus(Extended<Pair> a) {
  return extend(std::sqrt(a.mantissa.re * a.mantissa.re + a.mantissa.im * a.mantissa.im), a.exponent);
}

/// A rescale touches only the entries within reach of the current step, so that a band costs O(n kd). Those
/// ahead catch up when they come into reach, and those behind in batches.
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
      advance_to(step);
      if (system_.transposed) reduce_row(j, guarded);
      divide(j, guarded);
      if (!system_.transposed) update_column(j, guarded);
    }
    catch_up_behind();
    if (!system_.packed()) leave_headroom();
    conjugate();
    return finished(system_, singular_, exponent_);
  }

 private:
  /// Moduli stay below 2 to this power, a quarter of the overflow threshold, which leaves room for rounding.
  static constexpr std::int64_t kLimit = kRangeExponent<T>;

  void conjugate() {
    for (T& entry : x_) entry = narrow<T>(Rescale(system_.conjugated)(widen(entry)));
  }

  [[nodiscard]] Bound size_of(std::size_t i) const { return modulus(extend(widen(x_[i]))); }

  [[nodiscard]] Bound largest_in(Range rows) const {
    double largest = 0;
    for (std::size_t i = rows.first; i < rows.last; ++i)
      largest = std::max(largest, larger_part(widen(x_[i])));
    return extend(largest) * extend(kIsComplex<T> ? 1.5 : 1.0);
  }

  /// CNORM(j), enlarged by what rounding can add. One that is missing or overflowed is summed in extended
  /// range.
  [[nodiscard]] Bound column_bound(std::size_t j) const {
    const double rounding = 2 * static_cast<double>(system_.n + 2) * std::numeric_limits<Real<T>>::epsilon();
    Bound norm = extend(0.0);
    if (has_finite_norm(norms_, j)) {
      norm = extend(std::abs(static_cast<double>(norms_[j])));
    } else {
      const Range rows = system_.off_diagonal(j);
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
    if (live_.first > first_nonzero_) {
      if (owed_count_ == owed_.size()) catch_up_behind();
      owed_[owed_count_++] = {.before = live_.first, .shift = shift};
    }
    scale_steps(live_, shift);
    exponent_ += shift;
    return shift;
  }

  void scale_steps(Range steps, std::int64_t shift) {
    const Range rows = system_.unknowns(steps);
    for (std::size_t i = rows.first; i < rows.last; ++i) x_[i] = narrow<T>(shifted(widen(x_[i]), shift));
  }

  void advance_to(std::size_t step) {
    const std::size_t last = std::min(system_.n, step + 1 + system_.reach);
    if (singular_ || exponent_ != 0) scale_steps({live_.last, last}, singular_ ? kZeroExponent : exponent_);
    live_ = {system_.first_in_reach(step), last};
  }

  /// Each batch shifts by at least as many bits as it has members, so an entry sees few before it is zero.
  void catch_up_behind() {
    for (std::int64_t shift = 0; owed_count_ > 0; --owed_count_) {
      shift += owed_[owed_count_ - 1].shift;
      scale_steps(
          {owed_count_ > 1 ? owed_[owed_count_ - 2].before : first_nonzero_, owed_[owed_count_ - 1].before},
          shift);
    }
    while (first_nonzero_ < live_.first && x_[system_.unknown(first_nonzero_)] == T{}) ++first_nonzero_;
  }

  void leave_headroom() {
    ExtendedSum<double> norm;
    for (const T& entry : x_) norm.add(magnitude(extend(widen(entry))));
    const std::int64_t shift =
        scale_exponent(norm.total(), kWithHeadroom<T>, singular_ ? 1 : kSmallestExponent<T> - exponent_);
    if (shift != 0) scale_steps({0, system_.n}, shift);
    exponent_ += shift;
  }

  void reduce_row(std::size_t j, bool guarded) {
    const Range rows = system_.off_diagonal(j);
    if (guarded) make_room(size_of(j) + largest_in(rows) * column_bound(j));
    const T* column = system_.column(j);
    Value<T> sum = widen(x_[j]);
    for (std::size_t i = rows.first; i < rows.last; ++i) sum = sum - widen(column[i]) * widen(x_[i]);
    x_[j] = narrow<T>(sum);
  }

  void update_column(std::size_t j, bool guarded) {
    const Range rows = system_.off_diagonal(j);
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
      const Range rows = system_.unknowns({first_nonzero_, live_.last});
      std::fill(x_.data() + rows.first, x_.data() + rows.last, T{});
      first_nonzero_ = live_.first;
      owed_count_ = 0;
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

  /// A shift that the entries of the steps before `before` have not had yet.
  struct Owed {
    std::size_t before;
    std::int64_t shift;
  };
  Range live_{0, 0};  ///< The steps whose entries are scaled up to date.
  std::size_t first_nonzero_ = 0;
  std::array<Owed, 64> owed_;
  std::size_t owed_count_ = 0;
};

template <class T>
[[gnu::noinline]] ExponentResult run_classic(const System<T>& system, std::span<T> x, Real<T>* norms,
                                             Norms source) {
  if (source == Norms::compute) compute_column_norms(system, norms);
  if (!is_finite(system) || !are_finite(x.data(), {0, system.n})) return reject_non_finite(x);
  return ClassicSolve<T>(system, x, norms).run();
}

}  // namespace

template <class T>
ExponentResult classic_method(const System<T>& system, T* x, Real<T>* norms, Norms source) {
  const DefaultArithmetic arithmetic;
  return run_classic(system, std::span(x, system.n), norms, source);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define TRISAFE_INSTANTIATE(T) template ExponentResult classic_method(const System<T>&, T*, Real<T>*, Norms);
// NOLINTEND(bugprone-macro-parentheses)
TRISAFE_FOR_EACH_TYPE(TRISAFE_INSTANTIATE)

}  // namespace trisafe::detail
