#include "oracle/faults/predictions.hpp"

namespace trisafe::oracle::predict {

Wide column_sum(const Judge& judge, std::size_t j) {
  Wide sum;
  for (const Entry& entry : judge.columns()[j]) sum += magnitude(entry.value);
  return sum;
}

Wide working_norm(const Judge& judge, std::size_t j) {
  return judge.problem().norms_given() ? Wide(judge.problem().cnorm[j]) : column_sum(judge, j);
}

Wide largest_norm(const Judge& judge) {
  Wide largest;
  for (std::size_t j = 0; j < judge.problem().size(); ++j)
    largest = std::max(largest, working_norm(judge, j));
  return largest;
}

Wide guard_limit(const Judge& judge) {
  const Format& format = judge.problem().routine.format();
  return Wide(format.ceiling * format.unit_roundoff);
}

Wide matrix_scale(const Judge& judge) {
  const Wide largest = largest_norm(judge);
  return guard_limit(judge) < largest ? guard_limit(judge) / largest : Wide(1);
}

bool may_be_guarded(const Judge& judge, const Answer& answer) {
  const Wide limit = guard_limit(judge) * Wide(1, -4);
  Wide growth =
      std::max(largest_magnitude(judge.problem().b), judge.problem().unit() ? Wide(1) : Wide(1) / limit);
  for (const std::size_t j : judge.system().order()) {
    const Wide pivot = modulus(judge.system().pivot(j));
    if (!std::isfinite(answer.cnorm[j]) || pivot * limit < Wide(1)) return true;
    const Wide step = Wide(1) + Wide(answer.cnorm[j]);
    if (limit < growth * step || limit < step) return true;
    growth = std::max(growth, growth * step / pivot);
  }
  return limit < growth;
}

bool may_be_unguarded(const Judge& judge) {
  const Wide limit = guard_limit(judge) * Wide(4);
  const auto is_tiny = [&](std::size_t j) { return magnitude(judge.system().pivot(j)) * limit < Wide(1); };
  return largest_magnitude(judge.problem().b) < limit && largest_norm(judge) < limit &&
         std::none_of(judge.system().order().begin(), judge.system().order().end(), is_tiny);
}

Wide bound_by_parts(const Judge& judge) {
  Wide carried = largest_magnitude(judge.problem().b);
  Wide bound;
  for (const std::size_t j : judge.system().order()) {
    const Wide pivot = magnitude(judge.system().pivot(j));
    const Wide norm = working_norm(judge, j);
    const Wide numerator = judge.problem().transposed() ? carried * (Wide(1) + norm) : carried;
    bound = std::max({bound, numerator, numerator / pivot});
    carried = judge.problem().transposed() ? std::max(carried, numerator / pivot)
                                           : carried + carried * norm / pivot;
  }
  return bound;
}

std::vector<Wide> numerator_bounds(const Judge& judge) {
  const System& system = judge.system();
  const Wide factor = matrix_scale(judge);
  const Wide smallest(judge.problem().routine.format().smallest);
  std::vector<Wide> numerators(system.size());
  std::vector<Wide> entries(system.size());
  for (const std::size_t i : system.order()) {
    numerators[i] = magnitude(judge.problem().b[i]);
    for (const Term& term : system.row(i))
      numerators[i] += magnitude(term.value) * factor * entries[term.column];
    // Twice for the magnitude of a complex quotient, and as much again for a pivot that lost its digits.
    const Wide pivot = magnitude(system.pivot(i)) * factor;
    entries[i] = Wide(4) * numerators[i] / std::max(pivot, smallest) + Wide(pivot < smallest ? 1 : 0);
  }
  return numerators;
}

bool scale_fits_x(const Judge& judge, const Answer& answer) {
  const Format& format = judge.problem().routine.format();
  const Wide own_scale = Wide(answer.scale) * matrix_scale(judge);
  if (Wide(1 + 0x1p-8) < own_scale) return false;
  // Where a norm overflows, xLATRS scales the matrix by less, and may halve x at every column.
  const Wide halvings =
      Wide(format.largest) < largest_norm(judge) ? Wide(1, -2 * judge.problem().n - 2) : Wide(1);
  // A transposed solve also counts the entries of b that it has since divided.
  const Wide right_side =
      judge.problem().transposed() ? own_scale * largest_magnitude(judge.problem().b) : Wide();
  return Wide(0.49) * halvings < own_scale ||
         Wide(format.unit_roundoff, -8) * halvings < std::max(largest_magnitude(answer.x), right_side);
}

WideComplex row_residual(const Judge& judge, const Answer& answer, std::size_t row) {
  WideComplex residual = WideComplex(judge.problem().b[row]) * Wide(answer.scale) -
                         WideComplex(judge.system().pivot(row)) * WideComplex(answer.x[row]);
  for (const Term& term : judge.system().row(row))
    residual = residual - WideComplex(term.value) * WideComplex(answer.x[term.column]);
  return residual;
}

bool is_right_but_for(const Judge& judge, const Answer& answer, const Share& share) {
  const System& system = judge.system();
  const Format& format = judge.problem().routine.format();
  const auto order = static_cast<double>(system.size());
  const Wide rounding(30 * order * format.unit_roundoff);
  const Wide underflow = Wide(30 * order * std::max(1.0, answer.scale)) * Wide(format.smallest);
  return std::none_of(system.order().begin(), system.order().end(), [&](std::size_t i) {
    const Wide pivot = magnitude(system.pivot(i));
    const Wide right_side = magnitude(judge.problem().b[i]);
    Wide terms = Wide(answer.scale) * right_side + pivot * magnitude(answer.x[i]);
    // What multiplies a number that may underflow: s, an entry of x, or an entry of M over its pivot.
    Wide factors = Wide(1) + right_side + pivot;
    for (const Term& term : system.row(i)) {
      terms += magnitude(term.value) * magnitude(answer.x[term.column]);
      factors += magnitude(term.value) + pivot * magnitude(answer.x[term.column]);
    }
    return rounding * terms + underflow * factors + share(i) < magnitude(row_residual(judge, answer, i));
  });
}

}  // namespace trisafe::oracle::predict
