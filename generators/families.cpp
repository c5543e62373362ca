#include "generators/families.hpp"

#include "generators/families/makers.hpp"
#include "generators/right_sides.hpp"

namespace trisafe::generators {
namespace {

constexpr Pivots kEither = Pivots::stored_or_unit;
constexpr Pivots kStored = Pivots::stored;
constexpr SizeRange kFromTwo{2, kLargestGeneratedOrder};

/// A family of revision 2 that takes every combination of options through these orders.
constexpr Family listed(Family family, std::span<const std::size_t> orders) {
  family.feature = oracle::Feature::large_and_everyday_cases;
  family.list_length = make::kOptionCombinations * orders.size();
  return family;
}

constexpr Family block(std::string_view name, std::string_view aim, make::Maker* maker, Pivots pivots,
                       std::span<const std::size_t> orders = make::kMainOrders) {
  return listed({name, "blocks", aim, maker, pivots, {15, kLargestGeneratedOrder}}, orders);
}

constexpr Family everyday(std::string_view name, std::string_view aim, make::Maker* maker, Pivots pivots,
                          std::span<const std::size_t> orders = make::kEverydayOrders,
                          SizeRange range = kFromTwo) {
  return listed({name, "everyday", aim, maker, pivots, range}, orders);
}

/// A family of revision 3. Without `orders` it takes a share of the cases, at orders up to 64.
constexpr Family path(std::string_view name, std::string_view aim, make::Maker* maker, Pivots pivots,
                      std::span<const std::size_t> orders = {}) {
  Family family = listed({name, "paths", aim, maker, pivots}, orders);
  family.feature = oracle::Feature::paths_and_argument_space;
  family.starts_afresh = true;
  return family;
}

/// A family of revision 3 that takes a share of the cases, or else is a list of this length.
constexpr Family of_revision_3(Family family, std::uint64_t list_length = 0) {
  family.feature = oracle::Feature::paths_and_argument_space;
  family.list_length = list_length;
  family.starts_afresh = family.group != "huge-norms";
  return family;
}

/// A list that is about sizes, and gets every way of calling.
constexpr Family sized(std::string_view name, std::string_view aim, make::Maker* maker,
                       std::uint64_t length) {
  return of_revision_3({.name = name,
                        .group = "space",
                        .description = aim,
                        .make = maker,
                        .pivots = kEither,
                        .has_own_sizes = true,
                        .is_thorough = true},
                       length);
}

/// A family of revision 4 that takes a share of the cases, or else is a list of this length.
constexpr Family edge(std::string_view name, std::string_view aim, make::Maker* maker,
                      std::uint64_t list_length = 0) {
  return {.name = name,
          .group = "edges",
          .description = aim,
          .make = maker,
          .pivots = kEither,
          .orders = list_length > 0 ? kFromTwo : SizeRange{1, kLargestGeneratedOrder},
          .feature = oracle::Feature::edges,
          .list_length = list_length,
          .starts_afresh = maker != make::special_sizes};
}

/// A list of revision 4 in the argument space, which has NRHS among its dimensions.
constexpr Family with_columns(Family family) {
  family.feature = oracle::Feature::edges;
  family.has_own_columns = true;
  return family;
}

/// From revision 4 on, each combination of options meets only this many of the list's orders.
constexpr Family lean(std::uint64_t rounds, Family family) {
  family.lean_length = rounds * make::kOptionCombinations;
  return family;
}

constexpr Family kFamilies[] = {
    {"benign", "benign", "diagonally dominant, entries near 1", make::benign, kEither},
    {"sizes", "sizes", "benign or growing; every order up to 130, some up to 400", make::sizes, kEither},
    {"huge-order",
     "sizes",
     "sparse, with n(n+1) beyond 32 bits",
     make::huge_order,
     Pivots::unit,
     {46'341, 46'350},
     Use::very_large},
    {"huge-order-pivots",
     "sizes",
     "the same with a stored diagonal and given norms",
     make::huge_order_pivots,
     kStored,
     {46'341, 46'350},
     Use::very_large,
     oracle::Feature::large_and_everyday_cases},

    {"tiny-pivot", "near-singular", "one pivot below the unit roundoff", make::tiny_pivot},
    {"tiny-pivots", "near-singular", "several such pivots", make::tiny_pivots, kStored, kFromTwo},
    {"conditioned", "near-singular", "a prescribed condition number, from LAPACKE's xLATMS",
     make::conditioned, kStored, kFromTwo, Use::needs_library},
    {"kahan", "near-singular", "Kahan's matrices", make::kahan, kStored, kFromTwo},
    {"cancellation", "near-singular", "row sums that lose most of their digits", make::cancellation, kEither,
     kFromTwo},
    {"exact-cancellation", "near-singular", "every row cancels exactly, and magnifies the rounding before it",
     make::exact_cancellation, kStored, kFromTwo},

    {"zero-pivot-first", "singular", "the first pivot met is zero", make::zero_pivot_first},
    {"zero-pivot-last", "singular", "the last pivot met is zero", make::zero_pivot_last},
    {"zero-pivots", "singular", "several zero pivots", make::zero_pivots, kStored, kFromTwo},
    {"consistent", "singular", "singular, with b exactly in the range", make::consistent},
    {"inconsistent", "singular", "singular, with b outside the range", make::inconsistent},
    {"singular-zero-b", "singular", "singular, with b = 0", make::singular_zero_b},
    {"signed-zeros", "singular", "zeros of either sign everywhere, a pivot included", make::signed_zeros},

    {"scaled-rows", "badly-scaled", "each row times its own power of two", make::scaled_rows, kStored,
     kFromTwo},
    {"scaled-columns", "badly-scaled", "each column times its own power of two", make::scaled_columns,
     kStored, kFromTwo},
    {"graded", "badly-scaled", "sizes that rise or fall steadily along the diagonal", make::graded, kStored,
     kFromTwo},
    {"wild-exponents", "badly-scaled", "independent exponents over the whole range", make::wild_exponents,
     kEither},
    {"lopsided-parts", "badly-scaled", "real and imaginary parts far apart", make::lopsided_parts, kEither},

    {"huge-entries", "overflow-edge", "entries within a few ulps of overflow", make::huge_entries},
    {"huge-column-norms", "overflow-edge", "column norms within a few ulps of overflow",
     make::huge_column_norms, kEither, kFromTwo},
    {"huge-sums", "overflow-edge", "x near 1, but partial sums within a few ulps of overflow",
     make::huge_sums, kStored, kFromTwo},
    {"huge-solution", "overflow-edge", "x within a few ulps of overflow", make::huge_solution},
    {"best-scale-one", "overflow-edge", "growth steered to where scaling starts", make::best_scale_one},
    {"best-scale-normal", "overflow-edge", "the best scale is about the smallest normal number",
     make::best_scale_normal},
    {"best-scale-subnormal", "overflow-edge", "the best scale is about the smallest subnormal",
     make::best_scale_subnormal},

    {"subnormal-pivots", "denormal", "subnormal pivots", make::subnormal_pivots},
    {"subnormal-entries", "denormal", "subnormal off-diagonal entries that matter", make::subnormal_entries,
     kEither, kFromTwo},
    {"subnormal-b", "denormal", "a subnormal right-hand side", make::subnormal_b, kEither},
    {"subnormal-x", "denormal", "normal input with a subnormal solution", make::subnormal_x},
    {"amplified-underflow", "denormal", "a product underflows, and a later pivot magnifies the loss",
     make::amplified_underflow, kStored, kFromTwo},

    {"boundary-values", "boundary", "boundary exponents crossed with significand patterns",
     make::boundary_values, kEither},
    {"special-sweep",
     "boundary",
     "n = 1, every mix of 14 special values in 115,248 cases (588 if real)",
     make::special_sweep,
     kStored,
     {1, 1}},

    {"growth-bound", "growth", "just either side of the manual's growth bound", make::growth_bound, kEither},
    {"pessimistic-bound", "growth", "well-conditioned, yet the bound predicts overflow",
     make::pessimistic_bound, kStored, kFromTwo},

    {"non-finite", "interface", "one NaN or infinity, anywhere in A or b", make::non_finite, kEither},
    {"illegal-arguments", "interface", "one illegal argument", make::illegal_arguments, kEither},
    {"lower-case", "interface", "options in lower case", make::lower_case, kEither},
    {.name = "empty",
     .group = "interface",
     .description = "n = 0",
     .make = make::benign,
     .pivots = kEither,
     .orders = {0, 0},
     .list_length = 100},
    {"poisoned-diagonal", "interface", "NaN, infinity or zero stored on a unit diagonal",
     make::poisoned_diagonal, Pivots::unit},
    {"least-cnorm", "interface", "the smallest CNORM that a caller may give", make::least_cnorm, kEither},
    {"loose-cnorm", "interface", "a given CNORM far above the true norms", make::loose_cnorm, kEither},

    everyday("laplacian-1d", "Cholesky and LDL factors of the second difference", make::laplacian_1d,
             kEither),
    everyday("laplacian-2d", "the same of the five-point Laplacian", make::laplacian_2d, kEither),
    everyday("mass-matrix", "the same of a finite-element mass matrix", make::mass_matrix, kEither),
    everyday("kernel-matrix", "the same of a dense kernel matrix", make::kernel_matrix, kEither,
             make::kDenseEverydayOrders, {2, 400}),
    everyday("convection", "LU factors of a convection-diffusion operator", make::convection, kEither),
    everyday("shifted-schur", "a Schur form less one of its eigenvalues", make::shifted_schur, kStored,
             make::kDenseEverydayOrders),

    block("exact-sparse", "x is exact, and one dropped update is far above the tolerance", make::exact_sparse,
          kEither, make::kAllOrders),
    lean(3, block("exact-dense", "the same, with as many entries as the tolerance allows", make::exact_dense,
                  kEither)),
    lean(26, block("exact-dominant", "the same, within the manual's growth bound", make::exact_dominant,
                   kEither, make::kAllOrders)),
    lean(7, block("block-singular", "a zero pivot at an end or at a block's edge", make::block_singular,
                  kStored)),
    lean(6, block("block-quotient", "one quotient overflows", make::block_quotient, kStored)),
    lean(6, block("block-overflow", "x near overflow, an update beyond it, or steady growth",
                  make::block_overflow, kEither)),
    lean(4, block("block-scaled", "rows and columns scattered or graded over the range", make::block_scaled,
                  kEither)),
    lean(4, block("block-denormal", "a subnormal matrix, b or x", make::block_denormal, kEither)),
    lean(6,
         block("block-sparse-b", "b is a unit vector, or has runs of zeros", make::block_sparse_b, kEither)),
    lean(4, block("block-non-finite", "one NaN or infinity", make::block_non_finite, kEither)),

    path("path-mixed", "x follows a drawn path of growth, decay, jumps and zeros", make::path_mixed, kEither),
    path("path-spikes", "x leaves the range, then jumps between extremes over tiny pivots", make::path_spikes,
         kStored),
    lean(8, path("long-path-mixed", "path-mixed, at orders up to 640", make::path_mixed, kEither,
                 make::kPathOrders)),
    lean(20, path("long-path-spikes", "path-spikes, at orders up to 450", make::path_spikes, kStored,
                  make::kSpikePathOrders)),
    path("long-path-level", "x leaves and returns under level pivots, and lone far entries span the way",
         make::path_level, kEither, make::kLevelPathOrders),
    lean(10, path("long-path-cancelling", "a path in powers of two, on which rows cancel exactly",
                  make::path_cancelling, kEither, make::kPathOrders)),
    lean(8, path("long-path-singular", "a zero pivot on the way, and a null vector that goes on from it",
                 make::path_singular, kStored, make::kPathOrders)),

    of_revision_3({"huge-norm-growth", "huge-norms",
                   "x grows steadily under entries and pivots near overflow", make::huge_norm_growth, kStored,
                   kFromTwo}),
    of_revision_3({"huge-given-norms",
                   "huge-norms",
                   "a given CNORM near overflow, over a tiny pivot",
                   make::huge_given_norms,
                   kStored,
                   {1, 3}}),

    of_revision_3(
        {"creeping-sums", "tight-bounds", "each row adds one small b to the sum, until that overflows",
         make::creeping_sums, kEither, kFromTwo},
        120),
    of_revision_3({"tight-growth", "tight-bounds", "a chain that just overflows at its end, or at every step",
                   make::tight_growth, kEither, kFromTwo},
                  120),
    of_revision_3(
        {"sudden-overflow", "tight-bounds", "one sum overflows by rounding, by halves, or in the last rows",
         make::sudden_overflow, kEither, kFromTwo},
        240),

    of_revision_3(
        {"mixtures", "space", "any class of each argument and kind of value", make::mixtures, kEither}),
    of_revision_3({"argument-limits",
                   "space",
                   "every character as each option, and both sides of each size's limit",
                   make::argument_limits,
                   kEither,
                   {0, kLargestGeneratedOrder}},
                  make::kArgumentLimitsLength),
    of_revision_3({.name = "pairs",
                   .group = "space",
                   .description = "every two classes that can meet, up to the largest sizes",
                   .make = make::pairs,
                   .pivots = kEither,
                   .is_thorough = true},
                  make::kPairsLength),
    sized("far-columns", "columns 2^32 bytes or entries apart; packed, orders up to 300", make::far_columns,
          make::kFarColumnsLength),
    sized("wide-bands", "bandwidths past 128, 256, 512 and 1,024; else orders up to 500", make::wide_bands,
          3 * make::kOptionCombinations),
    sized("large-orders", "orders past 2,048 and 4,096", make::large_orders, make::kLargeOrdersLength),
    sized("long-bands", "narrow bands of orders up to 100,000; else orders up to 700", make::long_bands,
          make::kOptionCombinations),
    with_columns(of_revision_3({.name = "edge-pairs",
                                .group = "space",
                                .description = "each edge, angle and count of columns with every other class",
                                .make = make::edge_pairs,
                                .pivots = kEither,
                                .is_thorough = true},
                               make::kEdgePairsLength)),
    with_columns(sized("many-columns",
                       "up to 1,150 columns, and 64 or more from order 256; else just those orders",
                       make::many_columns, 2 * make::kOptionCombinations)),

    edge("everyday-edge", "an everyday matrix, with x, a product or a sum just below or above overflow",
         make::everyday_edge, 6 * make::kOptionCombinations),
    edge("any-edge", "the same, with the matrix of any small family", make::any_edge),
    edge("tight-edge", "x grows to overflow as fast as its bound allows, at any angle", make::tight_edge),
    edge("long-tight-edge", "the same at orders up to 1,100, or 4,400 in a band", make::long_tight_edge,
         8 * make::kOptionCombinations),
    edge("slow-decay", "long, narrow bands that are only just dominant", make::slow_decay,
         5 * make::kOptionCombinations),
    edge("special-sizes", "a modulus, larger part or |Re| + |Im| that is 1 or a threshold",
         make::special_sizes),
};

}  // namespace

std::span<const Family> all_families() { return kFamilies; }

const Family* find_family(std::string_view name) {
  for (const Family& family : kFamilies) {
    if (family.name == name) return &family;
  }
  return nullptr;
}

bool has_cases(const Family& family, const std::optional<SizeRange>& sizes) {
  return !sizes ||
         (!family.has_own_sizes && sizes->low <= family.orders.high && family.orders.low <= sizes->high);
}

oracle::Problem generate(const Recipe& recipe) {
  if (recipe.routine.has_columns() && !recipe.family->has_own_columns) return with_right_sides(recipe);
  Draft draft(recipe);
  return recipe.family->make(draft);
}

}  // namespace trisafe::generators
