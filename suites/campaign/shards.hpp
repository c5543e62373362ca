// Which part of a campaign this process runs, as the user or a cluster says.
#pragma once

#include "suites/campaign/run_folder.hpp"

namespace trisafe::suites {

/// "I/N", or "auto" for the rank that mpirun or Slurm has set. Slurm tells a task that is submitted again
/// nothing of its first array, so that is read from the shards in `campaign_folder`, if there are any.
results::Shard parse_shard(const std::string& text, const std::filesystem::path& campaign_folder = {});

/// Where a rank writes under --out with --shard auto, since every rank gets the same command line.
std::string rank_folder(results::Shard shard);

/// This process's task in a Slurm job array, to be kept among its host's facts; empty outside one.
HostFacts array_facts();

}  // namespace trisafe::suites
