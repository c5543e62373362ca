// The values of a variable that matio has read.
#pragma once

#include "cli/solve/matrices/matio_library.hpp"
#include "cli/solve/matrices/matrix.hpp"

namespace trisafe::matrices {

bool is_numeric(const matvar_t& variable);

/// Checks the size that `variable` declares, then has matio read its data from `file`.
Matrix read_mat_variable(mat_t* file, matvar_t& variable);

/// Throws an Error if `succeeded` is false or matio has logged one.
void check_matio(bool succeeded);

}  // namespace trisafe::matrices
