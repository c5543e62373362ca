// Which generated cases a run gets, and how many of each family.
#pragma once

#include "suites/common/choices.hpp"

namespace trisafe::suites {

/// For a run that has no baseline and resumes nothing. `usual_share` is each routine's default count of
/// cases, apart from the fixed lists.
results::Selection select_afresh(const CaseRequest& request, std::uint64_t usual_share);

/// The selection of a baseline or of a stored run, and the revision that it was made under.
struct EarlierSelection {
  results::Selection selection;
  oracle::Revision revision;
};

/// The earlier selection, changed only as far as the request asks. Where `revision` is later than its own,
/// the families that came in between join a run that had all the others.
results::Selection select_again(const CaseRequest& request, std::uint64_t usual_share,
                                const EarlierSelection& earlier, oracle::Revision revision);

/// Exactly those named, in their order.
std::vector<const generators::Family*> families_of(const results::Selection& selection);

/// Whether it has every family that runs by default at this revision.
bool has_all_families(const results::Selection& selection, oracle::Revision revision);

}  // namespace trisafe::suites
