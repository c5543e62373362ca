#include "generators/edits.hpp"

#include <algorithm>

#include "generators/draft.hpp"
#include "oracle/column_norms.hpp"

namespace trisafe::generators {

Problem restricted(const Problem& problem, std::span<const std::size_t> unknowns) {
  constexpr std::uint32_t kDropped = UINT32_MAX;
  std::vector<std::uint32_t> place(problem.size(), kDropped);
  Problem smaller = problem;
  for (std::uint32_t k = 0; k < unknowns.size(); ++k) {
    place[unknowns[k]] = k;
    smaller.b[k] = problem.b[unknowns[k]];
    for (std::size_t other = 0; other < problem.sides.others.size(); ++other)
      smaller.sides.others[other][k] = problem.sides.others[other][unknowns[k]];
    if (problem.norms_given()) smaller.cnorm[k] = problem.cnorm[unknowns[k]];
  }
  set_order(smaller, unknowns.size());
  smaller.entries.clear();
  for (const oracle::Entry& entry : problem.entries) {
    if (place[entry.row] != kDropped && place[entry.column] != kDropped) {
      smaller.entries.push_back({place[entry.row], place[entry.column], entry.value});
    }
  }
  return smaller;
}

Problem transposed(const Problem& problem) {
  Problem other = problem;
  other.uplo = problem.upper() ? 'L' : 'U';
  other.trans = problem.transposed() ? 'N' : 'T';
  for (oracle::Entry& entry : other.entries) {
    std::swap(entry.row, entry.column);
    if (problem.conjugated() && entry.value.imag() != 0) entry.value = std::conj(entry.value);
  }
  oracle::sort_entries(other.entries);
  return other;
}

void set_order(Problem& problem, std::size_t n) {
  const std::int64_t padding = problem.leading_dimension - problem.least_leading_dimension();
  const std::int64_t x_padding = problem.sides.leading_dimension - problem.least_x_dimension();
  problem.n = static_cast<std::int64_t>(n);
  if (problem.routine.has_columns())
    problem.sides.leading_dimension =
        std::clamp<std::int64_t>(problem.least_x_dimension() + x_padding, INT32_MIN, INT32_MAX);
  for (std::vector<Complex>& other : problem.sides.others) other.resize(n);
  problem.leading_dimension =
      std::clamp<std::int64_t>(problem.least_leading_dimension() + padding, INT32_MIN, INT32_MAX);
  problem.b.resize(n);
  if (problem.norms_given()) problem.cnorm.resize(n);
}

void keep_norms_legal(Problem& problem) {
  const auto has_norm = [](const oracle::Entry& entry) {
    return entry.row == entry.column || oracle::is_finite(entry.value);
  };
  if (!problem.norms_given() || !std::all_of(problem.entries.begin(), problem.entries.end(), has_norm))
    return;
  if (!oracle::given_norms_are_legal(problem, oracle::Columns(problem)))
    give_norms(problem, oracle::ordinary_norms(problem));
}

}  // namespace trisafe::generators
