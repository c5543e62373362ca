// Facts about this machine and this start of the program, and a cluster's idea of which shard it is.
#pragma once

#include "suites/runs/run_folder.hpp"

namespace trisafe::suites {

std::string cpu_name();

/// The Highway target that our solver picks here.
std::string vector_target();

HostFacts host_facts(const std::string& command_line, unsigned jobs);

/// A new folder under trisafe-runs/, named after the command and the time.
std::filesystem::path fresh_folder(std::string_view command);

/// Where a rank writes under --out with --shard auto, since every rank gets the same command line.
std::string rank_folder(campaigns::Shard shard);

/// "I/N", or "auto" for the rank that mpirun or Slurm has set.
campaigns::Shard parse_shard(const std::string& text);

}  // namespace trisafe::suites
