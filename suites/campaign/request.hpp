// What an audit or a gate is asked to do, as plain values.
#pragma once

#include <filesystem>

#include "suites/common/choices.hpp"

namespace trisafe::suites {

/// What to do if the folder holds a run already.
enum class Reuse { refuse, resume, overwrite };

/// Where a run's files go, and how much is written and printed.
struct Output {
  std::filesystem::path folder = {};  ///< Empty for a new one under trisafe-runs.
  Reuse reuse = Reuse::refuse;
  bool csv = false;  ///< Every case is measured for it.
  bool verbose = false;
  bool shrinks = true;  ///< The examples that are shown.
};

/// What is left out here comes from the run that is resumed, or else from the baseline, or else has a
/// default.
struct CampaignRequest {
  results::Command command = results::Command::gate;
  SubjectRequest subjects = {};
  CaseRequest cases = {};
  bool no_corpus = false;
  bool large = false;     ///< The corpus's very large cases run too.
  bool everyday = false;  ///< The routines that are left out get the everyday matrices.
  std::optional<oracle::Contract> contract = {};
  std::optional<std::uint64_t> patience = {};

  std::string against = {};             ///< An old build, written like a subject, or empty.
  std::filesystem::path baseline = {};  ///< A file, or a folder of them.
  bool update_baseline = false;
  bool allow_fixed = false;
  bool fail_fast = false;

  Output output = {};
  std::string shard = {};  ///< As parse_shard() takes it, or empty for the whole run.
  unsigned jobs = 1;
  std::string command_line = {};  ///< For the record.
};

}  // namespace trisafe::suites
