// Which generated cases a run gets, and how many of each family.
#pragma once

#include "cli/options.hpp"
#include "generators/families.hpp"
#include "results/campaign.hpp"

namespace trisafe::cli {

/// The selection of a baseline or of a stored run, which stands in for options that were left out.
struct EarlierSelection {
  results::Selection selection;
  oracle::Revision revision;
};

/// `usual_cases` is each routine's default count apart from the lists. Where `revision` is later than the
/// earlier selection's, the families that came in between join a run that had all the others.
results::Selection select_cases(const Options& options, oracle::Revision revision, std::uint64_t usual_cases,
                                const std::optional<EarlierSelection>& earlier);

/// Exactly those named, in their order.
std::vector<const generators::Family*> families_of(const results::Selection& selection);

/// Whether it has every family that runs by default at this revision.
bool has_all_families(const results::Selection& selection, oracle::Revision revision);

}  // namespace trisafe::cli
