// MATLAB's .mat files of versions 4 to 7.3. matio reads them in a child process, where a damaged file can do
// no harm.
#pragma once

#include <span>

#include "cli/solve/matrices/archive.hpp"
#include "cli/solve/matrices/matrix.hpp"

namespace trisafe::matrices {

bool is_mat_file(std::string_view head);

/// The numeric variables, and the numeric fields of structures under names such as "Problem.A".
std::vector<NamedArray> list_mat_file(const Source& source);

struct MatVariable {
  std::string name;
  std::span<const oracle::Complex> values;  ///< Down the columns.
  std::size_t columns;
  ValueType type;
};

/// A file of version 5, which MATLAB, Octave and SciPy all read.
std::string to_mat_file(std::span<const MatVariable> variables);

}  // namespace trisafe::matrices
