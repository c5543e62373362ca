#include "oracle/estimates.hpp"

#include <algorithm>

#include "oracle/column_norms.hpp"

namespace trisafe::oracle {
namespace {

WideVector substitute(const System& system, WideVector x) {
  for (const std::size_t i : system.order()) {
    for (const Term& term : system.row(i)) x[i] = x[i] - WideComplex(term.value) * x[term.column];
    x[i] = x[i] / WideComplex(system.pivot(i));
  }
  return x;
}

WideVector row_of_inverse(const System& system, std::size_t row) {
  WideVector y(system.size());
  y[row] = WideComplex(1.0);
  for (auto i = system.order().rbegin(); i != system.order().rend(); ++i) {
    if (magnitude(y[*i]).is_zero()) continue;
    y[*i] = y[*i] / WideComplex(system.pivot(*i));
    for (const Term& term : system.row(*i)) y[term.column] = y[term.column] - WideComplex(term.value) * y[*i];
  }
  return y;
}

std::size_t place_of_largest(const WideVector& x) {
  const auto smaller = [](const WideComplex& a, const WideComplex& b) { return magnitude(a) < magnitude(b); };
  return static_cast<std::size_t>(std::max_element(x.begin(), x.end(), smaller) - x.begin());
}

}  // namespace

WideVector rough_solution(const System& system, std::span<const Complex> b) {
  return substitute(system, WideVector(b.begin(), b.end()));
}

Wide one_norm(const WideVector& x) {
  Wide sum;
  for (const WideComplex& entry : x) sum += magnitude(entry);
  return sum;
}

Wide comparison_bound(const Problem& problem, const System& system) {
  std::vector<Wide> bounds(system.size());
  Wide total;
  for (const std::size_t i : system.order()) {
    Wide sum = modulus(problem.b[i]);
    for (const Term& term : system.row(i)) sum += modulus(term.value) * bounds[term.column];
    // A row of k terms is computed to within 2(k + 8)u in its terms and in its pivot.
    const double rounding =
        8 * static_cast<double>(system.row(i).size() + 8) * problem.routine.format().unit_roundoff;
    bounds[i] = system.pivot(i) == 0.0 ? Wide(1) : sum / modulus(system.pivot(i)) * Wide(1 + rounding);
    total += bounds[i];
  }
  return total * Wide(1.5);  // |z| is at most sqrt(2) times the modulus.
}

Wide growth_bound(const Problem& problem, const System& system) {
  const std::vector<double> norms = problem.norms_given() ? problem.cnorm : ordinary_norms(problem);
  Wide sums;
  for (const Complex entry : problem.b) sums = std::max(sums, modulus(entry));
  Wide solved = problem.transposed() ? sums : Wide();
  for (const std::size_t j : system.order()) {
    const Wide norm(std::min(norms[j], problem.routine.format().largest));
    if (problem.transposed()) sums = std::max(sums, solved * (Wide(1) + norm));
    const Wide entry = sums / modulus(system.pivot(j));
    solved = std::max(solved, entry);
    if (!problem.transposed()) sums += entry * norm;
  }
  return std::max(sums, solved);
}

Wide condition_estimate(const System& system, std::span<const Complex> b, const WideVector& x) {
  const std::size_t n = system.size();
  if (one_norm(x).is_zero()) return Wide(1);
  std::vector<Wide> weights(n);
  WideVector probe(n);
  for (std::size_t i = 0; i < n; ++i) {
    weights[i] = magnitude(b[i]) + magnitude(system.pivot(i)) * magnitude(x[i]);
    for (const Term& term : system.row(i)) weights[i] += magnitude(term.value) * magnitude(x[term.column]);
    // Irregular phases, so that a structured matrix does not cancel the probe.
    probe[i] = WideComplex(Complex(1, static_cast<double>(i * 7 % 11) / 5 - 1)) * weights[i];
  }
  Wide estimate;
  std::size_t previous = n;
  for (int round = 0; round < 2; ++round) {
    const std::size_t row = place_of_largest(substitute(system, probe));
    if (row == previous) break;
    previous = row;
    const WideVector y = row_of_inverse(system, row);
    Wide sum;
    for (std::size_t i = 0; i < n; ++i) {
      const Wide size = magnitude(y[i]);
      sum += size * weights[i];
      if (!size.is_zero()) probe[i] = WideComplex(y[i].re, -y[i].im) * (weights[i] / size);
    }
    estimate = std::max(estimate, sum);
  }
  return std::max(Wide(1), estimate / magnitude(x[place_of_largest(x)]));
}

}  // namespace trisafe::oracle
