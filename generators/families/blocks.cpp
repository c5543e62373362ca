// Families at the orders where kernels change. Each is a fixed list that takes every combination of options
// through every order.
//
// All start from a system whose entries and solution are units, ±1 or ±i, so that every sum is exact and one
// dropped update leaves a residual of 1. The documented tolerance is 30 n u (||M|| + ||b||), which in single
// precision reaches 1 for a full matrix of order 700. So a row has only as many entries as keep it below
// that.
#include <numeric>

#include "generators/families/makers.hpp"

namespace trisafe::generators::make {
namespace {

constexpr std::size_t kSparseRow = 16;

Complex unit_number(Draft& draft) {
  const auto value = draft.random.pick<Complex>({1, -1, {0, 1}, {0, -1}});
  return draft.call.routine.is_complex() ? value : value.real() + value.imag();
}

/// The tolerance for a row sum and a right-hand side that add up to 1. It is single precision's in every
/// type.
double tolerance(const Draft& draft) {
  return 30 * static_cast<double>(draft.n) * oracle::kSingle.unit_roundoff;
}

void start(Draft& draft, std::span<const std::size_t> orders) {
  const std::size_t n = draft.take_place_in_list(orders);
  draft.start_as_identity(n, draft.random.pick<std::size_t>({1, 2, 3, 8, 17, 32, 65, 129, n - 1, n - 1}));
}

/// Gives each row about `count` entries of this size: the first and the last, which loop bounds miss, and the
/// rest at random.
void scatter_entries(Draft& draft, std::size_t count, double size) {
  for (std::size_t i = 1; i < draft.n; ++i) {
    const std::size_t first = draft.first_in_row(i);
    for (std::size_t j = first, wanted = count; j < i;
         j += count * 8 < i - first ? 1 + draft.random.below(2 * (i - first) / count) : 1) {
      const bool chosen = count * 8 < i - first || draft.random.below(i - j) < wanted;
      if (chosen) draft.set(i, j, unit_number(draft) * size);
      wanted -= chosen && wanted > 0 ? 1 : 0;
    }
    draft.set(i, first, unit_number(draft) * size);
    draft.set(i, i - 1, unit_number(draft) * size);
  }
}

void solve_for_units(Draft& draft) {
  draft.set_pivots([&](std::size_t) { return unit_number(draft); });
  std::vector<Complex> x(draft.n);
  for (Complex& entry : x) entry = unit_number(draft);
  draft.set_b_for(x);
}

/// With random signs, a pivot of sqrt(count) entries keeps the inverse small. A larger inverse would let a
/// wrong x grow until its residual looked small.
void exact_system(Draft& draft, std::size_t count) {
  const auto pivot_bits = static_cast<int>(std::bit_width(std::min(count, draft.n)) + 1) / 2;
  scatter_entries(draft, count, std::ldexp(1, -pivot_bits));
  solve_for_units(draft);
}

void sparse_system(Draft& draft) {
  start(draft, kMainOrders);
  exact_system(draft, kSparseRow);
}

/// At either end of the solve, on either side of a block's edge counted from either end, or anywhere.
std::size_t critical_row(Draft& draft) {
  const std::size_t n = draft.n;
  const std::size_t block = std::bit_floor(1 + draft.random.below(n));
  const std::size_t edge = std::min(n - 1, block - draft.random.below(2));
  const std::size_t anywhere = draft.random.below(n);
  return draft.random.pick({std::size_t{0}, n - 1, n - 2, edge, n - 1 - edge, anywhere, anywhere});
}

void scale_all_b(Draft& draft, int exponent) {
  draft.set_all_b([&](std::size_t i) { return scaled(draft.b(i), exponent); });
}

}  // namespace

Problem exact_dense(Draft& draft) {
  start(draft, kMainOrders);
  // The pivot is at most 32 entries, in the row sum and in b, and the rest of b is a random walk.
  const double room = 2 / (3 * tolerance(draft));
  exact_system(draft, static_cast<std::size_t>(room - 64 - 5 * std::sqrt(room)));
  return draft.finish();
}

Problem exact_sparse(Draft& draft) {
  start(draft, kAllOrders);
  exact_system(draft, kSparseRow);
  return draft.finish();
}

Problem exact_dominant(Draft& draft) {
  start(draft, kAllOrders);
  // The manual's growth bound is the product of 1 + CNORM(j), so the norms may add up to 60 and no more.
  const double size = std::ldexp(1, std::ilogb(16 * tolerance(draft)));
  scatter_entries(
      draft, std::max<std::size_t>(1, static_cast<std::size_t>(40 / (size * static_cast<double>(draft.n)))),
      size);
  solve_for_units(draft);
  return draft.finish();
}

Problem block_singular(Draft& draft) {
  sparse_system(draft);
  // A null vector starts at its zero pivot and grows from there, in one case of three beyond the range.
  const std::size_t zero = critical_row(draft);
  if (draft.random.one_in(3)) {
    const int step = 1 + 2 * draft.format.max_exponent / static_cast<int>(draft.n);
    for (std::size_t i = 1; i < draft.n; ++i) draft.set(i, i - 1, scaled(unit_number(draft), step));
  }
  draft.set(zero, zero, 0);
  const std::size_t second = critical_row(draft);
  if (draft.random.one_in(3)) draft.set(second, second, 0);
  return draft.finish();
}

Problem block_quotient(Draft& draft) {
  sparse_system(draft);
  const int range = draft.format.max_exponent;
  const std::size_t row = critical_row(draft);
  const int pivot = draft.random.between(range / 4, range - 4);
  draft.set(row, row, scaled(unit_number(draft), -pivot));
  const int size = std::min(range - 1, range - pivot + draft.random.between(0, 24));
  draft.set_b(row, scaled(unit_number(draft), size));
  return draft.finish();
}

Problem block_overflow(Draft& draft) {
  sparse_system(draft);
  const int range = draft.format.max_exponent;
  const std::size_t row = std::max<std::size_t>(1, critical_row(draft));
  switch (draft.random.below(3)) {
    case 0:  // Every x is within a few bits of overflow, so the whole system is solved after a rescale.
      scale_all_b(draft, range - 3);
      break;
    case 1: {  // One update overflows.
      scale_all_b(draft, range / 2 + 4);
      const Complex entry = scaled(unit_number(draft), range / 2 + 4);
      draft.set(row, draft.random.pick({row - 1, draft.first_in_row(row)}), entry);
      break;
    }
    default:  // Steady growth, which needs a rescale in every block.
      for (std::size_t i = 1; i < draft.n; ++i)
        draft.set(i, i - 1, scaled(unit_number(draft), 1 + 3 * range / 2 / static_cast<int>(draft.n)));
  }
  return draft.finish();
}

Problem block_scaled(Draft& draft) {
  sparse_system(draft);
  const int reach = draft.format.max_exponent / 2 - 10;
  const int direction = draft.random.pick({-1, 0, 1});
  const auto last = static_cast<int>(draft.n - 1);
  std::vector<int> exponents(draft.n);
  for (int i = 0; i <= last; ++i)
    exponents[static_cast<std::size_t>(i)] =
        direction == 0 ? draft.random.between(-reach, reach) : direction * reach * (2 * i - last) / last;
  // A unit diagonal allows only the similarity, with rows and columns scaled against each other.
  const auto [rows, columns] =
      draft.call.unit() ? std::pair{1, -1} : draft.random.pick<std::pair<int, int>>({{2, 0}, {0, 2}, {1, 1}});
  draft.scale_entries([&, r = rows, c = columns](std::size_t i, std::size_t j) {
    return r * exponents[i] + c * exponents[j];
  });
  draft.set_all_b([&, r = rows](std::size_t i) { return scaled(draft.b(i), r * exponents[i]); });
  return draft.finish();
}

Problem block_denormal(Draft& draft) {
  sparse_system(draft);
  // As near the top of the subnormals as keeps the underflow terms of the tolerance below the values.
  const int subnormal = draft.format.min_exponent - 3;
  const int matrix =
      draft.call.unit() ? 0 : draft.random.pick({0, subnormal, subnormal, draft.format.digits});
  draft.scale_entries([&](std::size_t, std::size_t) { return matrix; });
  scale_all_b(draft, subnormal + std::max(matrix, 0));
  return draft.finish();
}

Problem block_sparse_b(Draft& draft) {
  sparse_system(draft);
  const std::size_t row = critical_row(draft);
  const std::size_t shape = draft.random.below(4);
  const auto is_kept = [&](std::size_t i) {
    const std::array kept{false, i > row, i < row, i / 32 % 2 == row / 32 % 2};
    return kept[shape];
  };
  draft.set_all_b([&](std::size_t i) { return is_kept(i) ? draft.b(i) : 0; });
  draft.set_b(row, unit_number(draft));
  return draft.finish();
}

Problem block_non_finite(Draft& draft) {
  sparse_system(draft);
  if (draft.random.one_in(2)) draft.set_all_b([&](std::size_t i) { return i + 1 == draft.n ? 1 : 0; });
  const std::size_t row = critical_row(draft);
  const std::size_t column = critical_row(draft);
  Problem problem = draft.finish();
  const double bad = draft.random.pick({std::numeric_limits<double>::quiet_NaN(), HUGE_VAL, -HUGE_VAL});
  const Complex value =
      problem.routine.is_complex() && draft.random.one_in(2) ? Complex(1, bad) : Complex(bad, 0);
  if (problem.stores(row, column) && !(row == column && problem.unit())) {
    problem.set(row, column, value);
  } else if (problem.stores(column, row) && row != column && draft.random.one_in(2)) {
    problem.set(column, row, value);
  } else {
    problem.b[row] = value;
  }
  return problem;
}

}  // namespace trisafe::generators::make
