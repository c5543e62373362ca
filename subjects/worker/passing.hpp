// Tries a routine with its arguments passed in other ways than Fortran's, to tell why it fails in that one.
#pragma once

#include "subjects/common/protocol.hpp"

namespace trisafe::subjects {

/// Whether the routine at `address` returns s = 1 and x = (1, 2, ...), which must be the problem's solution.
bool solves_when_passed(void* address, const oracle::Problem& problem, Passing passing);

}  // namespace trisafe::subjects
