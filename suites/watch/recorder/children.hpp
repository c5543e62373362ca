// A program that the recorder will not get into is noted beforehand, with the reason.
#pragma once

#include "suites/linking/starts.hpp"

namespace trisafe::watch {

/// A StartHook. It adds no setting.
const char* note_start(const linking::Start& start);

}  // namespace trisafe::watch
