// What would help against a fault. Nothing is advised that would not take the faulty calls, or mend them.
#pragma once

#include "reports/faults.hpp"
#include "suites/watch/run.hpp"

namespace trisafe::watch {

struct Remedy {
  std::string text;  ///< Whole lines.
  bool blames_blas = false;
};

/// It makes the fault's examples again: with our solver, and with another BLAS.
Remedy find_remedy(const reports::Fault& fault, const Run& run, const Libraries& libraries,
                   const Directory& directory);

}  // namespace trisafe::watch
