// The numbers that the solver computes with: double for real systems, a pair of doubles for complex ones.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <type_traits>

#include "trisafe/trisafe.hpp"

namespace trisafe::detail {

/// Unlike std::complex, its product is four plain multiplications and never a library call.
struct Pair {
  double re;
  double im;
};

template <class T>
inline constexpr bool kIsComplex = !std::is_same_v<T, Real<T>>;
template <class T>
inline constexpr std::size_t kParts = kIsComplex<T> ? 2 : 1;
template <class T>
inline constexpr bool kIsDouble = std::is_same_v<Real<T>, double>;
template <class T>
using Value = std::conditional_t<kIsComplex<T>, Pair, double>;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// 2 to this power is the reciprocal of the smallest normal number.
template <class T>
inline constexpr int kRangeExponent = 1 - std::numeric_limits<Real<T>>::min_exponent;

inline Pair operator+(Pair a, Pair b) { return {a.re + b.re, a.im + b.im}; }
inline Pair operator-(Pair a, Pair b) { return {a.re - b.re, a.im - b.im}; }
inline Pair operator*(Pair a, double b) { return {a.re * b, a.im * b}; }
inline Pair operator*(Pair a, Pair b) { return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }

/// The textbook quotient. The caller keeps |b|^2 and |a||b| in range.
inline Pair operator/(Pair a, Pair b) {
  const double square = b.re * b.re + b.im * b.im;
  return {(a.re * b.re + a.im * b.im) / square, (a.im * b.re - a.re * b.im) / square};
}

/// |Re| + |Im|. NaN if either part is.
inline double magnitude(double a) { return std::abs(a); }
inline double magnitude(Pair a) { return std::abs(a.re) + std::abs(a.im); }

inline double larger_part(double a) { return std::abs(a); }
inline double larger_part(Pair a) { return std::max(std::abs(a.re), std::abs(a.im)); }

/// Part 0 is the real one.
inline double part_of(double a, std::size_t /*part*/) { return a; }
inline double part_of(Pair a, std::size_t part) { return part == 0 ? a.re : a.im; }

inline bool is_finite(double a) { return std::isfinite(a); }
inline bool is_finite(Pair a) { return std::isfinite(a.re) && std::isfinite(a.im); }

/// Multiplies by a factor and conjugates if asked, with no branch. Adding zero keeps a zero part positive.
struct Rescale {
  double re_factor;
  double im_factor;

  explicit Rescale(bool conjugate, double factor = 1)
      : re_factor(factor), im_factor(conjugate ? -factor : factor) {}
  double operator()(double a) const { return a * re_factor; }
  Pair operator()(Pair a) const { return {a.re * re_factor + 0.0, a.im * im_factor + 0.0}; }
};

template <class T>
Value<T> widen(const T& a) {
  if constexpr (kIsComplex<T>) {
    return {a.real(), a.imag()};
  } else {
    return a;
  }
}

template <class T>
T narrow(Value<T> a) {
  if constexpr (kIsComplex<T>) {
    return {static_cast<Real<T>>(a.re), static_cast<Real<T>>(a.im)};
  } else {
    return static_cast<T>(a);
  }
}

}  // namespace trisafe::detail

/// Expands a macro for each of the four scalar types.
#define TRISAFE_FOR_EACH_TYPE(macro) \
  macro(float) macro(double) macro(std::complex<float>) macro(std::complex<double>)
