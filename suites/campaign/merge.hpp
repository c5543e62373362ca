// Merges shards, or redraws one run. It needs the stored folders and none of the subjects.
#pragma once

#include "suites/campaign/run.hpp"

namespace trisafe::suites {

/// Each of `paths` is a run's folder, or a folder of such.
Finished merge_runs(const std::vector<std::string>& paths, const Output& output);

}  // namespace trisafe::suites
