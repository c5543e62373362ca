// From counts to a verdict: for each subject in plain words, and for the run as an exit status.
#pragma once

#include "results/outcome.hpp"
#include "results/summary.hpp"

namespace trisafe::results {

struct Conclusion {
  /// Against the gate's contract and old side; in an audit, against the subject's own promise, or else the
  /// documented contract.
  Score score;
  std::string sentence;
  std::vector<std::string> doubts;  ///< What was not run or not decided.

  [[nodiscard]] Outcome outcome() const { return score.outcome(); }
};

/// An old build gets none.
Conclusion conclude(const Summary& summary, std::size_t subject);

/// A gate and a watch answer for every subject. An audit answers for our own solvers, since a vendor's
/// breach is its result.
Outcome conclude(const Summary& summary);

}  // namespace trisafe::results
