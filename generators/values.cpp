#include "generators/values.hpp"

#include <algorithm>
#include <cmath>

namespace trisafe::generators {

double nudged(double value, int steps, const oracle::Format& format) {
  const double toward = std::copysign(steps > 0 ? format.largest : 0, value);
  for (int k = 0; k < std::abs(steps); ++k) value = format.next(value, toward);
  return value;
}

double boundary_value(Random& random, const oracle::Format& format) {
  const int low = format.min_exponent;
  const int high = format.max_exponent;
  const int digits = format.digits;
  // Squares overflow at half the range, and LAPACK's thresholds lie one significand inside it.
  const int edge = random.pick({format.smallest_exponent(), low, low + digits, low / 2, -digits, 0, 0, digits,
                                high / 2, high - digits - 1, high - 2, high - 1});
  const int exponent = std::clamp(edge + random.between(-1, 1), format.smallest_exponent(), high - 1);
  const double ulp = 2 * format.unit_roundoff;
  const double significand =
      random.pick({1.0, 1.0, 1 + ulp, 1.5 - ulp, 1.5, 1.5 + ulp, 4.0 / 3, 2 - 2 * ulp, 2 - ulp, 2 - ulp});
  return format.round(std::ldexp(random.sign() * significand, exponent));
}

}  // namespace trisafe::generators
