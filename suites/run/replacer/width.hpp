// Finds out how wide a binding's integers are, at its first call. By then its library is initialised, and one
// that forwards, such as libmkl_rt, has been told where to.
#pragma once

#include "suites/linking/words.hpp"
#include "suites/run/replacer/routines.hpp"

namespace trisafe::run {

/// Sets its entry, or else leaves it alone and says why. `words` are the first call's.
void settle_width(Binding& binding, const linking::Words& words);

}  // namespace trisafe::run
