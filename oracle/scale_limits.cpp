#include "oracle/scale_limits.hpp"

namespace trisafe::oracle {

ScaleLimits scale_limits(Routine routine, Revision /*revision*/) {
  const double omega = routine.format().ceiling;
  return {.ceiling = omega, .floor = omega / 4};
}

}  // namespace trisafe::oracle
