// Finds out how wide a binding's integers are, at its first call. By then its library is initialised, and one
// that forwards, such as libmkl_rt, has been told where to.
#pragma once

#include "suites/run/replacer/routines.hpp"

namespace trisafe::run {

/// Calls the displaced routine with the words as they are. f2c's subroutines return a value, so that is
/// passed back.
void* call_displaced(const Binding& binding, const Words& words);

/// Sets its entry, or else leaves it alone and says why. `words` are the first call's.
void settle_width(Binding& binding, const Words& words);

}  // namespace trisafe::run
