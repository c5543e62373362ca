// Runs a campaign's cases: generator, subject, oracle, record.
#pragma once

#include "generators/families.hpp"
#include "suites/runs/run_folder.hpp"
#include "suites/subjects/subject.hpp"

namespace trisafe::suites {

/// A campaign, with all that is needed to run it.
struct Plan {
  campaigns::Campaign campaign;
  std::vector<Subject> subjects;
  std::vector<oracle::Problem> corpus;
  generators::ConditionedMatrix conditioned;

  [[nodiscard]] oracle::Problem problem(std::uint64_t number) const;
  [[nodiscard]] double timeout() const { return static_cast<double>(campaign.timeout_ms) / 1000; }
};

/// Runs and stores each batch of the folder's shard that is not there yet.
void run_batches(const Plan& plan, const RunFolder& folder, unsigned jobs);

/// The verdicts on an answer, and its measurements.
campaigns::Result measure(const oracle::Judge& judge, const oracle::Truth& truth,
                          const oracle::Answer& answer);

}  // namespace trisafe::suites
