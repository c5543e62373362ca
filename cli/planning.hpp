// Settles what an audit or a gate will run.
#pragma once

#include "cli/options.hpp"
#include "results/baseline.hpp"
#include "suites/campaign/plan.hpp"

namespace trisafe::cli {

/// Generated cases of each routine by default, besides those of the families that are fixed lists.
inline constexpr std::uint64_t kAuditCases = 100'000;
inline constexpr std::uint64_t kGateCases = 50'000;
/// No verdict needs a measurement, so a gate takes them of its failures and of one case in this many.
inline constexpr std::uint64_t kGateSample = 101;

/// An option that was not given takes its value from `resumed`, or else from `baseline`. Either also pins the
/// revision and the corpus, unless the baseline is being updated. Both may be null.
suites::Plan make_plan(const Options& options, results::Command command, const results::Baseline* baseline,
                       const results::Campaign* resumed);

}  // namespace trisafe::cli
