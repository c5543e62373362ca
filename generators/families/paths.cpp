// Families that draw the path of x's exponents first, and build A to follow it. They are for solvers that
// work in blocks and rescale: what such a solver keeps from one rescaling must still be right many rescalings
// later.
//
// An error shows only in an entry that is within the type's range of the largest, so the paths keep coming
// back.
#include "generators/families/makers.hpp"
#include "generators/families/path.hpp"

namespace trisafe::generators::make {
namespace {

enum class Band { any, wide };

/// Takes the order from the list, from the recipe, or from 1 to 64.
void start_path(Draft& draft, std::span<const std::size_t> orders, Band band = Band::any) {
  std::size_t n = draft.recipe.family->list_length > 0 ? draft.take_place_in_list(orders) : draft.n;
  if (draft.recipe.family->list_length == 0 && !draft.recipe.sizes) {
    const auto most = draft.random.pick<std::size_t>({8, 24, 40, 64});
    n = 1 + draft.random.below(most);
  }
  const std::size_t any = draft.random.below(n);
  const auto bandwidth = band == Band::wide
                             ? draft.random.pick<std::size_t>({3, 24, 64, any, n - 1})
                             : draft.random.pick<std::size_t>({1, 1, 2, 3, 5, 8, 13, 64, any, n - 1});
  draft.start_as_identity(n, bandwidth);
}

PathStyle draw_style(Draft& draft, PivotSizes pivots) {
  Random& random = draft.random;
  const int elsewhere = random.between(-draft.format.max_exponent / 2, draft.format.max_exponent / 2);
  // A full triangle of a large order costs as much as a hundred sparse ones.
  const std::size_t all = draft.n <= 150 || random.one_in(8) ? draft.n : 40;
  return {.pivots = pivots,
          .usual_pivot = random.pick({0, 0, elsewhere}),
          .headroom = random.pick({0, 4, 4, 4}),
          .powers_of_two = random.one_in(6),
          .fill = random.pick<std::size_t>({0, 0, 0, 0, 1, 3, 12, all}),
          .full_b = random.one_in(5)};
}

PathStyle draw_any_style(Draft& draft) {
  using enum PivotSizes;
  return draw_style(draft, draft.random.pick({level, few_tiny, few_tiny, scattered, at_the_ends}));
}

/// An exponent that an answer still shows beside the peak.
int visible_height(Draft& draft, const Path& path) {
  const int depth = draft.random.pick({draft.format.digits, 2 * draft.format.max_exponent});
  return path.peak() - draft.random.between(0, depth);
}

void add_any_leg(Draft& draft, Path& path) {
  Random& random = draft.random;
  const std::size_t first = path.size();
  const int distance = path.draw_distance();
  switch (random.below(10)) {
    case 0:
      path.slope_to(path.height() + distance);
      break;
    case 1:
    case 2:
      path.slope_to(path.height() - distance);
      break;
    case 3:
      path.slope_to(visible_height(draft, path));
      break;
    case 4:
    case 5:
      path.jump_to(visible_height(draft, path));
      break;
    case 6:
      path.jump_to(random.between(-path.fresh_reach(), path.fresh_reach()));
      break;
    case 7:
      path.stay(path.draw_length(), Source::zero);
      break;
    default:
      path.stay(path.draw_length());
  }
  if (random.one_in(3)) path.add_far_entries(random.one_in(4) ? 0 : first, path.size());
}

void linger(Path& path, bool at_zero) {
  path.stay(path.draw_length(), at_zero ? Source::zero : Source::carried);
}

Path started_path(Draft& draft, const PathStyle& style) {
  Path path(draft, style);
  if (draft.n > 1 && draft.random.one_in(6)) path.stay(path.draw_length(), Source::zero);
  const int reach = draft.random.pick({2, draft.format.max_exponent / 2});
  path.jump_to(draft.random.between(-reach, reach));
  return path;
}

Problem finish_path(Draft& draft, const Path& path, const PathStyle& style) {
  follow_path(draft, path, style);
  return draft.finish();
}

}  // namespace

Problem path_mixed(Draft& draft) {
  start_path(draft, kPathOrders);
  const PathStyle style = draw_any_style(draft);
  Path path = started_path(draft, style);
  while (!path.is_complete()) add_any_leg(draft, path);
  return finish_path(draft, path, style);
}

Problem path_level(Draft& draft) {
  start_path(draft, kLevelPathOrders, Band::wide);
  Random& random = draft.random;
  PathStyle style = draw_style(draft, PivotSizes::level);
  // The far entries stand alone.
  style.fill = std::min<std::size_t>(style.fill, 3);
  Path path = started_path(draft, style);
  while (!path.is_complete()) {
    linger(path, random.one_in(4));
    const std::size_t first = path.size();
    // Growth is slow under level pivots, and takes up most of the order.
    const bool grows = random.one_in(16);
    const int distance = path.draw_distance();
    path.slope_to(path.height() + (grows ? distance : -distance));
    const std::size_t last = path.size();
    if (random.one_in(2)) linger(path, random.one_in(2));
    if (!grows) path.jump_to(path.peak() - random.between(0, 8));
    if (!random.one_in(4)) path.add_far_entries(first, last);
  }
  return finish_path(draft, path, style);
}

Problem path_spikes(Draft& draft) {
  start_path(draft, kSpikePathOrders);
  Random& random = draft.random;
  const PathStyle style = draw_style(draft, PivotSizes::at_the_ends);
  Path path = started_path(draft, style);
  // Every summit is about as high, so that none hides the entries beside another.
  const int summit = random.between(random.one_in(4) ? -path.fresh_reach() : 0, path.fresh_reach());
  const int range = 2 * draft.format.max_exponent;
  while (!path.is_complete()) {
    path.slope_to(path.height() - path.draw_distance());
    if (random.one_in(4)) path.stay(path.draw_length(), Source::zero);
    path.jump_to(summit - random.between(0, 8));
    if (random.one_in(2)) path.stay(1 + random.below(9));
    for (int count = random.between(1, 4); count > 0; --count) {
      if (random.one_in(4)) path.stay(1, random.one_in(2) ? Source::zero : Source::carried);
      const int target = summit - random.between(0, range);
      random.one_in(4) ? path.slope_to(target) : path.jump_to(target);
    }
  }
  return finish_path(draft, path, style);
}

Problem path_cancelling(Draft& draft) {
  start_path(draft, kPathOrders);
  PathStyle style = draw_any_style(draft);
  style.powers_of_two = true;
  style.fill = 0;
  style.full_b = false;
  Path path = started_path(draft, style);
  while (!path.is_complete()) {
    if (draft.random.one_in(2)) path.stay(1 + draft.random.below(2), Source::cancelled);
    add_any_leg(draft, path);
  }
  return finish_path(draft, path, style);
}

Problem path_singular(Draft& draft) {
  start_path(draft, kPathOrders);
  const PathStyle style = draw_any_style(draft);
  Path path = started_path(draft, style);
  while (!path.is_complete()) add_any_leg(draft, path);
  for (int count = draft.random.one_in(5) ? 2 : 1; count > 0; --count)
    path.put_zero_pivot(draft.random.below(draft.n));
  return finish_path(draft, path, style);
}

}  // namespace trisafe::generators::make
