// The programs that this process starts. One that the recorder will not get into can tell nobody, so it is
// noted beforehand, with the reason.
#pragma once

#include "suites/linking/symbols.hpp"

namespace trisafe::watch {

/// For each object that is mapped. It steps in front of the C library's ways to start a program.
void follow_starts(const link_map& object, const Symbols& symbols);

}  // namespace trisafe::watch
