#include "generators/families/makers.hpp"

namespace trisafe::generators::make {
namespace {

/// Half of the cases also have entries of very different sizes, so that the null vector needs scaling.
void sometimes_roughen(Draft& draft) {
  if (draft.random.one_in(2)) return;
  const int reach = draft.format.max_exponent - 1;
  draft.set_everything([&] { return draft.number_between(-reach, reach); });
}

Problem with_zero_pivot(Draft& draft, std::size_t i) {
  sometimes_roughen(draft);
  draft.set(i, i, 0);
  return draft.finish();
}

/// Small integers, so that b = M x holds exactly. Returns the row of the zero pivot.
std::size_t exact_singular_system(Draft& draft) {
  draft.set_everything([&] { return draft.small_integer(); });
  const std::size_t zero = draft.random.below(draft.n);
  draft.set(zero, zero, 0);
  std::vector<Complex> x(draft.n);
  for (Complex& entry : x) entry = draft.small_integer();
  draft.set_b_for(x);
  return zero;
}

}  // namespace

Problem zero_pivot_first(Draft& draft) { return with_zero_pivot(draft, 0); }
Problem zero_pivot_last(Draft& draft) { return with_zero_pivot(draft, draft.n - 1); }

Problem zero_pivots(Draft& draft) {
  sometimes_roughen(draft);
  const std::size_t first = draft.random.below(draft.n);
  const std::size_t second = (first + 1 + draft.random.below(draft.n - 1)) % draft.n;
  draft.set_pivots([&](std::size_t i) {
    return i == first || i == second || draft.random.one_in(3) ? 0 : draft.at(i, i);
  });
  return draft.finish();
}

Problem consistent(Draft& draft) {
  exact_singular_system(draft);
  return draft.finish();
}

Problem inconsistent(Draft& draft) {
  const std::size_t zero = exact_singular_system(draft);
  draft.set_b(zero, draft.b(zero) + 1.0);
  return draft.finish();
}

Problem singular_zero_b(Draft& draft) {
  sometimes_roughen(draft);
  draft.set_pivots([&](std::size_t i) { return draft.random.one_in(4) ? 0 : draft.at(i, i); });
  draft.set_all_b([](std::size_t) { return 0; });
  const std::size_t zero = draft.random.below(draft.n);
  draft.set(zero, zero, 0);
  return draft.finish();
}

Problem signed_zeros(Draft& draft) {
  const auto part = [&] { return draft.random.pick({0.0, -0.0, -0.0, 1.0, -1.5}); };
  draft.set_everything([&] { return Complex{part(), part()}; });
  const std::size_t zero = draft.random.below(draft.n);
  draft.set(zero, zero, {-0.0, draft.random.pick({0.0, -0.0})});
  return draft.finish();
}

}  // namespace trisafe::generators::make
