// Finds the fewest calls, made in the plainest way, that bring a fault about in a new process.
#pragma once

#include <functional>

#include "subjects/host/worker.hpp"

namespace trisafe::suites {

/// The one among an answer and its others that has the fault in question, or null.
using FaultTest = std::function<const oracle::Answer*(const oracle::Problem&, const oracle::Answer&)>;
/// Up to this many of the problems that the worker had been given before, oldest first.
using History = std::function<std::vector<oracle::Problem>(std::size_t)>;

struct Script {
  oracle::Problem problem;
  oracle::Circumstances circumstances;
};

/// Tries the script's own circumstances, then every way of calling, then those after `history`, which may be
/// empty. Gives nothing if the fault does not come back.
std::optional<Script> pin(subjects::Worker& worker, const Script& start, const History& history,
                          const FaultTest& test);

/// Sees a smaller script that has the fault, with its answer, and says whether to go on from it.
using TakeSmaller = std::function<bool(const Script&, const oracle::Answer&)>;

/// A smaller problem with the same fault. Crashes, hangs and large problems get fewer tries.
Script shrink(subjects::Worker& worker, const Script& pinned, const FaultTest& test, const TakeSmaller& take);

}  // namespace trisafe::suites
