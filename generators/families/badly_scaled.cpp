#include "generators/families/makers.hpp"

namespace trisafe::generators::make {
namespace {

/// The largest scaling that keeps a benign system's entries normal.
int safe_reach(const Draft& draft) { return draft.format.max_exponent - 18; }

std::vector<int> scattered_exponents(Draft& draft) {
  std::vector<int> exponents(draft.n);
  for (int& exponent : exponents) exponent = draft.random.between(-safe_reach(draft), safe_reach(draft));
  return exponents;
}

}  // namespace

Problem scaled_rows(Draft& draft) {
  const std::vector<int> exponents = scattered_exponents(draft);
  draft.scale_entries([&](std::size_t i, std::size_t) { return exponents[i]; });
  if (draft.random.one_in(2))
    draft.set_all_b([&](std::size_t i) { return scaled(draft.b(i), exponents[i]); });
  return draft.finish();
}

Problem scaled_columns(Draft& draft) {
  const std::vector<int> exponents = scattered_exponents(draft);
  draft.scale_entries([&](std::size_t, std::size_t j) { return exponents[j]; });
  const int size = draft.random.between(-safe_reach(draft), safe_reach(draft));
  draft.set_all_b([&](std::size_t) { return draft.number(size); });
  return draft.finish();
}

Problem graded(Draft& draft) {
  const int direction = draft.random.pick({-1, 1});
  const int reach = direction * draft.random.between(draft.format.digits, safe_reach(draft));
  const auto last = static_cast<int>(draft.n - 1);
  draft.scale_entries(
      [&](std::size_t i, std::size_t j) { return reach * (static_cast<int>(i + j) - last) / last; });
  return draft.finish();
}

Problem wild_exponents(Draft& draft) {
  const bool sparse = draft.random.one_in(2);
  draft.set_everything([&] { return draft.number(draft.any_exponent()); });
  if (sparse) {
    draft.set_off_diagonal(
        [&](std::size_t i, std::size_t j) { return draft.random.one_in(2) ? 0 : draft.at(i, j); });
    draft.set_all_b([&](std::size_t i) { return draft.random.one_in(3) ? 0 : draft.b(i); });
  }
  return draft.finish();
}

Problem lopsided_parts(Draft& draft) {
  const oracle::Format& format = draft.format;
  const int reach = draft.random.pick({2, format.max_exponent / 2, format.max_exponent - 1});
  draft.set_everything([&] {
    const int high = draft.random.between(-reach / 2, reach);
    const int low = draft.random.between(format.smallest_exponent(), high - format.digits - 1);
    const bool real_is_larger = draft.random.one_in(2);
    return Complex{real_near(draft.random, real_is_larger ? high : low),
                   real_near(draft.random, real_is_larger ? low : high)};
  });
  return draft.finish();
}

}  // namespace trisafe::generators::make
