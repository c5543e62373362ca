// Complex numbers by angle and size. A library may size one in any of three ways, which differ most at 45
// degrees.
#pragma once

#include "generators/random.hpp"
#include "oracle/wide.hpp"

namespace trisafe::generators {

enum class Sizing : std::uint8_t { larger_part, modulus, sum_of_parts };

inline Sizing draw_sizing(Random& random) {
  return random.pick({Sizing::larger_part, Sizing::modulus, Sizing::sum_of_parts});
}

oracle::Wide size_by(Sizing sizing, const oracle::WideComplex& z);

enum class Angle : std::uint8_t { on_an_axis, diagonal, any };

inline Angle draw_angle(Random& random) {
  return random.pick({Angle::on_an_axis, Angle::diagonal, Angle::any});
}

/// A number of modulus 1, up to rounding, in any quadrant. For a real routine it is 1 or -1.
oracle::Complex draw_direction(Angle angle, oracle::Routine routine, Random& random);

/// A number off the axes whose size is 1: exactly, but for the rounding of a modulus. For a real routine it
/// is 1 or -1.
oracle::Complex draw_of_size_one(Sizing sizing, oracle::Routine routine, Random& random);

}  // namespace trisafe::generators
