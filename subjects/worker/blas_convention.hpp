// How a BLAS returns the results of its functions. Compilers disagree, and a LAPACK that expects another way
// gets garbage.
#pragma once

#include "subjects/common/protocol.hpp"

namespace trisafe::subjects {

/// Calls the BLAS's SASUM and CDOTC, either of which may be null, in a way that is safe under both
/// conventions.
BlasConvention probe_convention(void* sasum, void* cdotc);

}  // namespace trisafe::subjects
