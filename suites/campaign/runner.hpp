// Shares a campaign's batches between jobs, and folds them in order as they are made.
#pragma once

#include "results/fold.hpp"
#include "suites/campaign/plan.hpp"
#include "suites/campaign/run_folder.hpp"

namespace trisafe::suites {

/// Runs and stores each batch of the folder's shard, unless the folder has it whole already.
void run_batches(const Plan& plan, const RunFolder& folder, unsigned jobs, results::Fold& fold);

}  // namespace trisafe::suites
