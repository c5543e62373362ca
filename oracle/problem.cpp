#include "oracle/problem.hpp"

#include <algorithm>

namespace trisafe::oracle {
namespace {

bool comes_before(const Entry& a, const Entry& b) {
  return a.column != b.column ? a.column < b.column : a.row < b.row;
}

Entry entry_at(std::size_t row, std::size_t column, Complex value) {
  return {static_cast<std::uint32_t>(row), static_cast<std::uint32_t>(column), value};
}

}  // namespace

bool Problem::stores(std::size_t row, std::size_t column) const {
  if (row >= size() || column >= size() || (upper() ? row > column : row < column)) return false;
  const auto distance = static_cast<std::int64_t>(std::max(row, column) - std::min(row, column));
  return routine.storage != Storage::band || distance <= bandwidth;
}

Complex Problem::at(std::size_t row, std::size_t column) const {
  const Entry wanted = entry_at(row, column, 0);
  const auto place = std::lower_bound(entries.begin(), entries.end(), wanted, comes_before);
  return place == entries.end() || comes_before(wanted, *place) ? Complex{} : place->value;
}

void Problem::set(std::size_t row, std::size_t column, Complex value) {
  const Entry entry = entry_at(row, column, value);
  auto place = std::lower_bound(entries.begin(), entries.end(), entry, comes_before);
  if (place != entries.end() && !comes_before(entry, *place)) place = entries.erase(place);
  if (!is_blank(value)) entries.insert(place, entry);
}

void sort_entries(std::vector<Entry>& entries) {
  std::stable_sort(entries.begin(), entries.end(), comes_before);
}

std::vector<int> illegal_arguments(const Problem& problem) {
  std::vector<int> positions;
  for (const Argument argument : illegal_among(
           problem.routine, {problem.uplo, problem.trans, problem.diag, problem.normin}, problem.n,
           problem.bandwidth, problem.leading_dimension,
           {problem.sides.count, problem.sides.leading_dimension, work_length(problem.sides.workspace, 1)}))
    positions.push_back(problem.routine.position(argument));
  std::sort(positions.begin(), positions.end());
  return positions;
}

}  // namespace trisafe::oracle
