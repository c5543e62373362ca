// Passes or fails a library against its baseline, or records that baseline.
#pragma once

#include "suites/campaign/run.hpp"

namespace trisafe::suites {

Finished run_gate(const CampaignRequest& request);

}  // namespace trisafe::suites
