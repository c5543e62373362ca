#include "generators/families/makers.hpp"
#include "io/error.hpp"

namespace trisafe::generators::make {
namespace {

void shrink_pivot(Draft& draft, std::size_t i) {
  draft.set(i, i, draft.number_between(draft.format.min_exponent, -draft.format.digits - 2));
}

}  // namespace

Problem tiny_pivot(Draft& draft) {
  shrink_pivot(draft, draft.random.below(draft.n));
  return draft.finish();
}

Problem tiny_pivots(Draft& draft) {
  const std::size_t first = draft.random.below(draft.n - 1);
  const std::size_t second = first + 1 + draft.random.below(draft.n - 1 - first);
  for (std::size_t i = 0; i < draft.n; ++i) {
    if (i == first || i == second || draft.random.one_in(4)) shrink_pivot(draft, i);
  }
  return draft.finish();
}

Problem conditioned(Draft& draft) {
  if (!draft.recipe.conditioned) throw Error("the family 'conditioned' needs LAPACKE; install liblapacke");
  const std::size_t n = draft.n;
  const double condition =
      std::ldexp(1, draft.random.between(draft.format.digits / 2, 2 * draft.format.digits));
  const std::vector<Complex> upper = draft.recipe.conditioned(
      draft.call.routine, n, n - 1 - draft.first_in_row(n - 1), condition, draft.random.bits());
  draft.set_off_diagonal([&](std::size_t i, std::size_t j) { return upper[j + i * n]; });
  draft.set_pivots([&](std::size_t i) { return upper[i + i * n]; });
  return draft.finish();
}

Problem kahan(Draft& draft) {
  // The sine is chosen so that its (n-1)-th power costs one to three significands.
  const double bits =
      draft.format.digits * (2 * draft.random.significand() - 1) / static_cast<double>(draft.n - 1);
  const double sine = std::ldexp(1 - (bits - std::floor(bits)) / 2, -static_cast<int>(bits));
  const double cosine = std::sqrt(1 - sine * sine);
  std::vector<double> powers(draft.n, 1);
  for (std::size_t i = draft.n - 1; i > 0; --i) powers[i - 1] = powers[i] * sine;
  draft.set_off_diagonal([&](std::size_t i, std::size_t) { return -cosine * powers[i]; });
  draft.set_pivots([&](std::size_t i) { return powers[i]; });
  return draft.finish();
}

Problem cancellation(Draft& draft) {
  // Each x(i) is what is left of terms that are most of a significand larger.
  const int digits = draft.format.digits;
  draft.set_off_diagonal(
      [&](std::size_t, std::size_t) { return draft.number_between(digits * 3 / 4, digits); });
  std::vector<Complex> x(draft.n);
  for (Complex& entry : x) entry = draft.number();
  if (draft.n > 2) {
    // Without this the rounding of b would be magnified row after row, and x would no longer be small.
    draft.set_off_diagonal(
        [&](std::size_t i, std::size_t j) { return i % 2 == 1 && j % 2 == 0 ? draft.at(i, j) : 0; });
  }
  draft.set_b_for(x);
  return draft.finish();
}

Problem exact_cancellation(Draft& draft) {
  // M is an odd factor times a matrix of small integers, and b is exact for x = y / factor with integer y. So
  // x is small but cannot be stored exactly, and each row multiplies the error by 2^step. Multiplying back by
  // 3 usually undoes the rounding; by the other factors it often does not.
  const double factor = draft.random.pick({3.0, 41.0, 49.0, 55.0});
  const auto order = static_cast<int>(draft.n);
  const int room = draft.format.digits - 5 - static_cast<int>(std::bit_width(draft.n));
  const int step = std::min(draft.random.between(room / 2, room), 2 + 600 / order);
  draft.set_off_diagonal([&](std::size_t, std::size_t) { return scaled(draft.small_integer(), step); });
  draft.set_pivots([&](std::size_t) { return draft.small_integer(); });
  std::vector<Complex> y(draft.n);
  for (Complex& entry : y) entry = draft.small_integer();
  draft.set_b_for(y);
  draft.set_off_diagonal([&](std::size_t i, std::size_t j) { return draft.at(i, j) * factor; });
  draft.set_pivots([&](std::size_t i) { return draft.at(i, i) * factor; });
  return draft.finish();
}

}  // namespace trisafe::generators::make
