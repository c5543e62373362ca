// Families that sit on a threshold: of the number format, or of the manual's growth bound.
#include <utility>

#include "generators/families/makers.hpp"
#include "oracle/estimates.hpp"

namespace trisafe::generators::make {

Problem boundary_values(Draft& draft) {
  const auto part = [&] { return boundary_value(draft.random, draft.format); };
  const auto part_or_zero = [&] { return draft.random.one_in(3) ? 0 : part(); };
  draft.set_everything([&] { return Complex{part_or_zero(), part_or_zero()}; });
  draft.set_pivots([&](std::size_t i) { return draft.at(i, i) == 0.0 ? part() : draft.at(i, i); });
  return draft.finish();
}

Problem special_sweep(Draft& draft) {
  const oracle::Format& format = draft.format;
  const double normal = 1 / format.ceiling;
  const std::array values{0.0,
                          -0.0,
                          format.smallest,
                          -format.smallest,
                          normal - format.smallest,
                          normal,
                          format.unit_roundoff,
                          1.0,
                          -1 - 2 * format.unit_roundoff,
                          std::ldexp(1, format.max_exponent / 2),
                          format.ceiling,
                          format.largest / 2,
                          format.largest,
                          -format.largest};
  // The index counts through TRANS and the parts of A and b. The stride shares no factor with the period, so
  // one period meets every mix, and a shorter run is spread over them.
  constexpr std::uint64_t kPeriod = 3 * 14 * 14 * 14 * 14;
  std::uint64_t digits = (draft.recipe.index % kPeriod + draft.recipe.seed % kPeriod) * 44'021;
  const auto next = [&](std::uint64_t base) { return std::exchange(digits, digits / base) % base; };
  const auto value = [&] {
    return Complex{values[next(14)], draft.call.routine.is_complex() ? values[next(14)] : 0};
  };
  draft.call.trans = "NTC"[next(3)];
  draft.set(0, 0, value());
  draft.set_b(0, value());
  return draft.finish();
}

Problem growth_bound(Draft& draft) {
  const int step = draft.random.between(0, draft.format.max_exponent / static_cast<int>(draft.n));
  draft.set_off_diagonal([&](std::size_t i, std::size_t j) { return scaled(draft.at(i, j), step); });
  const Problem problem = draft.finish();
  // The manual's threshold, or the one a significand lower that implementations use.
  const oracle::Wide threshold(draft.format.ceiling, draft.random.pick({0, 0, 1 - draft.format.digits}));
  const oracle::Wide side(draft.random.pick({0.25, 0.999, 1.001, 2.0}));
  draft.rescale_b(threshold * side / oracle::growth_bound(problem, oracle::System(problem)));
  return draft.finish();
}

Problem pessimistic_bound(Draft& draft) {
  // A triangle of ones has an inverse of ones and zeros, but a bound near n!. Where that is not enough, rows
  // of different sizes do the rest; they change neither x nor its condition.
  draft.set_off_diagonal([](std::size_t, std::size_t) { return 1; });
  draft.set_pivots([](std::size_t) { return 1; });
  int bound_bits = 0;
  for (std::size_t i = 0; i < draft.n; ++i)
    bound_bits += static_cast<int>(std::bit_width(i + 1 - draft.first_in_row(i))) - 1;
  if (bound_bits <= draft.format.max_exponent + 2) {
    const int reach = draft.random.between(draft.format.max_exponent / 2 + 4, draft.format.max_exponent - 16);
    const auto exponent = [&](std::size_t i) { return 2 * i < draft.n ? -reach : reach; };
    draft.scale_entries([&](std::size_t i, std::size_t) { return exponent(i); });
    draft.set_all_b([&](std::size_t i) { return scaled(draft.b(i), exponent(i)); });
  }
  return draft.finish();
}

}  // namespace trisafe::generators::make
