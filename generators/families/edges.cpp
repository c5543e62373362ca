// The other families' matrices at the edge of overflow, and numbers whose size is special in one way of
// sizing.
#include "generators/angles.hpp"
#include "generators/edge.hpp"
#include "generators/families/makers.hpp"
#include "oracle/judge.hpp"

namespace trisafe::generators::make {
namespace {

/// Those of revisions 1 to 3 that take a share of the cases, so that a later family changes nothing here.
const std::vector<const Family*>& small_families() {
  static const std::vector<const Family*> families = [] {
    std::vector<const Family*> chosen;
    for (const Family& family : all_families()) {
      if (family.feature < oracle::Feature::edges && family.use == Use::by_default && family.list_length == 0)
        chosen.push_back(&family);
    }
    return chosen;
  }();
  return families;
}

Problem steered(Draft& draft, Problem problem) {
  const Edge edge = draw_edge(draft.random, draft.least_order());
  return with_new_norms(at_edge(std::move(problem), edge, draft.random), draft.random);
}

/// What code compares a size with: 1, its neighbouring powers, and the thresholds of underflow and overflow.
double special_size(Draft& draft) {
  const oracle::Format& format = draft.format;
  const double guard = 2 * format.unit_roundoff * format.ceiling;
  if (draft.random.one_in(2)) return 1;
  return draft.random.pick({0.5, 2.0, format.unit_roundoff, 2 * format.unit_roundoff, guard, guard / 2,
                            1 / guard, format.ceiling, 1 / format.ceiling, std::sqrt(format.ceiling),
                            1 / std::sqrt(format.ceiling), format.largest, format.largest / 2});
}

}  // namespace

Problem everyday_edge(Draft& draft) {
  constexpr std::array kMakers{laplacian_1d,  laplacian_2d, mass_matrix,
                               kernel_matrix, convection,   shifted_schur};
  return steered(draft, kMakers[draft.recipe.index / kOptionCombinations % kMakers.size()](draft));
}

Problem any_edge(Draft& draft) {
  while (true) {
    Recipe recipe = draft.recipe;
    recipe.family = small_families()[draft.random.below(small_families().size())];
    recipe.index = draft.random.bits() >> 32;
    if (!has_cases(*recipe.family, recipe.sizes)) continue;
    Problem problem = generate(recipe);
    if (!oracle::is_zero(problem.b) && oracle::Judge(problem).input() == oracle::Input::regular)
      return steered(draft, std::move(problem));
  }
}

Problem special_sizes(Draft& draft) {
  Random& random = draft.random;
  const Sizing sizing = draw_sizing(random);
  const double size = special_size(draft);
  const auto special = [&] { return draw_of_size_one(sizing, draft.call.routine, random) * size; };
  const std::size_t row = random.below(draft.n);
  switch (draft.call.unit() ? 3 + random.below(2) : random.below(6)) {
    case 0:
      draft.set(row, row, special());
      break;
    case 1:
    case 2:
      draft.set_pivots([&](std::size_t) { return special(); });
      break;
    case 3:  // One entry in each column, so that the norms are special too.
      draft.set_off_diagonal([&](std::size_t i, std::size_t j) { return j + 1 == i ? special() : 0; });
      break;
    case 4:
      draft.set_all_b([&](std::size_t) { return special(); });
      return draft.finish();
    default:
      draft.set_everything(special);
      return draft.finish();
  }
  // A large b sends LAPACK down its guarded path.
  if (random.one_in(2))
    draft.rescale_b(oracle::Wide(draft.format.ceiling, -random.between(3, draft.format.digits)));
  return draft.finish();
}

}  // namespace trisafe::generators::make
