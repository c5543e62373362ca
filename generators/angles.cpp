#include "generators/angles.hpp"

namespace trisafe::generators {
namespace {

using oracle::Complex;

Complex in_any_octant(double first, double second, oracle::Routine routine, Random& random) {
  if (!routine.is_complex()) return random.sign();
  if (random.one_in(2)) std::swap(first, second);
  // Adding 0 leaves no negative zeros, which are the business of another family.
  return Complex{first * random.sign(), second * random.sign()} + Complex();
}

}  // namespace

oracle::Wide size_by(Sizing sizing, const oracle::WideComplex& z) {
  if (sizing == Sizing::larger_part) return std::max(abs(z.re), abs(z.im));
  return sizing == Sizing::modulus ? modulus(z) : magnitude(z);
}

Complex draw_direction(Angle angle, oracle::Routine routine, Random& random) {
  if (angle == Angle::on_an_axis) return in_any_octant(1, 0, routine, random);
  if (angle == Angle::diagonal) return in_any_octant(std::sqrt(0.5), std::sqrt(0.5), routine, random);
  // The tangent of half the angle, so that no library's cosine is needed.
  const double t = random.significand() - 1;
  return in_any_octant((1 - t * t) / (1 + t * t), 2 * t / (1 + t * t), routine, random);
}

Complex draw_of_size_one(Sizing sizing, oracle::Routine routine, Random& random) {
  const double sixteenths = random.between(1, 15) / 16.0;
  const double part = random.pick({0.5, 0.5, sixteenths, sixteenths, sixteenths, 0x1p-12});
  if (sizing == Sizing::sum_of_parts) return in_any_octant(1 - part, part, routine, random);
  if (sizing == Sizing::larger_part) return in_any_octant(1, std::min(1.0, 2 * part), routine, random);
  return random.one_in(2) ? in_any_octant(0.6, 0.8, routine, random)
                          : draw_direction(random.pick({Angle::diagonal, Angle::any}), routine, random);
}

}  // namespace trisafe::generators
