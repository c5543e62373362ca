#include "generators/families/makers.hpp"

namespace trisafe::generators::make {
namespace {

int subnormal_exponent(Draft& draft) {
  return draft.random.between(draft.format.smallest_exponent(), draft.format.min_exponent - 2);
}

Complex subnormal(Draft& draft) { return draft.number(subnormal_exponent(draft)); }

}  // namespace

Problem subnormal_pivots(Draft& draft) {
  if (draft.random.one_in(2)) {
    // Everything is subnormal, so x is of moderate size although no pivot has a finite reciprocal.
    const int exponent = subnormal_exponent(draft);
    draft.set_off_diagonal([&](std::size_t i, std::size_t j) { return scaled(draft.at(i, j), exponent); });
    draft.set_pivots([&](std::size_t) { return draft.number(exponent); });
    draft.set_all_b([&](std::size_t) { return subnormal(draft); });
  } else {
    const std::size_t certain = draft.random.below(draft.n);
    draft.set_pivots([&](std::size_t i) {
      return i == certain || draft.random.one_in(4) ? subnormal(draft) : draft.at(i, i);
    });
  }
  return draft.finish();
}

Problem subnormal_entries(Draft& draft) {
  draft.set_off_diagonal([&](std::size_t, std::size_t) { return subnormal(draft); });
  // Only these entries carry the large first unknown into the other rows.
  draft.set_all_b([&](std::size_t i) {
    return i == 0                   ? draft.number_between(0, draft.format.max_exponent - 4)
           : draft.random.one_in(2) ? subnormal(draft)
                                    : 0;
  });
  return draft.finish();
}

Problem subnormal_b(Draft& draft) {
  const int size = draft.random.one_in(2) ? 0 : draft.random.between(draft.format.min_exponent, 0);
  if (!draft.call.unit()) draft.scale_entries([&](std::size_t, std::size_t) { return size; });
  draft.set_all_b([&](std::size_t) { return subnormal(draft); });
  return draft.finish();
}

Problem subnormal_x(Draft& draft) {
  const int size = draft.random.between(draft.format.digits + 2, draft.format.max_exponent - 2);
  draft.scale_entries([&](std::size_t, std::size_t) { return size; });
  const int solution = draft.random.between(draft.format.smallest_exponent(), draft.format.min_exponent - 4);
  draft.set_all_b([&](std::size_t) { return draft.number(size + solution); });
  return draft.finish();
}

Problem amplified_underflow(Draft& draft) {
  // Row i has one term, M(i, i-1) x(i-1), which is at most subnormal. Its pivot makes x(i) a normal number.
  const std::size_t row = 1 + draft.random.below(draft.n - 1);
  const int product = draft.random.between(draft.format.smallest_exponent() - draft.format.digits,
                                           draft.format.min_exponent - 6);
  const int unknown =
      draft.random.between(draft.format.min_exponent + 4, product - draft.format.min_exponent);
  draft.set_off_diagonal(
      [&](std::size_t i, std::size_t j) { return i == row || i == row - 1 ? 0 : draft.at(i, j); });
  draft.set_b(row - 1, draft.number(unknown));
  draft.set_b(row, 0);
  draft.set(row, row - 1, draft.number(product - unknown));
  draft.set(row, row, draft.number_between(draft.format.min_exponent, -3 * draft.format.digits));
  return draft.finish();
}

}  // namespace trisafe::generators::make
