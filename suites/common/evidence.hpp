// Turns a failing problem into a case that can be shown and kept.
#pragma once

#include "oracle/case.hpp"
#include "subjects/host/subject.hpp"
#include "suites/common/pinning.hpp"

namespace trisafe::suites {

enum class Shrinking { none, as_far_as_it_goes };

/// A case file's entry for a subject that failed on this routine, with all that a reproducer needs to reach
/// it.
oracle::Failure failure_of(const subjects::Subject& subject, oracle::Routine routine);

/// The case for an answer to the script, as it is.
oracle::Case case_as_seen(const subjects::Subject& subject, const Script& script,
                          const oracle::FindingKind& kind, const oracle::Answer& answer);

/// Gets the smallest case so far, once a second at most.
using KeepInterim = std::function<void(oracle::Case)>;

/// Pins the fault on its calls, shrinks it while it keeps its kind, and puts the subject's answer beside a
/// right one. `is_wanted` may turn down a smaller case that has the fault.
oracle::Case make_case(subjects::Worker& worker, const subjects::Subject& subject, const Script& start,
                       const History& history, const oracle::FindingKind& kind, Shrinking shrinking,
                       const KeepInterim& keep = {}, const TakeSmaller& is_wanted = {});

/// For a fault that did not come back, the subject's last words in the run are all the evidence that there
/// is.
void add_last_words(const std::string& last_words, oracle::Case& example);

}  // namespace trisafe::suites
