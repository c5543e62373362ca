// Gives each finding of a run its case, and shrinks those that the reports show.
#pragma once

#include "reports/report.hpp"
#include "suites/campaign/plan.hpp"

namespace trisafe::suites {

/// Against an old build, an example stays worse in the same way while it shrinks. A baseline cannot be asked,
/// so where a case could shrink into a listed fault, its finding keeps it as it was found.
void gather_evidence(const Plan& plan, std::vector<reports::Evidence>& findings, bool shrinks, unsigned jobs);

}  // namespace trisafe::suites
