// Brings any regular system to the edge of overflow, which is the only place where a wrong guard shows.
#pragma once

#include "generators/random.hpp"
#include "oracle/problem.hpp"

namespace trisafe::generators {

/// What comes to lie at the largest number.
enum class Peak : std::uint8_t {
  solution,   ///< The largest entry of x.
  product,    ///< One entry of M times one of x.
  sum,        ///< The like terms of one row together, though none of them alone.
  numerator,  ///< The largest that a pivot divides, or the largest entry of x if that is larger.
};

struct Edge {
  Peak peak = Peak::solution;
  bool is_above = true;  ///< By a factor of 2 at most, and often by a few units in the last place.
  /// A system whose x passes the edge early may be cut off there, but not to less than this order.
  std::size_t least_order = 1;
};

/// Two in three are above.
Edge draw_edge(Random& random, std::size_t least_order);

/// For finite, regular input with b not zero. It changes the size of b, and the matrix only where b cannot do
/// it alone. A given CNORM is the caller's to bring up to date.
oracle::Problem at_edge(oracle::Problem problem, Edge edge, Random& random);

}  // namespace trisafe::generators
