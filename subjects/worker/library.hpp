// The subject, once it is loaded into its worker.
#pragma once

#include <array>

#include "subjects/common/protocol.hpp"
#include "subjects/worker/float_mode.hpp"

namespace trisafe::subjects {

struct Library {
  using Addresses = std::array<void*, oracle::kRoutineCount>;  ///< By Routine::index(); null where absent.

  Loaded description;
  int integer_bits = 0;  ///< 0 while the width is being probed.
  Addresses routines{};
  Addresses solvers{};       ///< The BLAS's unprotected solves.
  Addresses second_width{};  ///< The routines' 64-bit twins, where both widths are judged.
  void* sasum = nullptr;
  void* cdotc = nullptr;
  bool has_xerbla = false;  ///< False for our C interface, which reports through its result alone.
  oracle::Revision revision = oracle::kLatestRevision;
  FloatMode mode;

  [[nodiscard]] bool uses_second_width(oracle::Routine routine, const oracle::Calling& calling) const {
    return calling.second_width && second_width[routine.index()] != nullptr;
  }
};

/// A failure is left in description.error.
Library load_library(const LoadRequest& request);

}  // namespace trisafe::subjects
