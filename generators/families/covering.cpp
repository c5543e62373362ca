// Families that walk the argument space: every pair of classes, any mixture of them, and every combination of
// options at each size that is too costly to be met by chance.
#include "generators/families/at_point.hpp"
#include "generators/families/makers.hpp"

namespace trisafe::generators::make {
namespace {

using namespace space;

bool is_band(const Draft& draft) { return draft.call.routine.storage == oracle::Storage::band; }

/// No far columns, which take several system calls each time.
Problem at_random_point(Draft& draft, std::size_t n, std::size_t dimensions = kEarlierDimensions) {
  auto order = Order::empty;
  while (order < Order::past_256 && orders_of(order).high < n)
    order = static_cast<Order>(static_cast<int>(order) + 1);
  Point point(dimensions);
  point.set(order);
  if (dimensions > kEarlierDimensions && draft.call.routine.has_columns())
    point.set(draft.random.pick({Count::one, Count::few, Count::few, Count::tens}));
  if (draft.call.routine.storage != oracle::Storage::packed)
    point.set(draft.random.pick({Stride::least, Stride::near, Stride::round, Stride::twice}));
  point = completed(point, draft.call.routine, draft.random);
  return case_at(point, draw_shape(point, draft.random, n), draft);
}

/// Each of the six UPLO and TRANS has every value of this in any 24 cases of a list, with another DIAG and
/// NORMIN.
std::size_t turn_of(const Draft& draft) { return (draft.recipe.index / 6 + draft.recipe.index % 6) % 4; }

/// The options that the case's index stands for, with values in which any lost update shows. In turn they
/// keep LAPACK on its unguarded path, and send it down the guarded one.
Point listed_point(Draft& draft, bool is_faint) {
  const std::uint64_t index = draft.recipe.index;
  const bool norms_given = index / 6 % 2 == 1;
  const bool unit = index / 12 % 2 == 1;
  Point point;
  point.set(static_cast<Uplo>(index % 2), static_cast<Trans>(index % 3));
  point.set(unit ? Diag::U : Diag::N, unit ? Pivot::unread : Pivot::units);
  point.set(norms_given ? Normin::Y : Normin::N, norms_given ? Norms::sums : Norms::computed);
  point.set(is_faint ? Entries::faint : Entries::plain);
  point.set(is_faint || draft.random.one_in(2) ? RightSide::dense : RightSide::first);
  point.set(draft.call.routine.is_complex() ? Parts::both : Parts::real);
  const Stride stride = draft.random.pick({Stride::least, Stride::near});
  return point.set(draft.call.routine.storage == oracle::Storage::packed ? Stride::packed : stride);
}

/// For a storage that lacks what the list is about: one of the orders that the other lists pass over.
Problem at_order_between(Draft& draft, int most) {
  const Point point = listed_point(draft, turn_of(draft) == 0);
  return case_at(point, {.n = static_cast<std::size_t>(draft.random.between(131, most))}, draft);
}

}  // namespace

Problem mixtures(Draft& draft) { return at_random_point(draft, draft.n); }

Problem pairs(Draft& draft) {
  if (draft.recipe.sizes) return at_random_point(draft, draft.n);
  const std::span<const Point> points = covering_points(draft.call.routine);
  const std::uint64_t place = draft.recipe.index % kPairsLength;
  if (place >= points.size()) return at_random_point(draft, 9 + draft.random.below(248));
  return case_at(points[place], draw_shape(points[place], draft.random), draft);
}

Problem edge_pairs(Draft& draft) {
  if (draft.recipe.sizes) return at_random_point(draft, draft.n, kDimensionCount);
  const std::span<const Point> points = later_covering_points(draft.call.routine);
  const std::uint64_t place = draft.recipe.index % kEdgePairsLength;
  if (place >= points.size()) return at_random_point(draft, 9 + draft.random.below(56), kDimensionCount);
  return case_at(points[place], draw_shape(points[place], draft.random), draft);
}

Problem many_columns(Draft& draft) {
  // The least orders and counts. Matrix products take over where both are large.
  constexpr std::pair<std::size_t, std::size_t> kShapes[]{{256, 64}, {33, 257}, {130, 257}, {4, 1025},
                                                          {256, 64}, {66, 513}, {512, 64},  {256, 257}};
  Random& random = draft.random;
  const std::uint64_t index = draft.recipe.index;
  const auto [order, count] =
      kShapes[(index / kOptionCombinations * 4 + turn_of(draft)) % std::size(kShapes)];
  const auto from = [&](std::size_t least) {
    return least + (random.one_in(3) ? 0 : random.below(1 + least / 8));
  };
  const Shape shape{.n = from(order), .bandwidth = 3, .columns = from(count)};
  Point point = listed_point(draft, random.one_in(4));
  point.set(random.pick({Limit::none, Limit::none, Limit::none, Limit::solution_above, Limit::product_above,
                         Limit::sum_above}));
  if (draft.call.routine.has_columns())
    point.set(Count::tens, random.pick({XStride::least, XStride::near}),
              random.pick({Work::exact, Work::generous}));
  return case_at(point, shape, draft);
}

Problem large_orders(Draft& draft) {
  const std::uint64_t place = draft.recipe.index % kLargeOrdersLength;
  const std::size_t turn = turn_of(draft);
  Shape shape{.n = std::array<std::size_t, 4>{2049, 2113, 2050, 2087}[(turn + place / 12) % 4]};
  if (place >= kOptionCombinations || (is_band(draft) && place % 5 < 2)) shape.n += 2048;
  shape.bandwidth = draft.random.pick<std::size_t>({1, 1, 2, 3, 8, 33});
  // In single precision the tolerance allows only 32 entries in a row, so all can afford them.
  shape.is_dense =
      place < kOptionCombinations && (!draft.call.routine.is_double() || (turn == 1 && place % 5 < 2));
  Point point = listed_point(draft, turn == 0);
  // So far apart, the columns lie on untouched pages.
  if (place >= kOptionCombinations && draft.call.routine.storage == oracle::Storage::full)
    point.set(Stride::far_bytes);
  return case_at(point, shape, draft);
}

Problem long_bands(Draft& draft) {
  if (!is_band(draft)) return at_order_between(draft, 700);
  const std::size_t n = std::array<std::size_t, 4>{8200, 100'000, 16'400, 33'000}[turn_of(draft)];
  // LAPACK's guarded solve takes time n^2 unless it is transposed.
  const bool is_faint = draft.recipe.index % 3 == 0 ? n > 8200 : n == 16'400;
  Point point = listed_point(draft, is_faint);
  if (!is_faint) point.set(RightSide::first);
  return case_at(point, {.n = n, .bandwidth = draft.random.pick<std::size_t>({1, 1, 2, 3, 5})}, draft);
}

Problem wide_bands(Draft& draft) {
  if (!is_band(draft)) return at_order_between(draft, 500);
  const std::uint64_t round = draft.recipe.index / kOptionCombinations % 3;
  const std::size_t past = round == 0 ? 256 : round == 1 ? 512 : turn_of(draft) == 1 ? 1024 : 128;
  const std::size_t bandwidth = past + 1 + (draft.random.one_in(2) ? 0 : draft.random.below(100));
  const std::size_t n = bandwidth + 2 + draft.random.below(400);
  return case_at(listed_point(draft, turn_of(draft) == 0), {.n = n, .bandwidth = bandwidth}, draft);
}

Problem far_columns(Draft& draft) {
  if (draft.call.routine.storage == oracle::Storage::packed) return at_order_between(draft, 300);
  const std::uint64_t round = draft.recipe.index % kFarColumnsLength / kOptionCombinations;
  Point point = listed_point(draft, turn_of(draft) == 0);
  point.set(round == 0 ? Stride::far_bytes : Stride::far_entries);
  if (turn_of(draft) == 1) point.set(RightSide::huge);
  // The last few have the largest leading dimension that there is, or a bandwidth that is half of it.
  const std::size_t n =
      round == 2 ? 1 + draft.recipe.index % 3 : draft.random.pick<std::size_t>({4, 5, 9, 17, 40, 70, 140});
  const std::size_t bandwidth = draft.random.pick<std::size_t>({1, 3, n - 1, round == 2 ? 1U << 30 : n + 1});
  return case_at(point, {.n = n, .bandwidth = bandwidth}, draft);
}

}  // namespace trisafe::generators::make
