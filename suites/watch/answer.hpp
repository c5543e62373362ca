// The one sentence that says whether the program is affected.
#pragma once

#include "results/summary.hpp"
#include "suites/watch/blind_spots.hpp"
#include "suites/watch/run.hpp"

namespace trisafe::watch {

/// For a run with a breach: the routines that the program itself called, and what was wrong.
std::string say_affected(const Run& run, const results::Summary& summary, const Libraries& libraries,
                         const Directory& directory, bool blames_blas);

/// For a run with neither a breach nor a pass. `doubts` are those that the summary's counts do not show.
std::string say_cannot_tell(const results::Summary& summary, const std::vector<Doubt>& doubts);

std::string say_not_affected(const Run& run);

}  // namespace trisafe::watch
