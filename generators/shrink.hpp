// Cuts a failing problem down to one that a person can read.
#pragma once

#include <functional>

#include "oracle/problem.hpp"

namespace trisafe::generators {

/// Whether a candidate still shows the fault.
using StillFails = std::function<bool(const oracle::Problem&)>;

/// Takes every step toward a smaller order, more zeros, plain options and powers of two near 1 that keeps the
/// fault, until none is left or `most_tries` candidates have been tried.
oracle::Problem shrink(oracle::Problem problem, const StillFails& still_fails, std::size_t most_tries);

/// Orders problems by how hard they are to read.
std::pair<std::size_t, std::size_t> complexity(const oracle::Problem& problem);

}  // namespace trisafe::generators
