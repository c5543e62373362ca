#include "cli/solve/matrices/matrix_builder.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "io/error.hpp"
#include "io/text.hpp"
#include "oracle/case.hpp"

namespace trisafe::matrices {

std::string place_in_file(std::size_t row, std::size_t column, std::size_t line) {
  const std::string entry = fmt::format("entry ({},{})", row + 1, column + 1);
  return line == 0 ? entry : fmt::format("line {}: {}", line, entry);
}

oracle::Complex to_single(oracle::Complex value) {
  // GCC 12.2 vectorises two conversions to float and back, and then drops both. It cannot drop a volatile.
  const volatile auto real = static_cast<float>(value.real());
  const volatile auto imaginary = static_cast<float>(value.imag());
  return {real, imaginary};
}

bool fits_in_double(std::uint64_t magnitude) {
  return std::countl_zero(magnitude) + std::countr_zero(magnitude) >= 64 - oracle::kDouble.digits;
}

void check_matrix_size(std::uint64_t rows, std::uint64_t columns, std::uint64_t values) {
  // A single column may be a packed triangle.
  const std::uint64_t longest = columns == 1 ? kMostValues : oracle::kLargestOrder;
  if (rows > longest || columns > oracle::kLargestOrder || values > kMostValues) {
    throw Error("{} by {} is too large; the limits are order {} and {} stored values", rows, columns,
                io::grouped(oracle::kLargestOrder), io::grouped(kMostValues));
  }
}

MatrixBuilder::MatrixBuilder(std::uint64_t rows, std::uint64_t columns, std::uint64_t values,
                             ValueType type) {
  check_matrix_size(rows, columns, values);
  matrix_.rows = rows;
  matrix_.columns = columns;
  matrix_.type = type;
}

void MatrixBuilder::resize(std::uint64_t rows, std::uint64_t columns) {
  check_matrix_size(rows, columns, rows * columns);
  matrix_.rows = rows;
  matrix_.columns = columns;
}

void MatrixBuilder::add(std::uint64_t row, std::uint64_t column, oracle::Complex value, std::size_t line) {
  if (row >= matrix_.rows || column >= matrix_.columns)
    throw Error("{} lies outside the {} by {} matrix", place_in_file(row, column, 0), matrix_.rows,
                matrix_.columns);
  if (oracle::is_blank(value)) return;
  values_.push_back({{static_cast<std::uint32_t>(row), static_cast<std::uint32_t>(column), value},
                     static_cast<std::uint32_t>(line)});
}

void MatrixBuilder::note_underflow(std::size_t row, std::size_t column, std::size_t line) {
  if (underflowed_++ == 0) first_underflow_ = place_in_file(row, column, line);
}

void MatrixBuilder::sort_values() {
  const auto before = [](const Located& a, const Located& b) {
    return std::pair(a.entry.column, a.entry.row) < std::pair(b.entry.column, b.entry.row);
  };
  if (std::is_sorted(values_.begin(), values_.end(), before)) return;
  // A counting sort by column, which is all that a file in row order needs.
  std::vector<std::size_t> starts(matrix_.columns + 1);
  for (const Located& value : values_) ++starts[value.entry.column + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Located> sorted(values_.size());
  for (const Located& value : values_) sorted[starts[value.entry.column]++] = value;
  values_ = std::move(sorted);
  if (!std::is_sorted(values_.begin(), values_.end(), before))
    std::stable_sort(values_.begin(), values_.end(), before);
}

Matrix MatrixBuilder::finish() {
  sort_values();
  matrix_.entries.reserve(values_.size());
  matrix_.lines.reserve(values_.size());
  for (std::size_t k = 0; k < values_.size();) {
    auto [sum, line] = values_[k];
    for (++k; k < values_.size() && values_[k].entry.row == sum.row && values_[k].entry.column == sum.column;
         ++k) {
      const bool were_finite = oracle::is_finite(sum.value) && oracle::is_finite(values_[k].entry.value);
      sum.value += values_[k].entry.value;
      line = values_[k].line;
      if (were_finite && !oracle::is_finite(sum.value))
        throw Error("{} overflows when its duplicates are summed", place_in_file(sum.row, sum.column, line));
    }
    if (oracle::is_blank(sum.value)) continue;
    matrix_.entries.push_back(sum);
    matrix_.lines.push_back(line);
  }
  if (underflowed_ > 0) {
    matrix_.warnings.push_back(fmt::format("{} underflows to zero in double precision ({} in all)",
                                           first_underflow_, io::grouped(underflowed_)));
  }
  if (long_integers_ > 0) {
    matrix_.warnings.push_back(
        fmt::format("integers of more than 53 bits were rounded to double precision ({} in all)",
                    io::grouped(long_integers_)));
  }
  return std::move(matrix_);
}

}  // namespace trisafe::matrices
