// Makes any family's system a call of xLATRS3.
#pragma once

#include "generators/families.hpp"
#include "generators/random.hpp"

namespace trisafe::generators {

/// The family's b goes among other columns, in counts around the usual block sizes, and those are chosen to
/// spoil it. Some small systems are spread out over several blocks of rows.
oracle::Problem with_right_sides(const Recipe& recipe);

/// Makes b one of `count` columns. The others need no scaling, or more than b does, or are not finite.
void put_among_columns(oracle::Problem& problem, std::size_t count, Random& random);

}  // namespace trisafe::generators
