// Column norms so large that LAPACK scales the whole matrix down first, and then has two scales to keep
// apart.
#include "generators/families/makers.hpp"
#include "oracle/column_norms.hpp"

namespace trisafe::generators::make {
namespace {

/// From just below where that scaling starts to the top of the range.
int huge_exponent(Draft& draft) {
  const int reach = draft.random.pick({3, draft.format.digits + 4});
  return draft.format.max_exponent - 1 - draft.random.between(0, reach);
}

}  // namespace

Problem huge_norm_growth(Draft& draft) {
  const int digits = draft.format.digits;
  const int level = huge_exponent(draft) - 1;
  const int step = draft.random.between(-2, digits + 4);
  const bool is_chain = !draft.random.one_in(4);
  const auto number = [&](int exponent) {
    return draft.random.one_in(2) ? scaled(1, exponent) : draft.number(exponent - 1);
  };
  // Far entries are smaller, so that no norm overflows.
  const int far = level - 1 - static_cast<int>(std::bit_width(draft.n));
  draft.set_off_diagonal([&](std::size_t i, std::size_t j) {
    return j + 1 == i ? number(level) : is_chain ? 0 : number(far);
  });
  const bool starts_at_one = !draft.random.one_in(3);
  draft.set_pivots([&](std::size_t i) { return number(i == 0 && starts_at_one ? 0 : level - step); });
  const int size =
      draft.random.one_in(4) ? draft.any_exponent() : draft.random.between(-2 * digits, digits / 2);
  const bool is_lone = !draft.random.one_in(3);
  draft.set_all_b([&](std::size_t i) { return i == 0 || !is_lone ? number(size) : 0; });
  return draft.finish();
}

Problem huge_given_norms(Draft& draft) {
  const oracle::Format& format = draft.format;
  // The quotient lies anywhere from 1 to twice the range, and the pivot may be one that the scaling loses.
  const int pivot = draft.random.one_in(2)
                        ? format.min_exponent + draft.random.between(1 - format.digits, format.digits)
                        : draft.random.between(format.min_exponent, 0);
  const std::size_t row = draft.random.below(draft.n);
  draft.set(row, row, draft.number(pivot));
  const int size = draft.random.one_in(2)
                       ? pivot + format.max_exponent + draft.random.between(-2 * format.digits, format.digits)
                       : draft.any_exponent();
  draft.set_b(row, draft.number(std::min(size, format.max_exponent - 1)));
  Problem problem = draft.finish();
  std::vector<double> norms = oracle::ordinary_norms(problem);
  const std::size_t column = draft.random.below(draft.n);
  const bool all = draft.random.one_in(2);
  for (std::size_t j = 0; j < draft.n; ++j) {
    if (all || j == column) norms[j] = std::abs(draft.number(huge_exponent(draft)).real());
  }
  give_norms(problem, norms);
  return problem;
}

}  // namespace trisafe::generators::make
