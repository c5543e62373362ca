#include "generators/right_sides.hpp"

#include <set>
#include <utility>

#include "generators/edits.hpp"
#include "generators/values.hpp"
#include "oracle/focus.hpp"

namespace trisafe::generators {
namespace {

using oracle::Complex;
using oracle::Problem;
using Column = std::vector<Complex>;

/// Several columns make the large orders of a list costly, so most of its cases take a few blocks instead.
Problem single_system(Recipe recipe, Random& random) {
  const auto n = random.pick<std::size_t>({16, 31, 32, 33, 34, 47, 48, 49, 63, 64, 65, 96, 97});
  const Family& family = *recipe.family;
  const bool is_about_values = family.list_length > 0 && family.group != "space";
  if (!recipe.sizes && is_about_values && has_cases(family, SizeRange{n, n}) && !random.one_in(24))
    recipe.sizes = {n, n};
  const oracle::Routine routine =
      std::exchange(recipe.routine, {recipe.routine.type, recipe.routine.storage});
  Problem problem = generate(recipe);
  problem.routine = routine;
  return problem;
}

/// The same equations among those of an identity, with most of them next to the edge of a block.
Problem spread_over_blocks(const Problem& small, Random& random) {
  const auto n = random.pick<std::size_t>({17, 33, 33, 34, 40, 64, 65, 66, 97, 129});
  std::set<std::uint32_t> chosen;
  while (chosen.size() < small.size()) {
    const std::size_t near_edge = random.below(n / 32 + 1) * 32 + random.below(6) - 4;
    const std::size_t place = random.one_in(4) ? random.below(n) : near_edge;
    if (place < n) chosen.insert(static_cast<std::uint32_t>(place));
  }
  const std::vector<std::uint32_t> places(chosen.begin(), chosen.end());
  Problem problem = small;
  problem.b.assign(n, random.one_in(4) ? 1 : 0);
  problem.cnorm.clear();
  set_order(problem, n);
  for (std::size_t k = 0; k < places.size(); ++k) {
    problem.b[places[k]] = small.b[k];
    if (small.norms_given()) problem.cnorm[places[k]] = small.cnorm[k];
  }
  for (oracle::Entry& entry : problem.entries) entry = {places[entry.row], places[entry.column], entry.value};
  for (std::uint32_t j = 0; j < n; ++j) {
    if (!chosen.contains(j)) problem.entries.push_back({j, j, problem.unit() ? -3 : 1});
  }
  oracle::sort_entries(problem.entries);
  return problem;
}

/// Mostly a few. Many cost as much as a larger order would, so large systems get them seldom.
std::size_t draw_count(const Problem& problem, Random& random) {
  const std::size_t share = random.below(100);
  const auto around = [&](std::size_t size) { return size - 1 + random.below(4); };
  const std::size_t count = share < 2    ? 0
                            : share < 8  ? 1
                            : share < 62 ? 2 + random.below(2)
                            : share < 80 ? 4 + random.below(6)
                            : share < 88 ? around(16)
                            : share < 96 ? around(32)
                            : share < 99 ? around(64)
                                         : around(128);
  const std::size_t n = problem.size();
  const std::size_t most = (random.one_in(4) ? 4'000'000 : 400'000) / (n * n + 1);
  return std::min(count, std::max<std::size_t>(most, 2));
}

/// One that needs no scaling, or more than b does, or is not finite.
Column draw_column(const Problem& problem, Random& random) {
  const oracle::Format& format = problem.routine.format();
  const std::size_t n = problem.size();
  const std::size_t first = problem.upper() == problem.transposed() ? 0 : n - 1;
  Column column(n);
  if (n == 0) return column;
  const std::size_t kind = random.below(10);
  if (kind == 1 || kind == 2) column.assign(n, 1);
  if (kind == 3) column[random.pick({first, n - 1 - first, random.below(n)})] = 1;
  if (kind == 4) column[random.pick({first, random.below(n)})] = -format.largest;
  if (kind == 5) column.assign(n, format.ceiling);
  if (kind == 6) {
    for (Complex& entry : column) entry = fit({real_near(random, 0), real_near(random, 0)}, problem.routine);
  }
  if (kind == 7 || kind == 8) {
    const int shift = random.between(-format.max_exponent, format.max_exponent);
    for (std::size_t i = 0; i < n; ++i)
      column[i] = oracle::is_finite(problem.b[i]) ? fit(scaled(-problem.b[i], shift), problem.routine) : 1;
  }
  if (kind == 9) column[random.below(n)] = random.pick({std::numeric_limits<double>::quiet_NaN(), HUGE_VAL});
  return column;
}

/// Few of the columns differ, so that the oracle has little to do.
void add_columns(Problem& problem, std::size_t count, Random& random) {
  std::vector<Column> kinds{problem.b};
  for (std::size_t more = count > 3 ? 1 + random.below(3) : 2; more > 0; --more)
    kinds.push_back(draw_column(problem, random));
  const bool is_mixed = random.one_in(2);
  std::vector<Column> columns;
  while (columns.size() < count) columns.push_back(kinds[is_mixed ? random.below(kinds.size()) : 1]);
  const auto draw_place = [&] { return random.pick<std::size_t>({0, count - 1, random.below(count)}); };
  columns[draw_place()] = kinds.back();
  const std::size_t focus = draw_place();
  columns[focus] = kinds.front();
  oracle::set_columns(problem, std::move(columns));
  problem = focused(std::move(problem), focus);
}

void break_own_argument(Problem& problem, Random& random) {
  oracle::RightSides& sides = problem.sides;
  const std::size_t argument = random.below(3);
  if (argument == 0)
    sides = {.count = random.pick({-1, INT32_MIN}), .leading_dimension = sides.leading_dimension};
  if (argument == 1)
    sides.leading_dimension = random.pick<std::int64_t>({problem.least_x_dimension() - 1, 0, -1, INT32_MIN});
  if (argument == 2) sides.workspace = random.pick({oracle::Workspace::none, oracle::Workspace::negative});
}

}  // namespace

void put_among_columns(Problem& problem, std::size_t count, Random& random) {
  problem.sides.count = 0;
  if (count > 0) add_columns(problem, count, random);
}

Problem with_right_sides(const Recipe& recipe) {
  Random random(std::string(recipe.family->name) + " columns", recipe.seed, recipe.index);
  Problem problem = single_system(recipe, random);
  problem.sides.leading_dimension = problem.least_x_dimension();
  const bool is_legal = illegal_arguments(problem).empty();
  // Half of the illegal calls are legal but for an argument that only this routine has.
  const bool breaks_own = !is_legal && random.one_in(2);
  if (breaks_own) {
    Recipe plain = recipe;
    plain.family = find_family(!recipe.sizes && random.one_in(4) ? "empty" : "benign");
    problem = generate(plain);
    break_own_argument(problem, random);
    return problem;
  }
  const bool may_grow = !recipe.sizes && recipe.family->list_length == 0 && is_legal;
  if (may_grow && problem.size() >= 2 && problem.size() <= 8 && random.one_in(4))
    problem = spread_over_blocks(problem, random);
  problem.sides.leading_dimension += random.pick({0, 0, 1, 3, 64});
  if (random.one_in(4)) problem.sides.workspace = oracle::Workspace::generous;
  std::size_t count = draw_count(problem, random);
  // Where a family puts the columns of A far apart, those of X are as far.
  if (is_legal && problem.n <= 9 && problem.leading_dimension > 1 << 24 && random.one_in(2)) {
    count = std::max<std::size_t>(problem.size(), 2);
    problem.sides.leading_dimension =
        std::exchange(problem.leading_dimension, problem.least_leading_dimension());
  }
  put_among_columns(problem, count, random);
  return problem;
}

}  // namespace trisafe::generators
