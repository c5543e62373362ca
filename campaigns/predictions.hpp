// What follows for an answer from the method that LAPACK's manual describes. Each prediction is a bound that
// holds whatever the BLAS and its rounding, so an answer outside it has some other cause.
#pragma once

#include <functional>

#include "oracle/judge.hpp"
#include "oracle/wide.hpp"

namespace trisafe::campaigns::predict {

oracle::Wide column_sum(const oracle::Judge& judge, std::size_t j);

/// The norm that LAPACK steers by: the given one, or its own.
oracle::Wide working_norm(const oracle::Judge& judge, std::size_t j);
oracle::Wide largest_norm(const oracle::Judge& judge);

/// The size, u Omega, that LAPACK keeps x and the norms below. Its real routines allow twice as much.
oracle::Wide guard_limit(const oracle::Judge& judge);

/// What the matrix is multiplied by to bring its norms down to that limit; s is divided by it at the end.
oracle::Wide matrix_scale(const oracle::Judge& judge);

/// False if the growth bound of a transposed solve, by the returned norms, surely sends it to the BLAS.
bool may_be_guarded(const oracle::Judge& judge, const oracle::Answer& answer);

/// False if b, a norm or a pivot is by itself enough to keep the solve from the BLAS.
bool may_be_unguarded(const oracle::Judge& judge);

/// For each row, a bound on what its pivot divides, in a solve that starts again at each zero pivot.
std::vector<oracle::Wide> numerator_bounds(const oracle::Judge& judge);

/// LAPACK never scales up, and scales down only where an entry of x is large, which it leaves near 1 at
/// least.
bool scale_fits_x(const oracle::Judge& judge, const oracle::Answer& answer);

/// How much of a row's residual a fault accounts for.
using Share = std::function<oracle::Wide(std::size_t row)>;

/// Whether each row's residual is within the rounding and underflow of its own terms, and the fault's share.
bool is_right_but_for(const oracle::Judge& judge, const oracle::Answer& answer, const Share& share);

/// s b - M x in one row, to 53 digits of its terms.
oracle::WideComplex row_residual(const oracle::Judge& judge, const oracle::Answer& answer, std::size_t row);

}  // namespace trisafe::campaigns::predict
