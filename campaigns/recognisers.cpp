#include "campaigns/recognisers.hpp"

#include "oracle/wide.hpp"

namespace trisafe::campaigns::recognise {
namespace {

using oracle::Answer;
using oracle::Complex;
using oracle::Judge;
using oracle::magnitude;
using oracle::Problem;
using oracle::Wide;
using oracle::WideComplex;

Wide column_sum(const Judge& judge, std::size_t j) {
  Wide sum;
  for (const Complex entry : judge.columns()[j]) sum += magnitude(entry);
  return sum;
}

/// The norm that LAPACK steers by: the given one, or its own.
Wide working_norm(const Judge& judge, std::size_t j) {
  return judge.problem().norms_given() ? Wide(judge.problem().cnorm[j]) : column_sum(judge, j);
}

Wide largest_norm(const Judge& judge) {
  Wide largest;
  for (std::size_t j = 0; j < judge.problem().size(); ++j)
    largest = std::max(largest, working_norm(judge, j));
  return largest;
}

/// Within a factor of 4, what LAPACK multiplies the matrix by to bring its norms below 2 u Omega.
Wide matrix_scale(const Judge& judge) {
  const oracle::Format& format = judge.problem().routine.format();
  const Wide limit(format.ceiling * format.unit_roundoff);
  const Wide largest = largest_norm(judge);
  return limit < largest ? limit / largest : Wide(1);
}

template <class Test>
bool any_row(const Judge& judge, const Test& test) {
  return std::any_of(judge.system().order().begin(), judge.system().order().end(), test);
}

}  // namespace

// The answer is right for the matrix without those entries. A column that needs its own scaling keeps its
// entry.
bool dropped_subdiagonal(const Judge& judge, const Answer& answer) {
  const Problem& problem = judge.problem();
  if (!problem.routine.is_complex() || problem.routine.storage != oracle::Storage::band || problem.upper() ||
      !problem.transposed() || problem.bandwidth == 0)
    return false;
  const auto is_dropped = [&](const oracle::Entry& entry) {
    const std::size_t j = entry.column;
    if (entry.row != j + 1 || (problem.bandwidth > 1 && j + 2 != problem.size())) return false;
    const WideComplex without = WideComplex(problem.b[j]) * Wide(answer.scale) -
                                WideComplex(judge.system().pivot(j)) * WideComplex(answer.x[j]);
    const WideComplex term = WideComplex(problem.conjugated() ? std::conj(entry.value) : entry.value) *
                             WideComplex(answer.x[j + 1]);
    return magnitude(without) < magnitude(without - term);
  };
  Problem as_solved = problem;
  as_solved.normin = 'N';
  if (std::erase_if(as_solved.entries, is_dropped) == 0) return false;
  // The tolerance is that of the whole matrix, whose norm the dropped entries may have made.
  const Judge lenient(as_solved);
  const Wide dropped_norm = largest_norm(judge);
  return lenient.residual_holds(answer) ||
         (Wide(0x1p20) * largest_norm(lenient) < dropped_norm && matrix_scale(judge) < Wide(1));
}

bool norm_overflow(const Judge& judge, const Answer& answer) {
  const Problem& problem = judge.problem();
  const Wide limit(problem.routine.format().largest * (1 - oracle::rounding_tolerance(problem).relative));
  return !problem.norms_given() && limit < largest_norm(judge) && !std::isfinite(answer.scale) &&
         std::none_of(answer.cnorm.begin(), answer.cnorm.end(),
                      [](double norm) { return std::isfinite(norm); });
}

bool empty_system(const Judge& judge, const Answer& /*answer*/) { return judge.problem().size() == 0; }

bool scale_underflow(const Judge& judge, const Answer& answer) {
  const Wide factor = matrix_scale(judge);
  const Wide vanishing(judge.problem().routine.format().smallest,
                       answer.scale == 0 && oracle::is_zero(answer.x) ? 3 : 12);
  return any_row(judge, [&](std::size_t j) {
    const Wide pivot = magnitude(judge.system().pivot(j)) * factor;
    return !pivot.is_zero() && pivot < vanishing * std::max(Wide(1), working_norm(judge, j) * factor);
  });
}

bool huge_pivot(const Judge& judge, const Answer& answer) {
  const Wide largest(judge.problem().routine.format().largest);
  return answer.scale == 1 && any_row(judge, [&](std::size_t j) {
           return largest < magnitude(judge.system().pivot(j)) && answer.x[j] == 0.0;
         });
}

// The scaling took a pivot, a right-hand side, or s before its last division, below the normal range.
bool matrix_scaled_down(const Judge& judge, const Answer& answer) {
  const Wide factor = matrix_scale(judge);
  const oracle::Format& format = judge.problem().routine.format();
  if (!(factor < Wide(1))) return false;
  const Wide subnormal(4, format.min_exponent);
  if (!oracle::is_zero(answer.x) && judge.input() == oracle::Input::regular &&
      Wide(answer.scale) * factor < subnormal)
    return true;
  return any_row(judge, [&](std::size_t j) {
    const Wide pivot = magnitude(judge.system().pivot(j)) * factor;
    const Wide right_side = magnitude(judge.problem().b[j]) * factor * Wide(answer.scale);
    return (!pivot.is_zero() && pivot < subnormal) || (!right_side.is_zero() && right_side < subnormal);
  });
}

bool index_overflow(const Judge& judge, const Answer& answer) {
  const Problem& problem = judge.problem();
  return problem.routine.storage == oracle::Storage::packed && problem.n * (problem.n + 1) > INT32_MAX &&
         !answer.calling.second_width;
}

bool read_beside_x(const Judge& judge, const Answer& answer) {
  const Problem& problem = judge.problem();
  return problem.routine.is_complex() && problem.routine.storage == oracle::Storage::full && problem.n > 64 &&
         answer.observed.overrun == oracle::Argument::x;
}

bool write_past_x(const Judge& judge, const Answer& answer) {
  const std::optional<oracle::Offsets>& offsets = answer.calling.offsets;
  return judge.problem().routine.type == oracle::Type::c && offsets && (*offsets)[1] % 8 == 4 &&
         answer.observed.overrun == oracle::Argument::x && answer.ending == oracle::Ending::returned &&
         !std::all_of(answer.x.begin(), answer.x.end(),
                      [](Complex entry) { return oracle::is_finite(entry); });
}

// A norm that is too small lets x overflow, and one that counts an entry twice can overflow itself.
bool long_column_sum(const Judge& judge, const Answer& answer) {
  const Problem& problem = judge.problem();
  if (problem.routine.type != oracle::Type::c || problem.norms_given()) return false;
  const bool overflowed =
      std::none_of(answer.cnorm.begin(), answer.cnorm.end(), [](double norm) { return std::isfinite(norm); });
  bool found = false;
  for (std::size_t j = 0; j < problem.size(); ++j) {
    const std::size_t above = problem.upper() ? j : problem.size() - 1 - j;
    const std::size_t length = problem.routine.storage == oracle::Storage::band
                                   ? std::min(above, static_cast<std::size_t>(problem.bandwidth))
                                   : above;
    const Wide sum = column_sum(judge, j);
    if (overflowed) {
      found |= length > 8 && Wide(problem.routine.format().largest / 2) < sum;
    } else if (!std::isfinite(answer.cnorm[j])) {
      return false;
    } else if (sum * Wide(0x1p-8) + Wide(oracle::plain_tolerance(problem).absolute) <
               abs(sum - Wide(answer.cnorm[j]))) {
      if (length <= 8) return false;
      found = true;
    }
  }
  return found;
}

bool x87_reset(const Judge& /*judge*/, const Answer& answer) {
  return answer.saw(oracle::Event::x87_was_reset);
}

}  // namespace trisafe::campaigns::recognise
