// The search for rare faults: short climbs toward one clause's limit, each from fresh generated cases.
#pragma once

#include <map>
#include <set>

#include "generators/families.hpp"
#include "results/conclusion.hpp"
#include "suites/common/choices.hpp"

namespace trisafe::suites {

struct HuntRequest {
  SubjectRequest subject;
  CaseRequest cases;
  std::optional<oracle::Contract> contract = {};  ///< Without it, the subject's own.
  std::optional<double> seconds = {};
  std::string shard = {};  ///< As parse_shard() takes it, or empty for the whole hunt.
};

struct HuntPlan {
  subjects::Subject subject;
  oracle::Contract contract = oracle::Contract::documented;
  std::vector<oracle::Routine> routines;
  std::vector<const generators::Family*> families;
  std::optional<generators::SizeRange> sizes;
  generators::ConditionedMatrix conditioned;
  std::uint64_t seed = 1;
  std::uint64_t most_cases = UINT64_MAX;  ///< With this budget alone, the result does not depend on `jobs`.
  double most_seconds = HUGE_VAL;
  double timeout = subjects::kDefaultTimeout;
  results::Shard shard;
};

struct HuntFinding {
  std::uint64_t count = 0;
  std::vector<oracle::Problem> simplest;  ///< A few, simplest first.
  std::vector<oracle::Problem>
      context;  ///< What a worker was given up to its first case, in case the fault needs earlier calls.
  std::string last_words;  ///< Of that case.
};

struct HuntResult {
  results::Score score;               ///< Its doubts are the cases that were lost, undecided or not run.
  bool gave_up = false;               ///< The subject crashed or hung too often.
  std::set<oracle::Routine> reached;  ///< Those with a verdict on some case.
  std::map<oracle::FindingKind, HuntFinding> findings;
  /// The highest margin reached on each clause without breaking it.
  std::map<oracle::Clause, double> closest;
};

/// Opens the subject, and gives a default to all that the request leaves out.
HuntPlan plan_hunt(const HuntRequest& request);

/// Gets a finding's case from the thread that made it.
using KeepFinding = std::function<void(const oracle::FindingKind&, const oracle::Case&)>;

/// `keep` gets each job's first case of each finding, as it was found.
HuntResult hunt(const HuntPlan& plan, unsigned jobs, const KeepFinding& keep = {});

/// A case for each finding, in their order: the simplest that its examples shrink to. `keep` gets each when
/// it is ready.
std::vector<oracle::Case> shrink_findings(const HuntPlan& plan, const HuntResult& result, unsigned jobs,
                                          const KeepFinding& keep = {});

}  // namespace trisafe::suites
