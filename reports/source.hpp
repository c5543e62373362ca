// What every report is drawn from: a campaign, its summary and its conclusion.
#pragma once

#include "results/conclusion.hpp"

namespace trisafe::reports {

using namespace results;
using oracle::Cause;
using oracle::FindingKind;
using oracle::KnownFault;

}  // namespace trisafe::reports
