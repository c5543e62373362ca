// Changes to a problem that the search and the shrinker share.
#pragma once

#include <span>

#include "oracle/problem.hpp"

namespace trisafe::generators {

/// The system in the given unknowns alone, which must be in rising order.
oracle::Problem restricted(const oracle::Problem& problem, std::span<const std::size_t> unknowns);

/// The same M, held as the other triangle under the other TRANS.
oracle::Problem transposed(const oracle::Problem& problem);

/// Sets the order. The leading dimensions keep their distance from the least legal ones.
void set_order(oracle::Problem& problem, std::size_t n);

/// After a change to A, replaces a given CNORM that is no longer legal.
void keep_norms_legal(oracle::Problem& problem);

}  // namespace trisafe::generators
