// For each known fault, the small calls that tell whether a library has it. Each reaches its own fault alone,
// so that it still fails when all the others have been mended.
#pragma once

#include "oracle/faults/catalogue.hpp"

namespace trisafe::oracle::witness {

Witnesses dropped_subdiagonal, norm_overflow, empty_system, scale_underflow, huge_pivot, growth_understated,
    halved_to_zero, matrix_scaled_down, index_overflow, offset_overflow, read_beside_x, read_past_scaled_x,
    write_past_x, long_column_sum, x87_reset;
Witnesses block_norms, block_scale_dropped, block_norms_overwritten, block_scales_unequal,
    update_scale_underflow, wrong_column_cleared;

/// The identity of this order, with b = 0. A band is as wide as the triangle. xLATRS3 gets `columns` of
/// zeros.
Problem identity(Routine routine, char uplo, char trans, std::size_t order, std::size_t columns = 1);

}  // namespace trisafe::oracle::witness
