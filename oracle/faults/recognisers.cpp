#include "oracle/faults/recognisers.hpp"

#include <csignal>
#include <cstring>

#include "oracle/estimates.hpp"
#include "oracle/faults/predictions.hpp"

namespace trisafe::oracle::recognise {
namespace {

using namespace predict;

template <class Test>
bool any_row(const Judge& judge, const Test& test) {
  return std::any_of(judge.system().order().begin(), judge.system().order().end(), test);
}

/// Whether CNORM begins with the sums with a repeated start, and one of them is wrong. One that counts an
/// entry twice can overflow, after which xLATRS adds the column up again and the others return NaNs.
bool shows_repeated_start(const Problem& problem, std::span<const TwoSums> sums,
                          std::span<const double> cnorm) {
  const auto differ = [&](Wide a, Wide b, double relative) {
    return a * Wide(relative) + Wide(plain_tolerance(problem).absolute) < abs(a - b);
  };
  const double rounding = 2 * rounding_tolerance(problem).relative;
  const bool all_nan = std::all_of(cnorm.begin(), cnorm.end(), [](double norm) { return std::isnan(norm); });
  const Wide limit(problem.routine.format().largest * (1 - rounding));
  bool any_wrong = false;
  for (std::size_t j = 0; j < sums.size(); ++j) {
    const auto [right, sum] = sums[j];
    const bool overflows = limit < sum;
    if (!all_nan && !overflows && (!std::isfinite(cnorm[j]) || differ(sum, Wide(cnorm[j]), rounding)))
      return false;
    // A norm that is right shows nothing, whatever that kernel's sum would have been.
    const bool is_off = std::isfinite(cnorm[j]) ? differ(right, Wide(cnorm[j]), 0x1p-9) : right < limit;
    any_wrong |= all_nan ? overflows && right < sum : is_off && differ(right, sum, 0x1p-8);
  }
  return any_wrong;
}

}  // namespace

std::vector<TwoSums> sums_within_blocks(const Problem& problem, std::size_t block) {
  std::vector<TwoSums> sums(problem.size());
  std::size_t start = 0;
  for (const Entry& entry : problem.entries) {
    const std::size_t j = entry.column;
    if (j >= start + block) start = j / block * block;
    if (entry.row == j || entry.row < start || entry.row >= start + block) continue;
    const std::size_t end = std::min(start + block, problem.size());
    const std::size_t length =
        std::min(problem.upper() ? j - start : end - 1 - j, problem.triangle().reach());
    const std::size_t place = problem.upper() ? length - (j - entry.row) : entry.row - j - 1;
    const int times = (place < length - length % 8 ? 1 : 0) + (place < length % 8 ? 1 : 0);
    const Wide size = magnitude(entry.value);
    sums[j].right += size;
    if (problem.routine.type == Type::c) sums[j].repeated_start += size * Wide(times);
  }
  return sums;
}

// Each row is right, or right without its one subdiagonal entry. A column that needs its own scaling keeps
// the entry, and so do all in a matrix that was scaled down.
bool dropped_subdiagonal(const Judge& judge, const Answer& answer, std::size_t /*block*/) {
  const Problem& problem = judge.problem();
  if (!problem.routine.is_complex() || problem.routine.storage != Storage::band || problem.upper() ||
      !problem.transposed() || problem.bandwidth == 0 || matrix_scale(judge) < Wide(1 - 0x1p-10) ||
      !may_be_guarded(judge, answer) || !scale_fits_x(judge, answer))
    return false;
  bool any_dropped = false;
  const auto share = [&](std::size_t j) {
    const std::span<const Term> row = judge.system().row(j);
    if (row.empty() || (problem.bandwidth > 1 && j + 2 != problem.size())) return Wide();
    const WideComplex residual = row_residual(judge, answer, j);
    const WideComplex without = residual - WideComplex(-row.front().value) * WideComplex(answer.x[j + 1]);
    const Wide gain = std::max(Wide(), magnitude(residual) - magnitude(without));
    any_dropped |= !gain.is_zero();
    return gain;
  };
  return is_right_but_for(judge, answer, share) && any_dropped;
}

// Every pivot is 0 once the matrix is multiplied by 0, and s and the norms are then 0 / 0.
bool norm_overflow(const Judge& judge, const Answer& answer, std::size_t /*block*/) {
  const Problem& problem = judge.problem();
  const Wide limit(problem.routine.format().largest * (1 - rounding_tolerance(problem).relative));
  return !problem.norms_given() && limit < largest_norm(judge) && std::isnan(answer.scale) &&
         std::all_of(answer.cnorm.begin(), answer.cnorm.end(), [](double norm) { return std::isnan(norm); });
}

bool empty_system(const Judge& judge, const Answer& /*answer*/, std::size_t /*block*/) {
  return judge.problem().size() == 0;
}

// The factor is the limit times a tiny pivot, over its numerator and its column's norm. s holds that factor.
// Either it underflows itself, or a numerator below 1 does when it is multiplied by it.
bool scale_underflow(const Judge& judge, const Answer& answer, std::size_t block) {
  const Problem& problem = judge.problem();
  if (problem.transposed() || (!is_zero(answer.x) && !scale_fits_x(judge, answer))) return false;
  const Wide factor = matrix_scale(judge);
  const Wide limit = guard_limit(judge);
  const double smallest = problem.routine.format().smallest;
  const Wide vanishing(smallest, answer.scale == 0 && is_zero(answer.x) ? 3 : 12);
  // A pivot that the scaling of the matrix takes to zero is never divided by: it starts a null vector. The
  // real routines scale by half as much, and xLATRS by up to 4n times less where a norm overflows.
  const double leeway = Wide(problem.routine.format().largest) < largest_norm(judge)
                            ? 4 * static_cast<double>(problem.size())
                        : problem.routine.is_complex() ? 1
                                                       : 2;
  const Wide lost = Wide(smallest, -1) / Wide(leeway);
  const bool may_be_null_vector = answer.scale == 0 && !is_zero(answer.x);
  // In a block of xLATRS3, only the part of a column within that block is divided by.
  const std::vector<TwoSums> own_parts =
      may_solve_whole(problem, block) ? std::vector<TwoSums>{} : sums_within_blocks(problem, block);
  const std::vector<Wide> numerators = numerator_bounds(judge);
  return any_row(judge, [&](std::size_t j) {
    const Complex entry = judge.system().pivot(j);
    const Wide pivot = magnitude(entry) * factor;
    const bool survives = lost < Wide(std::max(std::abs(entry.real()), std::abs(entry.imag()))) * factor;
    if (pivot.is_zero() || (may_be_null_vector && !survives) || Wide(2) < pivot * limit) return false;
    if (!own_parts.empty() && !(Wide(1) < own_parts[j].right)) return false;
    const Wide norm = std::max(Wide(1), working_norm(judge, j) * factor);
    const Wide own_scale = Wide(answer.scale) * factor;
    const bool was_divided_by_norm =
        survives && pivot * limit < numerators[j] && own_scale * norm < Wide(2) && Wide(2) < norm;
    const Wide kept = was_divided_by_norm ? std::min(Wide(1), numerators[j]) : Wide(1);
    return !(vanishing < own_scale * kept) &&
           pivot * limit * kept < vanishing * std::min(limit, numerators[j]) * norm;
  });
}

// The denominator is the pivot's squared modulus over its larger part. The other rows are right.
bool huge_pivot(const Judge& judge, const Answer& answer, std::size_t block) {
  const Wide largest(judge.problem().routine.format().largest * (1 - 0x1p-10));
  const bool is_unguarded = answer.scale == 1 && may_be_unguarded(judge);
  const std::vector<bool> in_unguarded_block = rows_of_unguarded_blocks(judge, block);
  const auto is_lost = [&](std::size_t j) {
    const Complex pivot = judge.system().pivot(j);
    const Wide size = modulus(pivot);
    return (is_unguarded || in_unguarded_block[j]) && answer.x[j] == 0.0 && pivot.real() != 0 &&
           pivot.imag() != 0 &&
           largest * Wide(std::max(std::abs(pivot.real()), std::abs(pivot.imag()))) < size * size;
  };
  return any_row(judge, is_lost) && is_right_but_for(judge, answer, [&](std::size_t j) {
           return is_lost(j) ? magnitude(row_residual(judge, answer, j)) : Wide();
         });
}

// That bound sends the solve to the BLAS, and x is finite until the true solution or a row's terms overflow.
bool growth_understated(const Judge& judge, const Answer& answer, std::size_t block) {
  const Problem& problem = judge.problem();
  if (!problem.routine.is_complex() || problem.unit() || judge.input() != Input::regular ||
      answer.scale != 1 || !may_solve_whole(problem, block) || !may_be_unguarded(judge) ||
      guard_limit(judge) * Wide(4) < bound_by_parts(judge))
    return false;
  const WideVector x = rough_solution(judge.system(), problem.b);
  const Wide near_overflow(problem.routine.format().largest / 4);
  for (const std::size_t i : judge.system().order()) {
    Wide terms = magnitude(problem.b[i]);
    for (const Term& term : judge.system().row(i)) terms += magnitude(term.value) * magnitude(x[term.column]);
    if (near_overflow < std::max(terms, magnitude(x[i]))) return true;
    if (!is_finite(answer.x[i])) return false;
  }
  return false;
}

// s bears one halving for each column whose norm exceeds the largest entry, and x has run out of digits. The
// scaling of the matrix, which is undone afterwards, is by less than u / 8.
bool halved_to_zero(const Judge& judge, const Answer& answer, std::size_t /*block*/) {
  const Problem& problem = judge.problem();
  const Format& format = problem.routine.format();
  if (problem.routine.storage != Storage::full || !problem.transposed() || problem.norms_given() ||
      !(Wide(format.largest) < largest_norm(judge)))
    return false;
  double largest = 0;
  for (const Entry& entry : problem.entries) {
    if (entry.row != entry.column)
      largest = std::max({largest, std::abs(entry.value.real()), std::abs(entry.value.imag())});
  }
  int halvings = 0;
  for (std::size_t j = 0; j < problem.size(); ++j)
    halvings += Wide(largest) * Wide(1 + 0x1p-10) < column_sum(judge, j) ? 1 : 0;
  const int undone = format.digits + 3;
  return halvings > undone && Wide(answer.scale) < Wide(1, undone - halvings) &&
         !any_row(judge, [&](std::size_t j) {
           return Wide(1, format.min_exponent + undone) < magnitude(answer.x[j]);
         });
}

// The scaling moves the threshold of underflow up, for each entry of M, each product, and s. Rounding never
// changes a number by more than its size, and the answer is right but for those changes.
bool matrix_scaled_down(const Judge& judge, const Answer& answer, std::size_t /*block*/) {
  const Problem& problem = judge.problem();
  const Wide factor = matrix_scale(judge);
  if (!(factor < Wide(1)) || !scale_fits_x(judge, answer)) return false;
  const Wide grain = Wide(problem.routine.format().smallest, 2) / factor;
  const Wide steps(static_cast<double>(problem.size()) + 1);
  return is_right_but_for(judge, answer, [&](std::size_t i) {
    const auto lost_of = [&](Complex entry, std::size_t j) {
      const Wide m = magnitude(entry);
      const Wide x = magnitude(answer.x[j]);
      return std::min(Wide(2) * m * x, grain * (m + x + Wide(1)));
    };
    Wide share = lost_of(judge.system().pivot(i), i);
    for (const Term& term : judge.system().row(i)) share += lost_of(term.value, term.column);
    const Wide right_side = magnitude(problem.b[i]);
    if (Wide(answer.scale) * factor < Wide(0.49))
      share += steps * (grain * right_side + std::min(grain, Wide(answer.scale) * right_side));
    return share;
  });
}

// Only a solve that starts from the last column forms n(n+1); the others count up to half of it.
bool index_overflow(const Judge& judge, const Answer& answer, std::size_t /*block*/) {
  const Problem& problem = judge.problem();
  if (problem.routine.storage != Storage::packed || judge.input() == Input::illegal_argument ||
      answer.calling.second_width || answer.saw(Event::wide_integers))
    return false;
  const std::uint64_t product = std::uint64_t{problem.size()} * (problem.size() + 1);
  const bool is_bad_address =
      answer.note.starts_with(strsignal(SIGSEGV)) || answer.note.starts_with(strsignal(SIGBUS));
  return is_bad_address && product / (problem.upper() != problem.transposed() ? 1 : 2) > INT32_MAX;
}

// An offset that wraps below the array crashes, or lands just before it. Complex kernels count in real
// numbers.
bool offset_overflow(const Judge& judge, const Answer& answer, std::size_t /*block*/) {
  const Problem& problem = judge.problem();
  if (problem.routine.storage == Storage::packed || judge.input() == Input::illegal_argument ||
      answer.calling.second_width || answer.saw(Event::wide_integers))
    return false;
  const bool is_bad_address =
      answer.note.starts_with(strsignal(SIGSEGV)) || answer.observed.overrun == Argument::matrix;
  // Code that f2c has translated counts columns from 1, and so reaches one column further.
  const std::size_t span = std::max(problem.storage_size(), problem.x_size()) +
                           static_cast<std::size_t>(problem.leading_dimension);
  return is_bad_address && span * (problem.routine.is_complex() ? 2 : 1) > INT32_MAX;
}

// xTRSV has the whole solve, so s is 1.
bool read_beside_x(const Judge& judge, const Answer& answer, std::size_t /*block*/) {
  const Problem& problem = judge.problem();
  return problem.routine.is_complex() && problem.routine.storage == Storage::full && problem.n > 64 &&
         answer.info == 0 && answer.scale == 1 && answer.observed.overrun == Argument::x &&
         !answer.saw(Event::wrote_outside);
}

// Every factor that scales x is in s too. xLATRS3 scales block by block, and only its last column ends the
// array.
bool read_past_scaled_x(const Judge& judge, const Answer& answer, std::size_t /*block*/) {
  const Problem& problem = judge.problem();
  const bool is_last = problem.sides.focus + 1 >= problem.sides.columns() || answer.columns.empty();
  const double scale = is_last ? answer.scale : answer.columns.back().scale;
  return problem.routine.is_complex() && problem.size() % (problem.routine.is_double() ? 8 : 16) == 0 &&
         answer.info == 0 && !(scale > 0) && answer.observed.overrun == Argument::x &&
         !answer.saw(Event::wrote_outside);
}

// Among joined arrays, the number that follows X is the first of the next, and WORK comes last.
bool write_past_x(const Judge& judge, const Answer& answer, std::size_t /*block*/) {
  const Calling& calling = answer.calling;
  const auto is_spoilt = [](const SolvedColumn& column) { return !all_finite(column.x); };
  if (judge.problem().routine.type != Type::c || answer.ending != Ending::returned ||
      (all_finite(answer.x) && std::ranges::none_of(answer.columns, is_spoilt)))
    return false;
  const bool is_beside_x = answer.observed.overrun == Argument::x;
  if (!calling.joined) return calling.offsets && (*calling.offsets)[1] % 8 == 4 && is_beside_x;
  const auto* const place = std::ranges::find(*calling.joined, Argument::x);
  const Argument next = *place == calling.joined->back() ? Argument::work : place[1];
  return joined_start(judge.problem(), *calling.joined, Argument::x) % 8 == 4 &&
         (is_beside_x || !answer.observed.overrun) &&
         (next == Argument::matrix || !answer.saw(Event::matrix_changed)) &&
         (next == Argument::work || !answer.saw(Event::size_lost));
}

// Every norm is that kernel's sum, and one that is too small lets x overflow. xLATRS3 returns the sums within
// its last blocks, unless it has handed the whole matrix to xLATRS.
bool long_column_sum(const Judge& judge, const Answer& answer, std::size_t block) {
  const Problem& problem = judge.problem();
  if (problem.routine.type != Type::c || problem.norms_given()) return false;
  if (may_solve_whole(problem, block) &&
      shows_repeated_start(problem, sums_within_blocks(problem, problem.size()), answer.cnorm))
    return true;
  if (problem.sides.count < 2 || problem.size() <= block) return false;
  const std::vector<TwoSums> sums = sums_within_blocks(problem, block);
  std::vector<TwoSums> left;
  for (std::size_t j = 0; j < block; ++j) left.push_back(sums[column_left_in_cnorm(judge, j, block)]);
  return shows_repeated_start(problem, left, answer.cnorm);
}

bool x87_reset(const Judge& /*judge*/, const Answer& answer, std::size_t /*block*/) {
  return answer.saw(Event::x87_was_reset);
}

}  // namespace trisafe::oracle::recognise
