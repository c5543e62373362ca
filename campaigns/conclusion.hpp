// From counts to a verdict: for each subject in plain words, and for the run as an exit status.
#pragma once

#include "campaigns/summary.hpp"

namespace trisafe::campaigns {

/// The values are the program's exit statuses.
enum class Outcome { pass = 0, fail = 1, inconclusive = 2 };

std::string_view name(Outcome outcome);

/// A fault outweighs a doubt, and a doubt a pass.
Outcome worse(Outcome a, Outcome b);

struct Conclusion {
  /// Against the gate's contract and baseline; in an audit, against the subject's own promise, or else the
  /// documented contract.
  Outcome outcome = Outcome::pass;
  std::string sentence;
  std::vector<std::string> doubts;  ///< What was not run or not decided.
};

Conclusion conclude(const Summary& summary, std::size_t subject);

/// A gate answers for every subject. An audit answers for our own solvers, since a vendor's breach is its
/// result.
Outcome conclude(const Summary& summary);

}  // namespace trisafe::campaigns
