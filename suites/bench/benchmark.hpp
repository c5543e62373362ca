// Times subjects side by side.
#pragma once

#include "suites/bench/grid.hpp"
#include "suites/common/choices.hpp"

namespace trisafe::bench {

struct Benchmark {
  /// The rest are compared with the first. With none: ours, OpenBLAS and netlib, or OpenBLAS alone for the
  /// callers.
  suites::SubjectRequest subjects;
  suites::RoutineChoice routines;
  Grid grid;
  bool callers;     ///< Times LAPACK's callers, with the library's solves and with ours.
  bool every_cell;  ///< Prints the cells instead of their means.
  unsigned rounds;
  std::function<void(std::string_view)> print;  ///< Gets each table as soon as it is measured.
};

/// It binds this process to one core.
void run_benchmark(const Benchmark& benchmark);

}  // namespace trisafe::bench
