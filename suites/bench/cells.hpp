// The program's side of the benchmark: contenders take turns on each cell, and each keeps its best time.
#pragma once

#include <string>
#include <vector>

#include "reports/table.hpp"
#include "subjects/host/worker.hpp"
#include "suites/bench/request.hpp"

namespace trisafe::bench {

/// One column of the tables. The first is the one that the others are compared with.
struct Contender {
  std::string name;
  subjects::Worker* worker;
  Activity activity;
};

struct Cell {
  TimeRequest request;
  std::string kind;           ///< The system's name, or the caller's.
  std::string options;        ///< Such as "UTN"; empty for a caller.
  std::vector<Timed> best{};  ///< For each contender.
};

Timed time_once(subjects::Worker& worker, const TimeRequest& request);

void time_cell(Cell& cell, const std::vector<Contender>& contenders, unsigned rounds);

/// Microseconds. With `every_cell` one row for each cell; else geometric means over the options.
reports::Table time_table(const std::vector<Cell>& cells, const std::vector<Contender>& contenders,
                          const std::string& kind_heading, bool every_cell);

/// Each contender's time over the first's, for all cells.
reports::Table ratio_table(const std::vector<Cell>& cells, const std::vector<Contender>& contenders);

/// The second contender's time over the first's, for each kind of cell.
reports::Table kind_table(const std::vector<Cell>& cells, const std::vector<Contender>& contenders);

}  // namespace trisafe::bench
