// What `solve` prints. Each function gives whole lines.
#pragma once

#include "cli/options.hpp"
#include "cli/solve/solutions.hpp"

namespace trisafe::cli {

/// The call, what was assumed or rounded, and each subject's verdict.
std::string describe_solutions(const matrices::UserSystem& system, const Solutions& solutions);

/// The first entries of x.
std::string describe_x(const Solutions& solutions);

/// The commands that lead from a failure to a bug report; empty if no subject failed.
std::string describe_next_steps(const Options& options, const Solutions& solutions);

}  // namespace trisafe::cli
