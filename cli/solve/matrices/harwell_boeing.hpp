// The Harwell-Boeing format and its successor, Rutherford-Boeing: compressed columns after a header.
#pragma once

#include "cli/solve/matrices/matrix.hpp"
#include "cli/solve/matrices/stream.hpp"

namespace trisafe::matrices {

/// Whether one of the first lines lists Fortran formats. That includes the files of right-hand sides,
/// orderings and the like.
bool is_harwell_boeing(std::string_view head);

/// Reads an assembled matrix, or with `right_sides` the full ones that follow it. All else is an Error.
Matrix read_harwell_boeing(Stream text, bool right_sides);

}  // namespace trisafe::matrices
