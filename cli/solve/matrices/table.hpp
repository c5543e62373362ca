// Rows of numbers as text: numpy.savetxt, MATLAB's and Octave's ASCII, and CSV as spreadsheets save it.
#pragma once

#include "cli/solve/matrices/stream.hpp"
#include "cli/solve/matrices/table_dialect.hpp"

namespace trisafe::matrices {

/// Takes decoded text. Whatever it skips or assumes is in the matrix's notes.
Matrix read_table(Stream text, const TableHints& hints);

}  // namespace trisafe::matrices
