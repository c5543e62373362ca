// The contract's inequalities, written once for three arithmetics: the processor's own numbers and Wide
// filter, and rationals decide.
//
// In Wide, each side is an exactly computed difference, or is built from non-negative terms by sums and
// products. No term passes through more than 2n + 32 operations, each within 2^-51, so for n <= 2^20 both
// sides, and so their ratio and the largest of several ratios, are within a relative 2^-27. The filter trusts
// a ratio only outside 1 +- 2^-20.
//
// The processor's numbers are doubles for a routine in single precision, and Extended for one in double. They
// have at least 11 more digits than the routine, and a range in which the product of any two sides is normal.
// So only a difference adds to that error: one of k products errs by k 2^-11 u times the sum of their sizes,
// or k 2^-29 u in single precision. With k <= 2n + 2 and n <= 2^20, that is below 2^-9 of every limit here,
// or of the difference itself. Their filter trusts a ratio only outside 1 +- 2^-7.
#pragma once

#include <algorithm>
#include <boost/multiprecision/gmp.hpp>
#include <utility>

#include "oracle/answer.hpp"
#include "oracle/column_norms.hpp"
#include "oracle/long_sum.hpp"
#include "oracle/system.hpp"

namespace trisafe::oracle {

using Rational =
    boost::multiprecision::number<boost::multiprecision::gmp_rational, boost::multiprecision::et_off>;

class RationalSum {
 public:
  void add(double a, double b) { sum_ += Rational(a) * Rational(b); }
  Rational take_abs() { return abs(std::exchange(sum_, Rational(0))); }

 private:
  Rational sum_;
};

template <class N>
class RoundedSum {
 public:
  void add(double a, double b) { sum_ += N(a) * N(b); }
  N take_abs() { return std::abs(std::exchange(sum_, 0)); }

 private:
  N sum_ = 0;
};

/// The x87 unit's numbers. Other processors have none that are both quick and wide enough.
using Extended = std::conditional_t<std::numeric_limits<long double>::digits == 64, long double, Wide>;

template <class N>
using SumIn = std::conditional_t<std::is_floating_point_v<N>, RoundedSum<N>,
                                 std::conditional_t<std::is_same_v<N, Wide>, LongSum, RationalSum>>;

template <class N>
N size_of(Complex z) {
  return N(std::abs(z.real())) + N(std::abs(z.imag()));
}

/// Holds when value <= limit. Neither is negative.
template <class N>
struct Inequality {
  N value = N(0.0);
  N limit = N(1.0);

