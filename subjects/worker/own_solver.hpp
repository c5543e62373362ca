// Our own solver as a subject.
#pragma once

#include "subjects/worker/library.hpp"

namespace trisafe::subjects {

/// Its C functions, behind Fortran's arguments with 64-bit integers. Throws an Error for a target that cannot
/// be had.
void load_own_solver(const LoadRequest& request, Library& library);

}  // namespace trisafe::subjects
