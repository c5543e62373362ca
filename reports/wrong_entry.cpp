#include "reports/wrong_entry.hpp"

#include <fmt/format.h>

#include "io/text.hpp"
#include "oracle/contract.hpp"
#include "oracle/judge.hpp"
#include "reports/numbers.hpp"

namespace trisafe::reports {
namespace {

using oracle::Answer;
using oracle::Wide;
using oracle::WideComplex;

/// Such as "2, so it is 2^7 times too large". Beside a 0, the two numbers say it all.
std::string wanted_and_how_far(oracle::Complex value, const WideComplex& wanted) {
  std::string text = short_number(wanted);
  if (!oracle::is_finite(value) || value == 0.0 || modulus(wanted).is_zero()) return text;
  const WideComplex got(value);
  const Wide ratio = modulus(got) / modulus(wanted);
  if (!(ratio < Wide(2))) return fmt::format("{}, so it is {} times too large", text, short_number(ratio));
  if (!(Wide(0.5) < ratio))
    return fmt::format("{}, so it is {} times too small", text, short_number(Wide(1) / ratio));
  const double share = (modulus(got - wanted) / modulus(wanted)).to_double();
  // In short decimals the two would look the same.
  return share < 0.001 ? fmt::format("a value that differs from that by {:.1e} of its size", share)
                       : fmt::format("{}, so it is off by {:.3g}%", text, 100 * share);
}

/// A comparison with the right x would blame every entry that a wrong one feeds, and in an ill-conditioned
/// system also entries that are right. The equation that is furthest from holding shows where the solve went
/// wrong.
WrongEntry worst_equation(const oracle::Problem& problem, const Answer& got, bool beside_own_terms) {
  const oracle::System system(problem);
  std::optional<std::size_t> worst;
  Wide worst_error;
  WideComplex worst_rest;
  for (const std::size_t i : system.order()) {
    WideComplex rest = WideComplex(problem.b[i]) * Wide(got.scale);
    const WideComplex own = WideComplex(system.pivot(i)) * WideComplex(got.x[i]);
    Wide terms = magnitude(rest) + magnitude(own);
    for (const oracle::Term& term : system.row(i)) {
      const WideComplex product = WideComplex(term.value) * WideComplex(got.x[term.column]);
      rest = rest - product;
      terms += magnitude(product);
    }
    const Wide error = magnitude(rest - own) / (beside_own_terms && !terms.is_zero() ? terms : Wide(1));
    if (worst_error < error) std::tie(worst, worst_error, worst_rest) = std::tuple(i, error, rest);
  }
  if (!worst) return {};
  const std::string start = got.scale == 0 ? "With s = 0, x must be a null vector. " : "";
  if (system.pivot(*worst) == 0.0)
    return {fmt::format("{}Equation {} has a zero pivot, and its other terms leave {} in place of 0.", start,
                        *worst + 1, short_number(worst_rest))};
  const WideComplex needed = worst_rest / WideComplex(system.pivot(*worst));
  return {
      fmt::format("{0}x({1}) is {2}, but with this s and the rest of this x, equation {1} needs {3}.", start,
                  *worst + 1, short_number(got.x[*worst]), wanted_and_how_far(got.x[*worst], needed)),
      worst};
}

WrongEntry first_not_finite(const oracle::Problem& problem, const Answer& got) {
  const auto is_lost = [&](std::size_t i) { return !oracle::is_finite(got.x[i]); };
  const oracle::System system(problem);
  const auto first = std::ranges::find_if(system.order(), is_lost);
  if (first == system.order().end()) return {};
  const auto later = static_cast<std::uint64_t>(std::count_if(first + 1, system.order().end(), is_lost));
  return {fmt::format("x({}) is {}, though the input is finite.{}", *first + 1, short_number(got.x[*first]),
                      later == 0 ? ""
                                 : fmt::format(" {} not finite either.",
                                               io::counted(later, "entry that is solved later is",
                                                           "entries that are solved later are"))),
          *first};
}

/// The place at which `got` is furthest from `right` times `factor`, beside the latter's size.
template <class Value>
WrongEntry furthest_entry(std::string_view name, const std::vector<Value>& got,
                          const std::vector<Value>& right, Wide factor) {
  std::optional<std::size_t> worst;
  std::optional<std::size_t> overflowing;
  double worst_error = -HUGE_VAL;
  for (std::size_t i = 0; i < std::min(got.size(), right.size()); ++i) {
    if (oracle::is_finite(got[i]) && !oracle::is_finite(right[i]) && name == "CNORM")
      overflowing = overflowing.value_or(i);
    if (got[i] == right[i] || !oracle::is_finite(right[i])) continue;
    const WideComplex wanted = WideComplex(right[i]) * factor;
    // A norm that was never written is a NaN too, and a wrong value says more.
    const double error =
        oracle::is_finite(got[i])
            ? std::min(0.0, log2(magnitude(WideComplex(got[i]) - wanted)) - log2(magnitude(wanted)))
            : -8;
    if (error > worst_error) std::tie(worst, worst_error) = std::tuple(i, error);
  }
  if (overflowing && worst_error < -8)
    return {fmt::format("CNORM({}) is {}, but the sum of that column overflows.", *overflowing + 1,
                        short_number(oracle::Complex(got[*overflowing])))};
  if (!worst) return {};
  const oracle::Complex value = got[*worst];
  const bool may_be_unwritten = name == "CNORM" && std::isnan(value.real());
  return {fmt::format("{}({}) is {}{}, but should be {}.", name, *worst + 1, short_number(value),
                      may_be_unwritten ? ", or was never written" : "",
                      wanted_and_how_far(value, WideComplex(right[*worst]) * factor)),
          name == "x" ? worst : std::nullopt};
}

}  // namespace

WrongEntry find_wrong_entry(const oracle::Problem& problem, oracle::Symptom symptom, const Answer& got,
                            const std::optional<Answer>& right) {
  using enum oracle::Symptom;
  if (got.ending != oracle::Ending::returned || got.info != 0 || got.x.size() != problem.size() ||
      !is_legal_and_finite(oracle::Judge(problem).input()))
    return {};
  const oracle::Clause clause = info(symptom).clause;
  if (clause == oracle::Clause::cnorm || clause == oracle::Clause::cnorm_digits)
    return right ? furthest_entry("CNORM", got.cnorm, right->cnorm, Wide(1)) : WrongEntry{};
  if (symptom == scale_not_finite)
    return {fmt::format("s is {}, though the input is finite.", short_number(oracle::Complex(got.scale)))};
  if (symptom == x_not_finite) return first_not_finite(problem, got);
  if (!has_finite_values(got)) return {};
  if (symptom == zero_vector) return {"s and every entry of x are 0."};
  for (std::size_t j = 0; symptom == singular_missed && j < problem.size(); ++j) {
    if (problem.at(j, j) == 0.0)
      return {fmt::format("s is {1}, but must be 0, since A({0},{0}) is 0.", j + 1,
                          short_number(Wide(got.scale)))};
  }
  if (symptom == entry_error && right && right->scale > 0)
    return furthest_entry("x", got.x, right->x, Wide(got.scale) / Wide(right->scale));
  if (clause == oracle::Clause::residual || symptom == empty_answer || symptom == row_error)
    return worst_equation(problem, got, symptom == row_error);
  return {};
}

}  // namespace trisafe::reports
