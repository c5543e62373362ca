// What every matrix reader does with the values that it has parsed.
#pragma once

#include "cli/solve/matrices/matrix.hpp"

namespace trisafe::matrices {

/// Refuses a size beyond the limits. `values` is how many the file stores.
void check_matrix_size(std::uint64_t rows, std::uint64_t columns, std::uint64_t values);

class MatrixBuilder {
 public:
  /// Checks the size before anything is allocated.
  MatrixBuilder(std::uint64_t rows, std::uint64_t columns, std::uint64_t values, ValueType type);

  /// For text that does not declare its size.
  void resize(std::uint64_t rows, std::uint64_t columns);
  /// `line` is 0 in a binary file. Values for one place are summed. A place outside the matrix is an Error.
  void add(std::uint64_t row, std::uint64_t column, oracle::Complex value, std::size_t line = 0);
  /// For a value that was too small even for a double.
  void note_underflow(std::size_t row, std::size_t column, std::size_t line);
  /// For integers that had more digits than a double.
  void note_long_integers(std::size_t count) { long_integers_ += count; }
  Matrix finish();

 private:
  struct Located {
    oracle::Entry entry;
    std::uint32_t line;
  };

  void sort_values();

  Matrix matrix_;
  std::vector<Located> values_;
  std::size_t underflowed_ = 0;
  std::string first_underflow_;
  std::size_t long_integers_ = 0;
};

/// Whether a double holds this integer exactly.
bool fits_in_double(std::uint64_t magnitude);

}  // namespace trisafe::matrices
