#include "suites/bench/cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace trisafe::bench {
namespace {

constexpr double kSecondsPerTurn = 2e-3;

using CellTest = std::function<bool(const Cell&)>;

/// NaN if no cell is wanted.
double geometric_mean(const std::vector<Cell>& cells, const CellTest& wanted,
                      const std::function<double(const Cell&)>& value) {
  double sum = 0;
  double count = 0;
  for (const Cell& cell : cells) {
    if (!wanted(cell)) continue;
    sum += std::log(value(cell));
    ++count;
  }
  return std::exp(sum / count);
}

/// Such as "500", "500/16" for a band, or "500x64" with several columns.
std::string size_of(const Cell& cell) {
  if (cell.request.routine.has_columns()) return fmt::format("{}x{}", cell.request.n, cell.request.columns);
  if (cell.request.routine.storage != oracle::Storage::band) return std::to_string(cell.request.n);
  return fmt::format("{}/{}", cell.request.n, cell.request.bandwidth);
}

std::string as_microseconds(double seconds) {
  const double microseconds = 1e6 * seconds;
  if (microseconds < 1) return fmt::format("{:.3f}", microseconds);
  return fmt::format("{:.{}f}", microseconds, microseconds < 100 ? 2 : 0);
}

reports::Table ratio_heading(const std::string& title) {
  return {{{title, "geometric mean", "for n >= 100", "lowest cell", "which"}}};
}

std::vector<std::string> ratio_row(const std::string& label, const std::vector<Cell>& cells,
                                   const CellTest& wanted, std::size_t contender) {
  const auto ratio = [&](const Cell& cell) { return cell.best[contender].seconds / cell.best[0].seconds; };
  const Cell* lowest = &*std::find_if(cells.begin(), cells.end(), wanted);
  for (const Cell& cell : cells) {
    if (wanted(cell) && ratio(cell) < ratio(*lowest)) lowest = &cell;
  }
  const double large = geometric_mean(
      cells, [&](const Cell& cell) { return wanted(cell) && cell.request.n >= 100; }, ratio);
  return {label, fmt::format("{:.2f}", geometric_mean(cells, wanted, ratio)),
          std::isnan(large) ? "-" : fmt::format("{:.2f}", large), fmt::format("{:.2f}", ratio(*lowest)),
          fmt::format("n={} {}{}{}", size_of(*lowest), lowest->options, lowest->options.empty() ? "" : " ",
                      lowest->kind)};
}

}  // namespace

Timed time_once(subjects::Worker& worker, const TimeRequest& request) {
  return subjects::unpacked<Timed>(worker.ask(subjects::packed(request), "the benchmark"));
}

void time_cell(Cell& cell, const std::vector<Contender>& contenders, unsigned rounds) {
  cell.best.assign(contenders.size(), {.seconds = HUGE_VAL, .result = 0});
  // The first round finds how many calls fill a turn, and does not count.
  std::vector<std::int64_t> repeats(contenders.size(), 1);
  for (unsigned round = 0; round <= rounds; ++round) {
    for (std::size_t k = 0; k < contenders.size(); ++k) {
      TimeRequest request = cell.request;
      request.activity = contenders[k].activity;
      request.repeats = repeats[k];
      const Timed timed = time_once(*contenders[k].worker, request);
      if (round == 0) {
        repeats[k] = 1 + static_cast<std::int64_t>(kSecondsPerTurn / std::max(timed.seconds, 1e-8));
      } else if (timed.seconds < cell.best[k].seconds) {
        cell.best[k] = timed;
      }
    }
  }
}

reports::Table time_table(const std::vector<Cell>& cells, const std::vector<Contender>& contenders,
                          const std::string& kind_heading, bool every_cell) {
  const bool has_band = std::any_of(cells.begin(), cells.end(), [](const Cell& cell) {
    return cell.request.routine.storage == oracle::Storage::band;
  });
  reports::Table table{{{kind_heading, every_cell ? "UPLO TRANS NORMIN" : "", has_band ? "n/kd" : "n"}}, 2};
  for (const Contender& contender : contenders) table.rows[0].push_back(contender.name);
  for (auto first = cells.begin(); first != cells.end();) {
    const auto in_row = [&](const Cell& cell) {
      return every_cell ? &cell == &*first : cell.kind == first->kind && size_of(cell) == size_of(*first);
    };
    const std::vector<Cell> row(first, std::find_if_not(first, cells.end(), in_row));
    table.rows.push_back({first->kind, every_cell ? first->options : "", size_of(*first)});
    for (std::size_t k = 0; k < contenders.size(); ++k) {
      table.rows.back().push_back(as_microseconds(geometric_mean(
          row, [](const Cell&) { return true; }, [&](const Cell& cell) { return cell.best[k].seconds; })));
    }
    first += std::ssize(row);
  }
  return table;
}

reports::Table ratio_table(const std::vector<Cell>& cells, const std::vector<Contender>& contenders) {
  reports::Table table = ratio_heading(fmt::format("time / {}'s", contenders[0].name));
  for (std::size_t k = 1; k < contenders.size(); ++k)
    table.rows.push_back(ratio_row(
        contenders[k].name, cells, [](const Cell&) { return true; }, k));
  return table;
}

reports::Table kind_table(const std::vector<Cell>& cells, const std::vector<Contender>& contenders) {
  reports::Table table = ratio_heading(fmt::format("{} / {}", contenders[1].name, contenders[0].name));
  for (const Cell& cell : cells) {
    const auto names_kind = [&](const std::vector<std::string>& row) { return row[0] == cell.kind; };
    if (std::any_of(table.rows.begin(), table.rows.end(), names_kind)) continue;
    table.rows.push_back(ratio_row(
        cell.kind, cells, [&](const Cell& other) { return other.kind == cell.kind; }, 1));
  }
  return table;
}

}  // namespace trisafe::bench
