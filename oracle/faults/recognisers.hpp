// One for each known fault. Each claims a case only if its cause predicts the answer that came back, so that
// another fault with the same symptom, on the same input, stays unexplained.
#pragma once

#include "oracle/faults/catalogue.hpp"
#include "oracle/wide.hpp"

namespace trisafe::oracle::recognise {

Recogniser dropped_subdiagonal, norm_overflow, empty_system, scale_underflow, huge_pivot, growth_understated,
    halved_to_zero, matrix_scaled_down, index_overflow, offset_overflow, read_beside_x, read_past_scaled_x,
    write_past_x, long_column_sum, x87_reset;
Recogniser block_norms, block_scale_dropped, block_norms_overwritten, block_scales_unequal,
    update_scale_underflow, wrong_column_cleared;

/// How many columns of X LAPACK's xLATRS3 solves together, whatever the size of its blocks.
inline constexpr std::size_t kColumnsTogether = 32;

struct TwoSums {
  Wide right;
  Wide repeated_start;  ///< From a sum that takes eight entries at a time, and then its first ones
                        ///< for the rest. Only for complex numbers in single precision.
};

/// For each column, over the rows of its own block on the diagonal.
std::vector<TwoSums> sums_within_blocks(const Problem& problem, std::size_t block);

/// Whether the routine may solve the matrix as one block. xLATRS3 does so if the norm of a block overflows.
bool may_solve_whole(const Problem& problem, std::size_t block);

/// The column whose norm within its block xLATRS3 leaves at one of the first `block` places of CNORM.
std::size_t column_left_in_cnorm(const Judge& judge, std::size_t place, std::size_t block);

/// For each row, whether xLATRS3 may leave its block to the BLAS, whatever it does with the other blocks.
std::vector<bool> rows_of_unguarded_blocks(const Judge& judge, std::size_t block);

}  // namespace trisafe::oracle::recognise
