#include "generators/moves.hpp"

#include <numeric>

#include "generators/edits.hpp"
#include "generators/values.hpp"
#include "oracle/focus.hpp"

namespace trisafe::generators {
namespace {

using oracle::Complex;
using oracle::Problem;

/// Mostly a few bits, to close in on a threshold, and sometimes across the range.
int draw_shift(Random& random, const oracle::Format& format) {
  const int reach = random.pick({1, 4, format.digits, format.max_exponent});
  return random.between(-reach, reach);
}

Complex moved(Complex value, Random& random, oracle::Routine routine) {
  const oracle::Format& format = routine.format();
  switch (random.below(9)) {
    case 0:
      return 0;
    case 1:
      return fit({boundary_value(random, format), boundary_value(random, format)}, routine);
    case 2:
      return {boundary_value(random, format), value.imag()};
    case 3:
      return {nudged(value.real(), random.between(-3, 3), format), value.imag()};
    case 4:
      return fit({-value.imag(), value.real()}, routine);
    case 5:
      return fit({value.real(), value.real() * random.sign()}, routine);
    case 6:
      return fit(value * (random.significand() - 0.5), routine);
    default:
      return fit(scaled(value == 0.0 ? 1.0 : value, draw_shift(random, format)), routine);
  }
}

void move_entry(Problem& problem, Random& random) {
  std::size_t row = random.below(problem.size());
  std::size_t column = random.one_in(3) ? row : random.below(problem.size());
  if (!problem.stores(row, column)) std::swap(row, column);
  if (problem.stores(row, column))
    problem.set(row, column, moved(problem.at(row, column), random, problem.routine));
}

/// Scales one row, one column or the whole of A.
void scale_part(Problem& problem, Random& random) {
  const int shift = draw_shift(random, problem.routine.format());
  const std::size_t line = random.below(problem.size());
  const std::size_t part = random.below(3);
  for (oracle::Entry& entry : problem.entries) {
    if (part == 2 || (part == 0 ? entry.row : entry.column) == line)
      entry.value = fit(scaled(entry.value, shift), problem.routine);
  }
}

void scale_b(Problem& problem, Random& random) {
  const int shift = draw_shift(random, problem.routine.format());
  for (Complex& entry : problem.b) entry = fit(scaled(entry, shift), problem.routine);
}

void change_order(Problem& problem, Random& random, SizeRange sizes) {
  const std::size_t n = problem.size();
  if (random.one_in(2) && n < sizes.high) {
    set_order(problem, n + 1);
    problem.set(n, n, 1);
    problem.b[n] = 1;
  } else if (n > std::max<std::size_t>(sizes.low, 1)) {
    std::vector<std::size_t> kept(n);
    std::iota(kept.begin(), kept.end(), std::size_t{0});
    std::erase(kept, random.below(n));
    problem = restricted(problem, kept);
  }
}

void change_options(Problem& problem, Random& random) {
  switch (random.below(3)) {
    case 0:
      problem.trans = random.pick({'N', 'T', 'C'});
      break;
    case 1:
      problem = transposed(problem);
      break;
    default:
      problem.normin = problem.norms_given() ? 'N' : 'Y';
      problem.cnorm.assign(problem.norms_given() ? problem.size() : 0, 0);
  }
}

/// The other moves change the column in focus only.
void change_columns(Problem& problem, Random& random) {
  std::vector<std::vector<Complex>> columns = all_columns(problem);
  const auto some = [&] {
    return columns.begin() + static_cast<std::ptrdiff_t>(random.below(columns.size()));
  };
  if (random.one_in(4) && columns.size() > 1) columns.erase(some());
  if (random.one_in(4) && columns.size() < 140) columns.insert(some(), random.one_in(8) ? 32 : 1, problem.b);
  const std::size_t focus = random.below(columns.size());
  oracle::set_columns(problem, std::move(columns));
  problem = focused(std::move(problem), focus);
}

}  // namespace

Problem neighbour(Problem problem, Random& random, SizeRange sizes) {
  if (problem.size() == 0) return problem;
  if (problem.routine.has_columns() && problem.sides.count > 0 && random.one_in(6))
    change_columns(problem, random);
  for (int moves = random.between(1, 3); moves > 0; --moves) {
    Complex& entry_of_b = problem.b[random.below(problem.size())];
    switch (random.below(12)) {
      case 0:
        change_order(problem, random, sizes);
        break;
      case 1:
        change_options(problem, random);
        break;
      case 2:
        scale_b(problem, random);
        break;
      case 3:
      case 4:
        scale_part(problem, random);
        break;
      case 5:
      case 6:
        entry_of_b = moved(entry_of_b, random, problem.routine);
        break;
      default:
        move_entry(problem, random);
    }
  }
  oracle::drop_blanks(problem.entries);
  keep_norms_legal(problem);
  return problem;
}

}  // namespace trisafe::generators
