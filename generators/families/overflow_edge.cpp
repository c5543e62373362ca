#include <algorithm>

#include "generators/families/makers.hpp"
#include "oracle/estimates.hpp"

namespace trisafe::generators::make {
namespace {

using oracle::Wide;

double near_limit(Draft& draft) {
  return nudged(draft.format.largest, -draft.random.between(0, 3), draft.format);
}

/// 1, give or take a few ulps.
Wide jitter(Draft& draft) { return Wide(1 + 2 * draft.random.between(-3, 3) * draft.format.unit_roundoff); }

Wide largest_part(const oracle::WideVector& x) {
  Wide largest;
  for (const oracle::WideComplex& entry : x) largest = std::max({largest, abs(entry.re), abs(entry.im)});
  return largest;
}

/// Brings a norm of x to `target`. Shrinking pivots supplies the growth, which is thus spread at random over
/// the solve, and b makes up the rest exactly.
Problem steer(Draft& draft, Wide (*norm)(const oracle::WideVector&), Wide target) {
  const int own_share = draft.random.between(0, draft.format.max_exponent - 4);
  draft.set_all_b([&](std::size_t i) { return scaled(draft.b(i), own_share); });
  for (int round = 0; round < 40; ++round) {
    const Problem problem = draft.finish();
    const Wide factor = target / norm(oracle::rough_solution(oracle::System(problem), problem.b));
    const auto missing = static_cast<int>(factor.exponent());
    if ((round >= 3 || missing < 4) && draft.rescale_b(factor)) break;
    const std::size_t i = draft.random.below(draft.n);
    const int room =
        static_cast<int>(oracle::magnitude(draft.at(i, i)).exponent()) - draft.format.smallest_exponent() - 1;
    const int share = round < 3 ? draft.random.between(0, std::max(missing, 0)) : missing;
    draft.set(i, i, scaled(draft.at(i, i), -std::clamp(share, 0, std::max(room, 0))));
    if (draft.at(i, i) == 0.0) draft.set(i, i, draft.format.smallest);
  }
  return draft.finish();
}

/// Lands on 2^exponent, or on a power of two beside it.
Problem steer_best_scale(Draft& draft, int exponent) {
  const Wide norm(draft.format.ceiling, draft.random.pick({-1, 0, 0, 1}) - exponent);
  return steer(draft, oracle::one_norm, norm * jitter(draft));
}

}  // namespace

Problem huge_entries(Draft& draft) {
  const auto part = [&] {
    const double size =
        draft.random.pick({near_limit(draft), near_limit(draft), draft.format.largest / 2, 1.0, 0.0});
    return size * draft.random.sign();
  };
  draft.set_everything([&] { return Complex{part(), part()}; });
  const std::size_t certain = draft.random.below(draft.n);
  draft.set_pivots([&](std::size_t i) {
    return i == certain || draft.at(i, i) == 0.0 ? Complex{near_limit(draft), part()} : draft.at(i, i);
  });
  return draft.finish();
}

Problem huge_column_norms(Draft& draft) {
  const auto column_of = [&](std::size_t i, std::size_t j) { return draft.call.transposed() ? i : j; };
  std::vector<Wide> norms(draft.n);
  for (std::size_t i = 0; i < draft.n; ++i) {
    for (std::size_t j = 0; j < i; ++j) norms[column_of(i, j)] += oracle::magnitude(draft.at(i, j));
  }
  for (Wide& norm : norms) norm = norm * jitter(draft);
  draft.set_off_diagonal([&](std::size_t i, std::size_t j) {
    const oracle::WideComplex entry =
        oracle::WideComplex(draft.at(i, j)) * (Wide(draft.format.largest) / norms[column_of(i, j)]);
    return entry.to_complex();
  });
  if (draft.random.one_in(2))
    draft.set_pivots([&](std::size_t) { return draft.number(draft.format.max_exponent - 2); });
  const int size = draft.any_exponent();
  draft.set_all_b([&](std::size_t) { return draft.number(size); });
  return draft.finish();
}

Problem huge_sums(Draft& draft) {
  // With x near all ones, b(i) and the term from x(i-1) are each half the limit, and they add up.
  draft.set_off_diagonal([](std::size_t, std::size_t) { return 0; });
  for (std::size_t i = 0; i < draft.n; ++i) {
    const Complex phase = draft.call.routine.is_complex()
                              ? draft.random.pick<Complex>({1, -1, {0, 1}, {1, 1}})
                              : draft.random.sign();
    draft.set(i, i, phase * near_limit(draft));
    if (i == 0) {
      draft.set_b(i, draft.at(i, i));
    } else {
      draft.set(i, i - 1,
                phase * -nudged(draft.format.largest / 2, draft.random.between(-2, 2), draft.format));
      draft.set_b(i, phase * (near_limit(draft) / 2));
    }
  }
  return draft.finish();
}

Problem huge_solution(Draft& draft) {
  return steer(draft, largest_part, Wide(draft.format.largest) * jitter(draft));
}
Problem best_scale_one(Draft& draft) { return steer_best_scale(draft, 0); }
Problem best_scale_normal(Draft& draft) { return steer_best_scale(draft, draft.format.min_exponent); }
Problem best_scale_subnormal(Draft& draft) {
  return steer_best_scale(draft, draft.format.smallest_exponent());
}

}  // namespace trisafe::generators::make
