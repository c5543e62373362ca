// Settles what an audit or a gate will run.
#pragma once

#include "campaigns/baseline.hpp"
#include "suites/commands/options.hpp"
#include "suites/runs/plan.hpp"

namespace trisafe::suites {

inline constexpr std::uint64_t kAuditCases = 100'000;
inline constexpr std::uint64_t kGateCases = 50'000;
/// No verdict needs a measurement, so a gate takes them of its failures and of one case in this many.
inline constexpr std::uint64_t kGateSample = 101;

/// An option that was not given takes its value from `baseline`, if there is one.
Plan make_plan(const Options& options, campaigns::Command command, const campaigns::Baseline* baseline);

}  // namespace trisafe::suites
