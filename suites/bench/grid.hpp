// The cells that a benchmark times: of the solves, and of their callers in LAPACK.
#pragma once

#include "generators/families.hpp"
#include "suites/bench/cells.hpp"

namespace trisafe::bench {

/// What narrows or widens the default grid.
struct Grid {
  /// The grid's orders in this range, or else its lower end.
  std::optional<generators::SizeRange> sizes = {};
  /// A name may have hyphens for its spaces, or be the start of several.
  std::vector<std::string> systems = {};
  bool extended = false;  ///< Adds the system in which a product overflows a double.
  std::optional<unsigned> bandwidth = {};
  std::optional<unsigned> columns = {};
};

std::vector<Cell> solve_grid(const Grid& grid, oracle::Routine routine);

std::vector<Cell> caller_grid(const Grid& grid, const std::vector<oracle::Routine>& routines);

}  // namespace trisafe::bench
