// Decides whether stored records may be trusted. Hashes miss what a program imports, and whatever else steers
// a subject, so a sample of the cases is run again and must give the same results.
#pragma once

#include "suites/campaign/plan.hpp"
#include "suites/campaign/run_folder.hpp"

namespace trisafe::suites {

// Each throws an Error if a subject is seen to have changed. Otherwise it returns sentences on the subjects
// for which a change cannot be ruled out.

/// Before a resume keeps the folder's records. `stored` is the campaign as it was found there.
std::vector<std::string> recheck_records(const Plan& plan, const results::Campaign& stored,
                                         const RunFolder& folder);

/// Before a merge, by the samples that the shards stored.
std::vector<std::string> compare_shards(const std::vector<RunFolder>& shards);

/// Runs and stores the cases that all shards of a campaign have in common. A shard that is resumed must give
/// the sample that it has.
void take_shards_sample(const Plan& plan, const RunFolder& folder);

}  // namespace trisafe::suites
