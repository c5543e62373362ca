#include "oracle/scale_limits.hpp"

namespace trisafe::oracle {

ScaleLimits scale_limits(Routine routine, Revision revision) {
  const double omega = routine.format().ceiling;
  if (routine.storage == Storage::packed || !revision.has(Feature::headroom))
    return {.ceiling = omega, .last_resort = omega, .floor = omega / 4};
  // LAPACK's callers of xLATRS and xLATBS go on computing with x.
  ScaleLimits limits = routine.is_double()
                           ? ScaleLimits{.ceiling = 0x1p940, .last_resort = 0x1p970, .floor = 0x1p510}
                           : ScaleLimits{.ceiling = 0x1p96, .last_resort = 0x1p103, .floor = 0x1p62};
  if (routine.has_columns()) limits.last_resort = omega;
  return limits;
}

}  // namespace trisafe::oracle
