// Families whose difficulty, if any, is their order.
#include "generators/families/makers.hpp"

namespace trisafe::generators::make {

Problem benign(Draft& draft) { return draft.finish(); }

Problem sizes(Draft& draft) {
  const std::uint64_t index = draft.recipe.index;
  if (!draft.recipe.sizes) draft.resize(index % 131 == 130 ? 131 + draft.random.below(270) : 1 + index % 131);
  if (draft.random.one_in(3)) {
    // Steady growth that ends beyond the range, so that scaling meets every tail length too.
    const int step = 1 + 3 * draft.format.max_exponent / 2 / static_cast<int>(draft.n);
    for (std::size_t i = 1; i < draft.n; ++i) draft.set(i, i - 1, draft.number(step));
  }
  return draft.finish();
}

Problem huge_order(Draft& draft) {
  Problem problem = draft.call;
  const SizeRange orders = draft.recipe.family->orders;
  const std::size_t n = orders.low + draft.random.below(orders.high - orders.low + 1);
  problem.n = static_cast<std::int64_t>(n);
  problem.normin = 'N';
  problem.bandwidth = problem.routine.storage == oracle::Storage::band ? problem.n - 1 : 0;
  problem.leading_dimension = problem.least_leading_dimension();
  problem.b.assign(n, 1);
  const std::size_t near = draft.random.below(4);
  const std::size_t far = n - 1 - draft.random.below(4);
  problem.set(problem.upper() ? near : far, problem.upper() ? far : near, draft.number());
  return problem;
}

Problem huge_order_pivots(Draft& draft) {
  Problem problem = huge_order(draft);
  const oracle::Entry far = problem.entries.front();
  problem.entries.clear();
  for (std::size_t j = 0; j < problem.size(); ++j) problem.set(j, j, 1);
  problem.set(far.row, far.column, far.value);
  problem.normin = 'Y';
  problem.cnorm.assign(problem.size(), 0);
  problem.cnorm[far.column] = 8;
  return problem;
}

}  // namespace trisafe::generators::make
