#include "reports/pattern.hpp"

#include <array>

#include "oracle/wide.hpp"

namespace trisafe::reports {
namespace {

using oracle::Complex;
using oracle::Entry;

constexpr std::size_t kMostBands = 4;
/// In a shorter diagonal, or a shorter run, equal entries are chance and no pattern.
constexpr std::size_t kShortestRun = 3;
/// So few exceptions on the diagonal, or off it, are unusual by their place.
constexpr std::size_t kRare = 4;

/// NaNs are alike, and the two zeros are not.
bool are_alike(Complex a, Complex b) {
  const auto same = [](double p, double q) {
    return std::isnan(p) ? std::isnan(q) : p == q && std::signbit(p) == std::signbit(q);
  };
  return same(a.real(), b.real()) && same(a.imag(), b.imag());
}

/// The value that fills more than half of `places`, or else 0. Boyer and Moore's vote finds the candidate.
Complex majority(std::span<const Complex> values, std::size_t places) {
  Complex candidate;
  std::size_t lead = 0;
  for (const Complex value : values) {
    if (lead == 0) candidate = value;
    lead = are_alike(value, candidate) ? lead + 1 : lead - 1;
  }
  const auto count =
      std::ranges::count_if(values, [&](Complex value) { return are_alike(value, candidate); });
  return 2 * static_cast<std::size_t>(count) > places ? candidate : Complex{};
}

/// Joins single entries that follow each other in a column, or else in a row.
void join_runs(std::vector<Exception>& list, bool in_columns, bool keeps_diagonal_apart) {
  const auto key = [&](const Exception& one) {
    return in_columns ? std::pair(one.first.column, one.first.row)
                      : std::pair(one.first.row, one.first.column);
  };
  const auto can_join = [&](const Exception& one) {
    return one.size() == 1 && !(keeps_diagonal_apart && one.first.row == one.first.column);
  };
  std::ranges::sort(list, {}, key);
  std::vector<Exception> joined;
  for (std::size_t first = 0; first < list.size();) {
    const auto [line, start] = key(list[first]);
    std::uint32_t length = 0;
    while (first + length < list.size() && can_join(list[first + length]) &&
           key(list[first + length]) == std::pair(line, start + length) &&
           are_alike(list[first + length].first.value, list[first].first.value))
      ++length;
    joined.push_back(list[first]);
    if (length >= kShortestRun) (in_columns ? joined.back().rows : joined.back().columns) = length;
    first += length >= kShortestRun ? length : 1;
  }
  list = std::move(joined);
}

double log2_size(Complex value) {
  return oracle::is_finite(value) && value != 0.0 ? log2(oracle::magnitude(value)) : 0;
}

/// `usual` is what the pattern has on the diagonal and off it. Where that is 0, the exceptions' median
/// counts.
void put_unusual_first(std::vector<Exception>& list, bool is_matrix, std::array<Complex, 2> usual) {
  const auto part_of = [&](const Exception& one) {
    return is_matrix && one.first.row != one.first.column ? 1U : 0U;
  };
  std::array<std::vector<double>, 2> sizes;
  for (const Exception& one : list) sizes[part_of(one)].push_back(log2_size(one.first.value));
  std::array<double, 2> centre{};
  for (std::size_t part = 0; part < 2; ++part) {
    std::ranges::sort(sizes[part]);
    const bool goes_by_median = usual[part] == 0.0 && sizes[part].size() > kRare;
    centre[part] = goes_by_median ? sizes[part][sizes[part].size() / 2] : log2_size(usual[part]);
  }
  std::ranges::stable_sort(list, {}, [&](const Exception& one) {
    const Complex value = one.first.value;
    return std::tuple(oracle::is_finite(value), sizes[part_of(one)].size() > kRare, value != 0.0,
                      -std::abs(log2_size(value) - centre[part_of(one)]));
  });
}

/// The entries that are left out where the pattern has something else than 0.
void add_holes(const oracle::Problem& problem, std::size_t distance, std::vector<Exception>& list) {
  for (auto low = std::uint32_t{0}, high = static_cast<std::uint32_t>(distance); high < problem.size();
       ++low, ++high) {
    const Entry hole = problem.upper() ? Entry{low, high, 0} : Entry{high, low, 0};
    if (oracle::is_blank(problem.at(hole.row, hole.column))) list.push_back({hole});
  }
}

}  // namespace

Pattern pattern_of(const oracle::Problem& problem) {
  const std::size_t n = problem.size();
  const auto distance_of = [](const Entry& entry) {
    return std::size_t{std::max(entry.row, entry.column) - std::min(entry.row, entry.column)};
  };
  std::map<std::size_t, std::vector<Complex>> diagonals;
  std::vector<Complex> beside;
  for (const Entry& entry : problem.entries) {
    diagonals[distance_of(entry)].push_back(entry.value);
    if (entry.row != entry.column) beside.push_back(entry.value);
  }
  Pattern pattern;
  pattern.diagonal = problem.unit() ? 1 : majority(diagonals[0], n);
  pattern.has_varied_diagonal = oracle::is_blank(pattern.diagonal) && 2 * diagonals[0].size() >= n && n > 0;
  const std::size_t reach = std::min(problem.triangle().reach(), std::max<std::size_t>(n, 1) - 1);
  if (const Complex value = majority(beside, problem.triangle().entries() - n); value != 0.0 && reach > 1)
    pattern.beside = value;
  for (const auto& [distance, values] : diagonals) {
    if (pattern.beside || distance == 0 || n - distance < std::max(kShortestRun, n / 2) ||
        pattern.bands.size() == kMostBands)
      continue;
    if (const Complex value = majority(values, n - distance); value != 0.0) pattern.bands[distance] = value;
  }

  const auto expected_at = [&](std::size_t distance) {
    if (distance == 0) return pattern.diagonal;
    return pattern.bands.contains(distance) ? pattern.bands[distance] : pattern.beside.value_or(0);
  };
  for (const Entry& entry : problem.entries) {
    if (!(problem.unit() && entry.row == entry.column) &&
        !are_alike(entry.value, expected_at(distance_of(entry))))
      pattern.exceptions.push_back({entry});
  }
  for (std::size_t distance = problem.unit() ? 1 : 0; distance <= reach; ++distance) {
    if (!oracle::is_blank(expected_at(distance)) || (distance == 0 && pattern.has_varied_diagonal))
      add_holes(problem, distance, pattern.exceptions);
  }
  join_runs(pattern.exceptions, true, true);
  join_runs(pattern.exceptions, false, true);
  put_unusual_first(pattern.exceptions, true, {pattern.diagonal, expected_at(1)});
  return pattern;
}

Pattern pattern_of(std::span<const Complex> vector) {
  Pattern pattern;
  pattern.diagonal = majority(vector, vector.size());
  for (std::uint32_t i = 0; i < vector.size(); ++i) {
    if (!are_alike(vector[i], pattern.diagonal)) pattern.exceptions.push_back({{i, 0, vector[i]}});
  }
  join_runs(pattern.exceptions, true, false);
  put_unusual_first(pattern.exceptions, false, {pattern.diagonal, 0});
  return pattern;
}

}  // namespace trisafe::reports
