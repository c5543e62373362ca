// The files that `solve` writes. Whatever can be refused is refused before the work.
#pragma once

#include "cli/options.hpp"
#include "cli/solve/solutions.hpp"

namespace trisafe::cli {

/// Checks the names of --output and --save-case, before any input is read. If one is standard output, all
/// else goes to standard error.
void check_output_names(const Options& options);

/// Throws an Error if the case file might be too large to be read again.
void check_case_size(const Options& options, const oracle::Problem& problem, std::size_t columns,
                     std::size_t subjects);

// Both say what they wrote.
void write_x(const Options& options, const Solutions& solutions);
void save_case(const Options& options, const oracle::Problem& problem, const Solutions& solutions);

}  // namespace trisafe::cli