  void keep_worse(const Inequality& other) {
    if (value * other.limit < other.value * limit) *this = other;
  }
};

/// Nothing if the two sides are too close to tell.
template <class N>
std::optional<bool> filter(const Inequality<N>& test) {
  constexpr double kDoubt = std::is_same_v<N, Wide> ? 0x1p-20 : 0x1p-7;
  if (!(test.limit * N(1 - kDoubt) < test.value)) return true;
  if (test.limit * N(1 + kDoubt) < test.value) return false;
  return std::nullopt;
}

/// log2(value / limit).
inline double margin(const Inequality<Wide>& test) {
  return test.value.is_zero() ? log2(test.value) : log2(test.value) - log2(test.limit);
}

inline double componentwise_constant(const Problem& problem) {
  return problem.routine.is_double() ? 2 * (static_cast<double>(problem.size()) + 8) : 2;
}

template <class N>
struct ResidualNorms {
  N r = N(0.0);
  N m = N(0.0);
  N x = N(0.0);
  N b = N(0.0);
  Inequality<N> worst_row;  ///< Of the `componentwise` clause.
};

/// For finite values and s >= 0. The underflow terms are multiplied by `underflow_factor`.
template <class N>
ResidualNorms<N> residual_norms(const Problem& problem, const System& system, std::span<const Complex> x,
                                double scale, double underflow_factor = 1) {
  const N u(problem.routine.format().unit_roundoff);
  const N eta = N(problem.routine.format().smallest) * N(underflow_factor);
  const N c(componentwise_constant(problem));
  ResidualNorms<N> norms;
  SumIn<N> re, im;
  for (std::size_t i = 0; i < system.size(); ++i) {
    const N b_size = size_of<N>(problem.b[i]);
    N weight = N(scale) * b_size;
    N row_sum(0.0);
    re.add(scale, problem.b[i].real());
    im.add(scale, problem.b[i].imag());
    const auto subtract_real = [&](Complex m, Complex known) {
      re.add(-m.real(), known.real());
      row_sum += N(std::abs(m.real()));
      weight += N(std::abs(m.real())) * N(std::abs(known.real()));
    };
    const auto subtract_complex = [&](Complex m, Complex known) {
      re.add(-m.real(), known.real());
      re.add(m.imag(), known.imag());
      im.add(-m.real(), known.imag());
      im.add(-m.imag(), known.real());
      const N size = size_of<N>(m);
      row_sum += size;
      weight += size * size_of<N>(known);
    };
    const auto subtract_row = [&](const auto& subtract) {
      subtract(system.pivot(i), x[i]);
      for (const Term& term : system.row(i)) subtract(term.value, x[term.column]);
    };
    problem.routine.is_complex() ? subtract_row(subtract_complex) : subtract_row(subtract_real);

    const N r = re.take_abs() + im.take_abs();
    const N underflow = N(2.0) * eta * (scale == 0 ? row_sum + b_size : row_sum);
    norms.worst_row.keep_worse({r, c * u * weight + underflow});
    norms.r = std::max(norms.r, r);
    norms.m = std::max(norms.m, row_sum);
    norms.x = std::max(norms.x, size_of<N>(x[i]));
    norms.b = std::max(norms.b, b_size);
  }
  return norms;
}

/// The largest residual of an answer that says something, for the scale `sigma`.
template <class N>
N informative_limit(const Problem& problem, const ResidualNorms<N>& norms, const N& sigma) {
  const Format& format = problem.routine.format();
  const double roundings = 30 * static_cast<double>(problem.size());
  const N products =
      N(4 * static_cast<double>(problem.size())) * N(format.smallest) * std::min(norms.x, N(1.0));
  return (N(0x1p-8) + N(roundings * format.unit_roundoff)) * (norms.m * norms.x + sigma * norms.b) + products;
}

template <class N>
struct ResidualTests {
  Inequality<N> normwise;
  Inequality<N> componentwise;
  Inequality<N> informative;  ///< With s itself for sigma, which is enough but not needed.
};

template <class N>
ResidualTests<N> residual_tests(const Problem& problem, const System& system, const Answer& answer,
                                Revision revision) {
  // (x, s) says the same as (x/s, 1).
  const double underflow_factor = revision.has(Feature::fair_tolerances) ? std::max(1.0, answer.scale) : 1;
  const ResidualNorms<N> norms = residual_norms<N>(problem, system, answer.x, answer.scale, underflow_factor);
  const N u(problem.routine.format().unit_roundoff);
  const N eta = N(problem.routine.format().smallest) * N(underflow_factor);
  const N scale(answer.scale);
  const N factor(30 * static_cast<double>(system.size()));
  return {.normwise = {norms.r, factor * (u * (norms.m * norms.x + scale * norms.b) +
                                          eta * (N(1.0) + norms.m + norms.b))},
          .componentwise = norms.worst_row,
          .informative = {norms.r, informative_limit(problem, norms, scale)}};
}

template <class N>
N one_norm(std::span<const Complex> x) {
  N sum(0.0);
  for (const Complex entry : x) sum += size_of<N>(entry);
  return sum;
}

template <class N>
N one_norm(std::span<const Entry> column) {
  N sum(0.0);
  for (const Entry& entry : column) sum += size_of<N>(entry.value);
  return sum;
}

/// Whether a returned norm matches the sum of |z| over `terms`. +Inf matches a sum that rounding can
/// overflow.
template <class N>
Inequality<N> norm_test(const Format& format, NormTolerance allowed, std::span<const Entry> terms,
                        double returned) {
  const N sum = one_norm<N>(terms);
  const N tolerance = N(allowed.relative) * sum + N(allowed.absolute);
  if (std::isinf(returned)) return {N(format.largest), sum + tolerance};
  SumIn<N> difference;
  difference.add(returned, -1);
  for (const Entry& term : terms) {
    difference.add(std::abs(term.value.real()), 1);
    difference.add(std::abs(term.value.imag()), 1);
  }
  return {difference.take_abs(), tolerance};
}

}  // namespace trisafe::oracle
