// The steps that the search takes from one problem to a neighbour.
#pragma once

#include "generators/families.hpp"
#include "generators/random.hpp"

namespace trisafe::generators {

/// One to three random changes. A legal, finite problem stays so, and its order stays within `sizes`.
oracle::Problem neighbour(oracle::Problem problem, Random& random, SizeRange sizes);

}  // namespace trisafe::generators
