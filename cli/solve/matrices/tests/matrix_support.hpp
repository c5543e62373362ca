// Helpers for the tests of the matrix readers.
#pragma once

#include "cli/solve/matrices/matrix_file.hpp"
#include "oracle/tests/support.hpp"

namespace trisafe::test {

using Dense = std::vector<Complex>;
/// A file's contents, and a part of the error that it must give.
using Flaws = std::vector<std::pair<std::string, std::string>>;

/// By rows.
inline Dense dense(const matrices::Matrix& matrix) {
  Dense values(matrix.rows * matrix.columns);
  for (const oracle::Entry& entry : matrix.entries)
    values[entry.row * matrix.columns + entry.column] = entry.value;
  return values;
}

inline matrices::Matrix read_bytes(const std::string& bytes, std::string_view choice = "",
                                   const matrices::TableHints& hints = {}) {
  return read_matrix({"file", std::make_shared<const std::string>(bytes)}, choice, hints);
}

inline matrices::Matrix read_seed(const std::string& name, std::string_view choice) {
  return read_matrix(matrices::MatrixArgument(SEEDS_FOLDER "/" + name).load(), choice, {});
}

}  // namespace trisafe::test
