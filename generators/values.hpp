// Single numbers at the places where floating-point code goes wrong.
#pragma once

#include <algorithm>

#include "generators/random.hpp"
#include "oracle/wide.hpp"

namespace trisafe::generators {

/// Rounds to the routine's type: too large a part becomes the largest finite one, and a real type drops the
/// imaginary part.
inline oracle::Complex fit(oracle::Complex value, oracle::Routine routine) {
  const oracle::Format& format = routine.format();
  const auto part = [&](double x) { return format.round(std::clamp(x, -format.largest, format.largest)); };
  return {part(value.real()), routine.is_complex() ? part(value.imag()) : 0};
}

/// The textbook product, which rounds alike with every compiler.
inline oracle::Complex times(oracle::Complex a, oracle::Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// value * 2^exponent.
inline oracle::Complex scaled(oracle::Complex value, int exponent) {
  return {oracle::times_power_of_two(value.real(), exponent),
          oracle::times_power_of_two(value.imag(), exponent)};
}

/// A random sign and significand, times 2^exponent.
inline double real_near(Random& random, int exponent) {
  const double sign = random.sign();
  return oracle::times_power_of_two(sign * random.significand(), exponent);
}

/// `value` moved `steps` numbers of the format away from zero, or toward it if negative; never to infinity.
double nudged(double value, int steps, const oracle::Format& format);

/// An exponent at which something changes, crossed with a significand pattern, with a random sign.
double boundary_value(Random& random, const oracle::Format& format);

}  // namespace trisafe::generators
