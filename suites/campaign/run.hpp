// What `audit` and `gate` share: a run's folder, and carrying its campaign through to the reports.
#pragma once

#include "results/fold.hpp"
#include "results/outcome.hpp"
#include "suites/campaign/plan.hpp"
#include "suites/campaign/run_folder.hpp"

namespace trisafe::suites {

/// Where a run goes, and what is there already.
struct Destination {
  std::filesystem::path path;  ///< Empty for a new folder under trisafe-runs.
  results::Shard shard;
  std::optional<RunFolder> resumed;

  [[nodiscard]] const results::Campaign* resumed_campaign() const {
    return resumed ? &resumed->campaign() : nullptr;
  }
};

Destination find_destination(const CampaignRequest& request);

/// How a command ended.
struct Finished {
  results::Outcome outcome;
  std::string text;  ///< For the terminal.
};

struct FinishedRun {
  results::Summary summary;
  std::string text;  ///< For the terminal.
};

/// Runs what is left of the campaign and writes its reports. `baseline` is that file's text, or empty.
FinishedRun carry_out(const CampaignRequest& request, const Plan& plan, const Destination& destination,
                      const std::string& baseline, const results::Fold::Observer& observer = {});

/// Compares subjects, and answers for our own.
Finished run_audit(const CampaignRequest& request);

}  // namespace trisafe::suites
