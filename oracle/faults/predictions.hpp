// What follows for an answer from the method that LAPACK's manual describes. Each prediction is a bound that
// holds whatever the BLAS and its rounding, so an answer outside it has some other cause.
#pragma once

#include <functional>

#include "oracle/judge.hpp"
#include "oracle/wide.hpp"

namespace trisafe::oracle::predict {

Wide column_sum(const Judge& judge, std::size_t j);

/// The norm that LAPACK steers by: the given one, or its own.
Wide working_norm(const Judge& judge, std::size_t j);
Wide largest_norm(const Judge& judge);

/// The size, u Omega, that LAPACK keeps x and the norms below. Its real routines allow twice as much.
Wide guard_limit(const Judge& judge);

/// What the matrix is multiplied by to bring its norms down to that limit; s is divided by it at the end.
Wide matrix_scale(const Judge& judge);

/// False if the growth bound of a transposed solve, by the returned norms, surely sends it to the BLAS,
/// however it sizes the pivots.
bool may_be_guarded(const Judge& judge, const Answer& answer);

/// False if b, a norm or a pivot is by itself enough to keep the solve from the BLAS.
bool may_be_unguarded(const Judge& judge);

/// The bound that LAPACK holds against its limit, for a stored diagonal with no zero. It sizes each pivot by
/// |Re| + |Im|.
Wide bound_by_parts(const Judge& judge);

/// For each row, a bound on what its pivot divides, in a solve that starts again at each zero pivot.
std::vector<Wide> numerator_bounds(const Judge& judge);

/// LAPACK never scales up, and scales down only where an entry of x is large, which it leaves near 1 at
/// least.
bool scale_fits_x(const Judge& judge, const Answer& answer);

/// How much of a row's residual a fault accounts for.
using Share = std::function<Wide(std::size_t row)>;

/// Whether each row's residual is within the rounding and underflow of its own terms, and the fault's share.
bool is_right_but_for(const Judge& judge, const Answer& answer, const Share& share);

/// s b - M x in one row, to 53 digits of its terms.
WideComplex row_residual(const Judge& judge, const Answer& answer, std::size_t row);

}  // namespace trisafe::oracle::predict
