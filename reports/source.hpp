// What every report is drawn from: a campaign, its summary and its conclusion.
#pragma once

#include "campaigns/conclusion.hpp"

namespace trisafe::reports {

using namespace campaigns;
using oracle::Cause;
using oracle::FindingKind;
using oracle::KnownFault;

}  // namespace trisafe::reports
