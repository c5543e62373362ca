// Settles what an audit or a gate will run.
#pragma once

#include "results/baseline.hpp"
#include "suites/campaign/plan.hpp"
#include "suites/campaign/request.hpp"

namespace trisafe::suites {

/// Generated cases of each routine by default, besides those of the families that are fixed lists.
inline constexpr std::uint64_t kAuditCases = 100'000;
inline constexpr std::uint64_t kGateCases = 42'000;
/// A selection from before revision 4 is measured against the share of its own time.
inline constexpr std::uint64_t kEarlierGateCases = 50'000;
/// No verdict needs a measurement, so a gate takes them of some failures and of one case in this many.
inline constexpr std::uint64_t kGateSample = 101;
/// A comparison of two builds also speaks of their quality, and so measures more.
inline constexpr std::uint64_t kAgainstSample = 11;

/// The request's own, or else those of the run that is resumed. An old build comes last.
SubjectRequest subjects_to_open(const CampaignRequest& request, const results::Campaign* resumed);

/// Opens the subjects, and settles all else. What the request leaves out comes from `resumed`, or else from
/// `baseline`. Either also pins the revision and the corpus, unless the baseline is being updated.
Plan make_plan(const CampaignRequest& request, const results::Baseline* baseline = nullptr,
               const results::Campaign* resumed = nullptr);

}  // namespace trisafe::suites
