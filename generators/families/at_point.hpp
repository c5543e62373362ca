// The case at a point of the argument space, in time and memory that go with its entries and not with n^2.
#pragma once

#include "generators/draft.hpp"
#include "generators/space.hpp"

namespace trisafe::generators::space {

struct Shape {
  std::size_t n = 0;
  std::size_t bandwidth = 0;  ///< For band storage.
  /// Rows have as many entries as the tolerance lets count. Otherwise, beyond n = 256, all but the last have
  /// few.
  bool is_dense = false;
  std::size_t columns = 1;  ///< For xLATRS3.
};

/// Of the point's bandwidth class, at the order `n` or else at one of its order class.
Shape draw_shape(const Point& point, Random& random, std::optional<std::size_t> n = {});

/// The point's order, bandwidth and count of columns are the shape's.
Problem case_at(const Point& point, Shape shape, Draft& draft);

}  // namespace trisafe::generators::space
