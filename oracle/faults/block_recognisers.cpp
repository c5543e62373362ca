// The faults of LAPACK's xLATRS3, which solves blocks on the diagonal with xLATRS and keeps a scale for each.
#include <set>

#include "oracle/estimates.hpp"
#include "oracle/faults/predictions.hpp"
#include "oracle/faults/recognisers.hpp"

namespace trisafe::oracle::recognise {
namespace {

std::size_t block_count(const Problem& problem, std::size_t block) {
  return (problem.size() + block - 1) / block;
}

/// With one column it calls xLATRS and does nothing else.
bool is_blocked(const Problem& problem) { return problem.sides.count > 1 && problem.size() > 0; }

/// A row's terms inside its block, and what they should come to.
struct BlockRow {
  WideComplex own;
  WideComplex rest;
};

BlockRow block_row(const Judge& judge, const Answer& answer, std::size_t i, std::size_t block) {
  BlockRow row{WideComplex(judge.system().pivot(i)) * WideComplex(answer.x[i]),
               WideComplex(judge.problem().b[i]) * Wide(answer.scale)};
  for (const Term& term : judge.system().row(i)) {
    const WideComplex product = WideComplex(term.value) * WideComplex(answer.x[term.column]);
    if (term.column / block == i / block) {
      row.own = row.own - product * Wide(-1);
    } else {
      row.rest = row.rest - product;
    }
  }
  return row;
}

/// The factor between the two sides of a block's equations, from the row in which the right one is largest.
std::optional<Wide> factor_of_block(const Judge& judge, const Answer& answer, std::size_t which,
                                    std::size_t block) {
  BlockRow largest;
  for (std::size_t i = which * block; i < std::min(judge.problem().size(), (which + 1) * block); ++i) {
    const BlockRow row = block_row(judge, answer, i, block);
    if (magnitude(largest.rest) < magnitude(row.rest)) largest = row;
  }
  if (magnitude(largest.rest).is_zero()) return std::nullopt;
  return magnitude(largest.own) / magnitude(largest.rest);
}

}  // namespace

bool may_solve_whole(const Problem& problem, std::size_t block) {
  const Wide least(problem.routine.format().largest / (2 * static_cast<double>(block)));
  return !is_blocked(problem) || block_count(problem, block) < 2 ||
         std::ranges::any_of(problem.entries, [&](const Entry& entry) {
           return entry.row / block != entry.column / block && least < magnitude(entry.value);
         });
}

std::size_t column_left_in_cnorm(const Judge& judge, std::size_t place, std::size_t block) {
  const std::size_t in_last = judge.system().order().back() / block * block + place;
  return in_last < judge.problem().size() ? in_last : in_last - block;
}

std::vector<bool> rows_of_unguarded_blocks(const Judge& judge, std::size_t block) {
  const Problem& problem = judge.problem();
  std::vector<bool> rows(problem.size());
  if (!is_blocked(problem) || block_count(problem, block) < 2) return rows;
  const Wide limit = predict::guard_limit(judge) * Wide(4);
  const std::vector<TwoSums> norms = sums_within_blocks(problem, block);
  std::vector<bool> is_guarded(block_count(problem, block));
  for (std::size_t j = 0; j < rows.size(); ++j) {
    if (limit < norms[j].right || magnitude(judge.system().pivot(j)) * limit < Wide(1))
      is_guarded[j / block] = true;
  }
  for (std::size_t j = 0; j < rows.size(); ++j) rows[j] = !is_guarded[j / block];
  return rows;
}

// CNORM is scratch for one block after the other, so its first entries are those of the last two, and the
// rest are untouched. Where a block's norm overflows, xLATRS gets the whole matrix, and NORMIN = 'N'.
bool block_norms(const Judge& judge, const Answer& answer, std::size_t block) {
  const Problem& problem = judge.problem();
  if (!is_blocked(problem)) return false;
  const std::size_t n = problem.size();
  const auto is_near = [&](std::size_t j, Wide norm) {
    if (!std::isfinite(answer.cnorm[j])) return Wide(problem.routine.format().largest / 2) < norm;
    return abs(Wide(answer.cnorm[j]) - norm) < norm * Wide(0x1p-7) + Wide(plain_tolerance(problem).absolute);
  };
  // OpenBLAS may get a long complex column wrong. If that sum overflows, xLATRS forms it again.
  const auto is_either = [&](std::size_t j, const TwoSums& sums) {
    return is_near(j, sums.right) || (problem.routine.type == Type::c && is_near(j, sums.repeated_start));
  };
  const std::vector<TwoSums> norms = sums_within_blocks(problem, block);
  bool is_scratch = true;
  bool is_whole = problem.norms_given() && may_solve_whole(problem, block);
  const std::vector<TwoSums> whole = is_whole ? sums_within_blocks(problem, n) : std::vector<TwoSums>{};
  for (std::size_t j = 0; j < n; ++j) {
    is_whole = is_whole && is_either(j, whole[j]);
    if (j < block) {
      is_scratch = is_scratch && is_either(j, norms[column_left_in_cnorm(judge, j, block)]);
    } else if (!answer.calling.norms_carried) {
      is_scratch = is_scratch && (problem.norms_given() ? answer.cnorm[j] == problem.cnorm[j]
                                                        : std::isnan(answer.cnorm[j]));
    }
  }
  return is_scratch || is_whole;
}

// Only the block that is solved last keeps such a scale, which is at most its largest norm over the limit.
bool block_scale_dropped(const Judge& judge, const Answer& answer, std::size_t block) {
  const Problem& problem = judge.problem();
  if (!is_blocked(problem) || answer.scale != 1) return false;
  const std::size_t last = judge.system().order().back() / block;
  const std::vector<TwoSums> norms = sums_within_blocks(problem, block);
  Wide most;
  for (std::size_t j = last * block; j < std::min(norms.size(), (last + 1) * block); ++j)
    most = std::max(most, norms[j].right / predict::guard_limit(judge));
  if (!(Wide(1) < most)) return false;
  const std::optional<Wide> factor = factor_of_block(judge, answer, last, block);
  // Cancellation can hide the factor, which is then taken as xLATRS has it if it does not scale x.
  const Wide usual = problem.routine.is_complex() ? most : most / Wide(2);
  for (const Wide& candidate : {factor.value_or(usual), usual}) {
    if (!(Wide(1) < candidate) || most * Wide(2) < candidate) continue;
    Answer mended = answer;
    if (block_count(problem, block) == 1) mended.scale = candidate.to_double();
    for (std::size_t i = 0; i < problem.size() && block_count(problem, block) > 1; ++i)
      mended.x[i] /= i / block == last ? candidate.to_double() : 1;
    if (judge.residual_holds(mended) || matrix_scaled_down(judge, mended, block)) return true;
  }
  return false;
}

// The scales of the last column that is solved together lie on the norms of the first column of blocks, if
// there are no more blocks than columns. Those norms then count as 1 at most. The first block itself is
// solved before that, and stays finite.
bool block_norms_overwritten(const Judge& judge, const Answer& answer, std::size_t block) {
  const Problem& problem = judge.problem();
  if (!is_blocked(problem) ||
      std::min(problem.sides.columns(), kColumnsTogether) < block_count(problem, block) ||
      judge.system().order().front() != 0 ||
      !all_finite(std::span(answer.x).first(std::min(block, answer.x.size()))))
    return false;
  for (std::size_t i = block; i < problem.size(); ++i) {
    for (const Term& term : judge.system().row(i)) {
      if (term.column < block &&
          Wide(problem.routine.format().largest / 256) < magnitude(term.value) * predict::guard_limit(judge))
        return true;
    }
  }
  return false;
}

// The first block that is not zero has nothing before it, so its own rows are right, but for the one at
// which xLATRS started again.
bool block_scales_unequal(const Judge& judge, const Answer& answer, std::size_t block) {
  const Problem& problem = judge.problem();
  if (!is_blocked(problem) || block_count(problem, block) < 2 || answer.scale != 0) return false;
  const auto& order = judge.system().order();
  const auto first =
      std::find_if(order.begin(), order.end(), [&](std::size_t i) { return answer.x[i] != 0.0; });
  // xLATRS may have scaled that block down, which costs no more than the residual clause allows.
  const Wide allowed = largest_magnitude(answer.x) * predict::largest_norm(judge) *
                       Wide(problem.routine.format().unit_roundoff);
  return first != order.end() && predict::is_right_but_for(judge, answer, [&](std::size_t i) {
           return i / block == *first / block && i != *first
                      ? allowed
                      : magnitude(predict::row_residual(judge, answer, i));
         });
}

// An update is scaled only if the norms of its block and of x multiply to the limit.
bool update_scale_underflow(const Judge& judge, const Answer& answer, std::size_t block) {
  const Problem& problem = judge.problem();
  if (!is_blocked(problem) || block_count(problem, block) < 2) return false;
  const auto is_lost = [&](Complex entry) {
    return is_finite(entry) && magnitude(entry) * predict::guard_limit(judge) < Wide(1);
  };
  if (answer.scale * problem.routine.format().ceiling >= 1 &&
      !std::all_of(answer.x.begin(), answer.x.end(), is_lost))
    return false;
  const Wide norm = std::max(Wide(1), predict::largest_norm(judge) * Wide(static_cast<double>(block)));
  return predict::guard_limit(judge) < Wide(16) * norm * comparison_bound(problem, judge.system());
}

// A column past the 32nd that gets s = 0 keeps what it should have lost, and the one that has its place among
// the first 32 loses all but one block.
bool wrong_column_cleared(const Judge& judge, const Answer& answer, std::size_t block) {
  const Problem& problem = judge.problem();
  const std::size_t focus = problem.sides.focus;
  if (!is_blocked(problem) || answer.columns.size() != problem.sides.others.size()) return false;
  if (focus >= kColumnsTogether) return answer.scale == 0 && !is_zero(answer.x);
  std::set<std::size_t> kept;
  for (std::size_t i = 0; i < problem.size(); ++i) {
    if (answer.x[i] != 0.0) kept.insert(i / block);
  }
  for (std::size_t column = focus + kColumnsTogether; column < problem.sides.columns();
       column += kColumnsTogether) {
    if (answer.columns[column - 1].scale == 0) return kept.size() <= 1;
  }
  return false;
}

}  // namespace trisafe::oracle::recognise
