// Runs one batch of cases: generate, call, verify.
#pragma once

#include "results/record.hpp"
#include "suites/campaign/plan.hpp"
#include "suites/common/jobs.hpp"

namespace trisafe::suites {

/// It has a worker for each subject, and so belongs to one thread.
class BatchRunner {
 public:
  BatchRunner(const Plan& plan, Progress& progress);

  /// `patience` is what each subject may use up in this batch.
  std::vector<results::Record> run(std::uint64_t batch, std::vector<results::Patience> patience);
  /// The same for any cases.
  std::vector<results::Record> run(std::span<const std::uint64_t> numbers,
                                   std::vector<results::Patience> patience);

 private:
  const Plan& plan_;
  Progress& progress_;
  std::vector<subjects::Worker> workers_;
  std::vector<std::vector<oracle::Answer>> answers_;  ///< By subject. Kept for their memory.
};

}  // namespace trisafe::suites
