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

std::int64_t Problem::least_leading_dimension() const {
  if (routine.storage == Storage::packed) return 0;
  return routine.storage == Storage::full ? std::max<std::int64_t>(n, 1) : bandwidth + 1;
}

std::size_t Problem::storage_size() const {
  if (routine.storage == Storage::packed) return size() * (size() + 1) / 2;
  const std::int64_t rows = std::max({leading_dimension, least_leading_dimension(), std::int64_t{1}});
  return size() * static_cast<std::size_t>(rows);
}

void sort_entries(std::vector<Entry>& entries) {
  std::stable_sort(entries.begin(), entries.end(), comes_before);
}

std::vector<int> illegal_arguments(const Problem& problem) {
  std::vector<int> positions;
  const auto require = [&](bool legal, Argument argument) {
    if (const int place = legal ? 0 : problem.routine.position(argument)) positions.push_back(place);
  };
  const auto is = [](char letter, auto... capitals) { return (((letter & ~0x20) == capitals) || ...); };
  require(is(problem.uplo, 'U', 'L'), Argument::uplo);
  require(is(problem.trans, 'N', 'T', 'C'), Argument::trans);
  require(is(problem.diag, 'N', 'U'), Argument::diag);
  require(is(problem.normin, 'N', 'Y'), Argument::normin);
  require(problem.n >= 0, Argument::n);
  require(problem.bandwidth >= 0, Argument::bandwidth);
  require(problem.leading_dimension >= problem.least_leading_dimension(), Argument::leading_dimension);
  return positions;
}

}  // namespace trisafe::oracle
