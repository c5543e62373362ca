// Systems on which the manual's growth bound is tight, so that a bound which lacks one term lets x overflow.
// Each kills a mutant of the classic method that the other families do not; ci/mutate runs those.
#include "generators/families/makers.hpp"

namespace trisafe::generators::make {
namespace {

void start_narrow(Draft& draft, std::initializer_list<std::size_t> orders) {
  const std::size_t n = draft.recipe.sizes ? draft.n : draft.random.pick(orders);
  draft.start_as_identity(n, draft.random.pick<std::size_t>({1, 2, 3, n - 1}));
}

}  // namespace

Problem creeping_sums(Draft& draft) {
  // Every row adds its b to all that came before, so the k-th sum is k times one b.
  start_narrow(draft, {6, 12, 20, 40, 70});
  const int range = draft.format.max_exponent;
  const int level = draft.call.unit() ? 0 : draft.random.pick({0, 0, 4, draft.format.digits, range / 2});
  const int size = range + 1 - static_cast<int>(std::bit_width(draft.n)) + draft.random.between(0, 1);
  const Complex step = scaled(draft.random.sign(), std::min(size, range - 1));
  draft.set_pivots([&](std::size_t) { return scaled(1, level); });
  for (std::size_t i = 1; i < draft.n; ++i) draft.set(i, i - 1, scaled(-1, level));
  draft.set_all_b([&](std::size_t) { return step; });
  return draft.finish();
}

Problem tight_growth(Draft& draft) {
  const bool from_the_top = draft.random.one_in(2);
  from_the_top ? start_narrow(draft, {40, 80, 150}) : start_narrow(draft, {8, 12, 20, 40});
  const int range = draft.format.max_exponent;
  const auto n = static_cast<int>(draft.n);
  // At 45 degrees, a modulus is furthest from |Re| + |Im|.
  const bool is_slanted = draft.call.routine.is_complex() && !draft.call.unit() && !draft.random.one_in(4);
  draft.set_pivots([&](std::size_t) {
    return Complex{draft.random.sign(), is_slanted ? draft.random.sign() : 0};
  });
  // From the top, each row needs a rescale of its own. Otherwise just the last entry overflows.
  const int step = from_the_top ? draft.random.between(1, 2) : std::clamp((2 * range - 16) / n, 1, 8);
  for (std::size_t i = 1; i < draft.n; ++i) draft.set(i, i - 1, scaled(draft.random.sign(), step));
  const int size = from_the_top ? range - 3 : range + 1 - (n - 1) * step + (is_slanted ? n / 2 : 0);
  draft.set_b(0, scaled(1, std::clamp(size, draft.format.min_exponent, range - 1)));
  return draft.finish();
}

Problem sudden_overflow(Draft& draft) {
  start_narrow(draft, {2, 3, 5, 7});
  const oracle::Format& format = draft.format;
  const int range = format.max_exponent;
  const std::size_t row = 1 + draft.random.below(draft.n - 1);
  const double sign = draft.random.sign();
  // Row `row` adds `term` times 2^exponent to its b, and neither factor of that is near the limit.
  const auto add = [&](double term, int exponent) {
    const int share = draft.random.between(2, exponent - 8);
    draft.set_b(row - 1, scaled(1, share));
    draft.set(row, row - 1, scaled(-sign * term, exponent - share));
  };
  switch (draft.random.below(draft.n > 4 && !draft.call.unit() ? 3 : 2)) {
    case 0:  // The exact sum lies below the next power of two, but nearer to it than to the largest number.
      add(draft.random.pick({0.5, 0.625, 0.75}), range - format.digits);
      draft.set_b(row, sign * format.largest);
      break;
    case 1:  // Two terms that are about equal, and each fit.
      add(draft.random.significand(), range - 1);
      draft.set_b(row, scaled(sign * draft.random.significand(), range - 1));
      break;
    default: {  // The last two norms give warning. Taken from the other end, large pivots would hide one.
      const Complex large = scaled(sign, draft.random.between(range / 2 + 1, range - 16));
      const std::size_t last = draft.n - 1;
      for (const std::size_t k : {0U, 1U}) {
        draft.set(k, k, large);
        draft.set(last - k, last - k - 1, large);
      }
      draft.set_b(last - 2, 1);
    }
  }
  return draft.finish();
}

}  // namespace trisafe::generators::make
