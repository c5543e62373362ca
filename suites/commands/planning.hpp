// Settles what an audit or a gate will run.
#pragma once

#include "suites/commands/options.hpp"
#include "suites/runs/runner.hpp"

namespace trisafe::suites {

inline constexpr std::uint64_t kAuditCases = 100'000;
inline constexpr std::uint64_t kGateCases = 50'000;

/// An option that was not given takes its value from `baseline`, if there is one.
Plan make_plan(const Options& options, campaigns::Command command, const campaigns::Baseline* baseline);

}  // namespace trisafe::suites
