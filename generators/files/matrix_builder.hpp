// What both matrix readers do with the values that they have parsed.
#pragma once

#include "generators/files/matrix_file.hpp"

namespace trisafe::generators {

class MatrixBuilder {
 public:
  /// Refuses a size beyond the limits before anything is allocated. `values` is how many the file will give.
  MatrixBuilder(std::uint64_t rows, std::uint64_t columns, std::uint64_t values, oracle::Routine routine);

  /// `line` is 0 in a binary file. Values for one place are summed.
  void add(std::size_t row, std::size_t column, oracle::Complex value, std::size_t line);
  /// For a value that was too small even for a double.
  void note_underflow(std::size_t row, std::size_t column, std::size_t line);
  MatrixFile finish();

 private:
  struct Located {
    oracle::Entry entry;
    std::size_t line;
  };

  oracle::Complex rounded(const Located& located);

  oracle::Routine routine_;
  MatrixFile file_;
  std::vector<Located> values_;
};

}  // namespace trisafe::generators
