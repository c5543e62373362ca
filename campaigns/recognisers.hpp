// One for each known fault. Each asks for what its cause needs in the input and leaves in the answer, so that
// another fault with the same symptom stays unexplained.
#pragma once

#include "campaigns/catalogue.hpp"

namespace trisafe::campaigns::recognise {

Recogniser dropped_subdiagonal, norm_overflow, empty_system, scale_underflow, huge_pivot, matrix_scaled_down,
    index_overflow, read_beside_x, write_past_x, long_column_sum, x87_reset;

}  // namespace trisafe::campaigns::recognise
