// The one kind of input that is not finite and yet has a finite solution.
#pragma once

#include "oracle/system.hpp"

namespace trisafe::oracle {

/// The rows whose pivot is infinite, if nothing else in M or b is infinite or NaN. Otherwise none.
std::vector<std::size_t> lone_infinite_pivots(const System& system, std::span<const Complex> b);

}  // namespace trisafe::oracle
