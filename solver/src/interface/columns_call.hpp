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

template <class T, class Report>
bool by_columns_method(const Shape& shape, const RightSides& x, Real<T>* cnorm, Form form,
                       const Report& report) {
  return columns_method(system_of<T>(shape), columns_of<T>(shape, x),
                        is_letter(shape.normin, 'N') ? cnorm : nullptr, nullptr, form, report);
}

/// For the forms that give a scale. Without memory for a panel, the columns are solved one by one.
template <class T, class Report>
void by_any_method(const Shape& shape, const RightSides& x, Real<T>* cnorm, Form form, const Report& report) {
  if (by_columns_method<T>(shape, x, cnorm, form, report)) return;
  const Columns<T> columns = columns_of<T>(shape, x);
  if (columns.count == 0 && is_letter(shape.normin, 'N'))
    in_default_arithmetic(compute_column_norms<T>, system_of<T>(shape), cnorm);
  for (std::size_t column = 0; column < columns.count; ++column)
    report(column, by_either_method<T>(shape, part_of(columns, column, 1).entries.data(), cnorm, form));
}

}  // namespace trisafe::detail
