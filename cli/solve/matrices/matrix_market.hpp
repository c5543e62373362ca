// NIST's Matrix Market exchange format.
#pragma once

#include "cli/solve/matrices/matrix.hpp"
#include "cli/solve/matrices/stream.hpp"

namespace trisafe::matrices {

/// Whether decoded text that starts with `head` has the banner, after nothing but comments.
bool is_matrix_market(std::string_view head);

/// Takes decoded text. Throws an Error that gives the line and the cause.
Matrix read_matrix_market(Stream text);

}  // namespace trisafe::matrices
