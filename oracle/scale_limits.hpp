// How large a routine lets x be under the strict clauses `ceiling` and `tight`.
#pragma once

#include "oracle/revisions.hpp"
#include "oracle/routine.hpp"

namespace trisafe::oracle {

/// Limits on the 1-norm of x.
struct ScaleLimits {
  double ceiling;      ///< At most this. Scaling is needless where x / s is below a quarter of it.
  double last_resort;  ///< Or at most this, where s is the smallest subnormal number.
  double floor;        ///< At least this where 0 < s < 1.
};

ScaleLimits scale_limits(Routine routine, Revision revision);

}  // namespace trisafe::oracle
