// What every report is drawn from: a campaign, its summary and its conclusion.
#pragma once

#include "campaigns/conclusion.hpp"

namespace trisafe::reports {

using namespace campaigns;

}  // namespace trisafe::reports
