// Bands in which every term adds to the size of x, at any angle. On such a chain a bound on the growth has
// nothing to spare, so a small error in each column adds up; and no unknown forgets the earlier ones faster
// than it must.
#include "generators/angles.hpp"
#include "generators/edge.hpp"
#include "generators/families/makers.hpp"

namespace trisafe::generators::make {
namespace {

struct Chain {
  std::size_t n;
  std::size_t width;
  double ratio;      ///< Of the moduli in a full row together, to the pivot's.
  int level;         ///< The exponent of the pivots.
  int start;         ///< That of the first unknown.
  bool has_dense_b;  ///< Each row adds as much again as the first.
};

void set_chain(Draft& draft, const Chain& chain) {
  Random& random = draft.random;
  const oracle::Routine routine = draft.call.routine;
  draft.start_as_identity(chain.n, random.one_in(4) ? chain.width + 1 : chain.width);
  // At 45 degrees, the ways of sizing a number differ most.
  const Angle angle = random.one_in(3) ? Angle::diagonal : draw_angle(random);
  const Angle of_entries = random.one_in(3) ? Angle::on_an_axis : draw_angle(random);
  const bool pivots_turn = random.one_in(4);
  const auto draw_pivot = [&] { return draft.call.unit() ? 1 : draw_direction(angle, routine, random); };
  Complex pivot = draw_pivot();
  // x turns by this at each step, which gives the first entries an angle of their own.
  const Complex turn = times(draw_direction(of_entries, routine, random), std::conj(pivot));
  const int level = draft.call.unit() ? 0 : chain.level;
  Complex phase = 1;
  for (std::size_t i = 0; i < chain.n; ++i, phase = times(phase, turn)) {
    if (pivots_turn) pivot = draw_pivot();
    draft.set(i, i, scaled(pivot, level));
    if (i == 0 || chain.has_dense_b) draft.set_b(i, scaled(times(pivot, phase), level + chain.start));
    Complex entry = -scaled(pivot, level) * (chain.ratio / static_cast<double>(chain.width));
    for (std::size_t distance = 1; distance <= std::min(i, chain.width); ++distance) {
      entry = times(entry, turn);
      draft.set(i, i - distance, entry + Complex());
    }
  }
}

/// Within a third of a per cent, and the same under every mathematics library.
double roughly_exp2(double bits) {
  const double fraction = bits - std::floor(bits);
  return std::ldexp(1 + fraction * (0.6565 + 0.3435 * fraction), static_cast<int>(bits));
}

/// x grows evenly, and reaches the edge at about its last entry.
Problem growing_chain(Draft& draft, std::size_t n) {
  Random& random = draft.random;
  const int range = draft.format.max_exponent;
  const int digits = draft.format.digits;
  const int near = random.between(-digits, digits);
  const int far = random.between(0, range / 2);
  const int level = draft.call.unit() ? 0 : random.pick({0, 0, near, far});
  // From b near 1, from as low as b can start, from anywhere, or by so little at each step that only the
  // order does it.
  const int most = 2 * range - 2 * digits - std::abs(level);
  const int any = random.between(digits, most);
  const int slow = std::clamp(static_cast<int>(n) * random.between(1, 6) / 2, digits, most);
  const int steepest_step = range / 2 - 2;
  const double growth = std::min<double>(random.pick({range - level, most, any, slow}),
                                         static_cast<double>(n - 1) * steepest_step);
  const std::size_t width =
      std::min(random.pick<std::size_t>({1, 1, 1, 1, 1, 2, 3, 8}), std::max<std::size_t>(n - 1, 1));
  const double step = roughly_exp2(growth / static_cast<double>(std::max<std::size_t>(n - 1, 1)));
  set_chain(draft, {.n = n,
                    .width = width,
                    .ratio = step * static_cast<double>(step < 2 ? 1 : width),
                    .level = level,
                    .start = range - 1 - static_cast<int>(growth) - std::max(level, 0),
                    .has_dense_b = random.one_in(3)});
  const Edge edge{Peak::numerator, !random.one_in(4), draft.least_order()};
  return with_new_norms(at_edge(draft.finish(), edge, random), random);
}

/// LAPACK's guarded solve takes time n^2 in any band unless it is transposed, and the other storages always
/// do.
std::size_t draw_long_order(Draft& draft, std::span<const std::size_t> orders) {
  const std::size_t n = draft.take_place_in_list(orders);
  if (draft.recipe.sizes) return n;
  if (draft.call.routine.storage == oracle::Storage::band) return n * (draft.call.transposed() ? 4 : 2);
  return n > 600 && draft.recipe.index >= 2 * kOptionCombinations ? n / 4 : n;
}

}  // namespace

Problem tight_edge(Draft& draft) {
  const auto most = draft.random.pick<std::size_t>({8, 8, 40, 100, 200});
  return growing_chain(draft,
                       draft.recipe.sizes ? draft.n : 1 + most / 4 + draft.random.below(most - most / 4));
}

Problem long_tight_edge(Draft& draft) {
  return growing_chain(draft, draw_long_order(draft, kLongEdgeOrders));
}

Problem slow_decay(Draft& draft) {
  Random& random = draft.random;
  const std::size_t n = draw_long_order(draft, kSlowDecayOrders);
  const double near_one = 1 - std::ldexp(1, -random.between(2, 12));
  set_chain(draft, {.n = n,
                    .width = std::min(random.pick<std::size_t>({1, 1, 1, 2, 3, 6}), n - 1),
                    .ratio = random.pick({0.9, 0.99, 0.999, near_one, near_one, near_one}),
                    .level = random.pick({0, 0, 1, -3}),
                    .start = 0,
                    .has_dense_b = !random.one_in(8)});
  return draft.finish();
}

}  // namespace trisafe::generators::make
