// A call in the arguments of xLATRS3.
#pragma once

#include "columns/columns_method.hpp"
#include "interface/lapack_call.hpp"

namespace trisafe::detail {

struct RightSides {
  std::int64_t count;
  void* entries;
  std::int64_t leading_dimension;
};

inline int illegal_position(const Shape& shape, const RightSides& x) {
  const int of_matrix = illegal_position(shape);
  if (of_matrix != 0 && of_matrix <= 5) return of_matrix;
  if (x.count < 0) return 6;
  if (of_matrix != 0) return 8;
  return x.leading_dimension < std::max<std::int64_t>(shape.n, 1) ? 10 : 0;
}

template <class T>
Columns<T> columns_of(const Shape& shape, const RightSides& x) {
  return {std::span(static_cast<T*>(x.entries), std::size_t{0}), static_cast<std::size_t>(shape.n),
          static_cast<std::size_t>(x.count), static_cast<std::size_t>(x.leading_dimension)};
}

/// For the forms that give a scale. Without memory for a panel, the columns are solved one by one.
template <class T, class Report>
void by_any_method(const System<T>& system, const Columns<T>& x, Real<T>* norms, const Report& report) {
  if (columns_method(system, x, norms, nullptr, Form::scale, report)) return;
  if (norms != nullptr) in_default_arithmetic(compute_column_norms<T>, system, norms);
  for (std::size_t column = 0; column < x.count; ++column)
    report(column, by_either_method<T>(system, part_of(x, column, 1).entries.data(), nullptr, Form::scale));
}

}  // namespace trisafe::detail
