// The function behind each family. families.cpp says what each aims at.
#pragma once

#include "generators/draft.hpp"

namespace trisafe::generators::make {

using Maker = Problem(Draft&);

// The orders of the families that are fixed lists. Each meets all of the options' combinations.
inline constexpr std::size_t kOptionCombinations = 24;
/// Just before, on and just past the usual block sizes, and some that leave a long last block.
inline constexpr std::size_t kAllOrders[]{15,  16,  17,  31,  32,  33,  48,  49,   63,   64,   65,   96,  97,
                                          100, 127, 128, 129, 192, 193, 200, 255,  256,  257,  300,  384, 385,
                                          500, 511, 512, 513, 600, 768, 769, 1000, 1023, 1024, 1025, 1030};
inline constexpr std::size_t kMainOrders[]{32, 33, 64, 65, 128, 129, 256, 257, 300, 512, 513, 1024, 1030};
inline constexpr std::size_t kEverydayOrders[]{4, 10, 30, 100, 120, 400, 1000};
inline constexpr std::size_t kDenseEverydayOrders[]{4, 10, 30, 70, 140};
/// Room for a few rescalings, and for many. They leave every remainder of a block of 8.
inline constexpr std::size_t kPathOrders[]{12, 19, 30, 45, 66, 71, 80, 97, 128, 150, 203, 260, 333, 420, 640};
inline constexpr std::size_t kSpikePathOrders[]{20,  26,  33,  39,  44,  51,  58,  64,  69,  75,
                                                82,  88,  93,  99,  106, 112, 117, 125, 131, 142,
                                                152, 163, 177, 190, 204, 221, 240, 270, 310, 450};
/// Long enough for a solver to treat the far rows apart.
inline constexpr std::size_t kLevelPathOrders[]{
    72,  78,  85,  91,  96,  100, 103, 107, 110, 114, 117, 121, 124, 128, 131, 135, 139, 142, 146, 149,
    153, 157, 160, 164, 168, 172, 179, 187, 193, 200, 214, 230, 243, 256, 277, 301, 350, 405, 512, 700};

/// A band is two or four times as long.
inline constexpr std::size_t kLongEdgeOrders[]{130, 160, 200, 260, 400, 1100};
inline constexpr std::size_t kSlowDecayOrders[]{140, 270, 530, 1100, 2100};

/// Room for covering_points() and later_covering_points(), which a test holds them to.
inline constexpr std::size_t kPairsLength = 240;
inline constexpr std::size_t kEdgePairsLength = 168;
inline constexpr std::size_t kLargeOrdersLength = kOptionCombinations + 2;
inline constexpr std::size_t kFarColumnsLength = 2 * kOptionCombinations + 6;
inline constexpr std::size_t kArgumentLimitsLength = 760 + 2 * 144;

Maker everyday_edge, any_edge, special_sizes, tight_edge, long_tight_edge, slow_decay, edge_pairs,
    many_columns;
Maker mixtures, pairs, large_orders, long_bands, wide_bands, far_columns, argument_limits;
Maker huge_norm_growth, huge_given_norms, creeping_sums, tight_growth, sudden_overflow;
Maker path_mixed, path_level, path_spikes, path_cancelling, path_singular;
Maker exact_dense, exact_sparse, exact_dominant, block_singular, block_quotient, block_overflow, block_scaled,
    block_denormal, block_sparse_b, block_non_finite;
Maker laplacian_1d, laplacian_2d, mass_matrix, convection, kernel_matrix, shifted_schur;
Maker benign, sizes, huge_order, huge_order_pivots;
Maker tiny_pivot, tiny_pivots, conditioned, kahan, cancellation, exact_cancellation;
Maker zero_pivot_first, zero_pivot_last, zero_pivots, consistent, inconsistent, singular_zero_b, signed_zeros;
Maker scaled_rows, scaled_columns, graded, wild_exponents, lopsided_parts;
Maker huge_entries, huge_column_norms, huge_sums, huge_solution, best_scale_one, best_scale_normal,
    best_scale_subnormal;
Maker subnormal_pivots, subnormal_entries, subnormal_b, subnormal_x, amplified_underflow;
Maker boundary_values, special_sweep, growth_bound, pessimistic_bound;
Maker non_finite, illegal_arguments, lower_case, poisoned_diagonal, least_cnorm, loose_cnorm;

}  // namespace trisafe::generators::make
