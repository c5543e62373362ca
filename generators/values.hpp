// Single numbers at the places where floating-point code goes wrong.
#pragma once

#include "generators/random.hpp"
#include "oracle/routine.hpp"

namespace trisafe::generators {

/// Rounds to the routine's type: too large a part becomes the largest finite one, and a real type drops the
/// imaginary part.
oracle::Complex fit(oracle::Complex value, oracle::Routine routine);

/// value * 2^exponent.
oracle::Complex scaled(oracle::Complex value, int exponent);

/// A random sign and significand, times 2^exponent.
double real_near(Random& random, int exponent);

/// `value` moved `steps` numbers of the format away from zero, or toward it if negative; never to infinity.
double nudged(double value, int steps, const oracle::Format& format);

/// An exponent at which something changes, crossed with a significand pattern, with a random sign.
double boundary_value(Random& random, const oracle::Format& format);

}  // namespace trisafe::generators
