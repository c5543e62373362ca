// The function behind each family. families.cpp says what each aims at.
#pragma once

#include "generators/draft.hpp"

namespace trisafe::generators::make {

using Maker = Problem(Draft&);

Maker benign, sizes, huge_order;
Maker tiny_pivot, tiny_pivots, conditioned, kahan, cancellation, exact_cancellation;
Maker zero_pivot_first, zero_pivot_last, zero_pivots, consistent, inconsistent, singular_zero_b, signed_zeros;
Maker scaled_rows, scaled_columns, graded, wild_exponents, lopsided_parts;
Maker huge_entries, huge_column_norms, huge_sums, huge_solution, best_scale_one, best_scale_normal,
    best_scale_subnormal;
Maker subnormal_pivots, subnormal_entries, subnormal_b, subnormal_x, amplified_underflow;
Maker boundary_values, special_sweep, growth_bound, pessimistic_bound;
Maker non_finite, illegal_arguments, lower_case, poisoned_diagonal, least_cnorm, loose_cnorm;

}  // namespace trisafe::generators::make
