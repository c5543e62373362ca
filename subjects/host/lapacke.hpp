// LAPACKE on netlib's LAPACK, loaded into this process when first needed. It is never linked, so that the
// program starts without it and does not depend on which LAPACK is the system's default.
#pragma once

#include "generators/families.hpp"
#include "oracle/judge.hpp"
#include "results/record.hpp"

namespace trisafe::subjects {

bool has_lapacke();

/// By xLATMS. Empty without LAPACKE.
generators::ConditionedMatrix conditioned_matrices();

/// Solves a regular system with xTPTRS, and judges the answer as one with s = 1.
results::Unprotected solve_unprotected(const oracle::Judge& judge);

}  // namespace trisafe::subjects
