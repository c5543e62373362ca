// The worker's own XERBLA, which every library finds first unless it binds its calls itself.
#pragma once

#include "oracle/answer.hpp"

namespace trisafe::suites {

/// Moves the first call of XERBLA that this thread made since the last look, if any, into `observed`.
void take_xerbla_call(oracle::Observed& observed);

}  // namespace trisafe::suites
