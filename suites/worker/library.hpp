// The subject, once it is loaded into its worker.
#pragma once

#include <array>

#include "suites/subjects/protocol.hpp"
#include "suites/worker/float_mode.hpp"

namespace trisafe::suites {

struct Library {
  using Addresses = std::array<void*, oracle::kRoutineCount>;  ///< By Routine::index(); null where absent.

  Loaded description;
  int integer_bits = 0;  ///< 0 while the width is being probed.
  Addresses routines{};
  Addresses solvers{};  ///< The BLAS's unprotected solves.
  FloatMode mode;
};

/// A failure is left in description.error.
Library load_library(const LoadRequest& request);

}  // namespace trisafe::suites
