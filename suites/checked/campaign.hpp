// Cases of the gate's families, at orders of every size.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace trisafe::checked {

struct Campaign {
  std::uint64_t seed = 1;
  /// If not zero, the campaign takes this much processor time, and gives over a third of it to orders above
  /// 400.
  double seconds = 0;
  std::uint64_t cases = 10000;  ///< Otherwise it runs these, whatever the time.
  std::vector<std::string> targets;
  bool narrow_windows = true;  ///< Whether each case is also solved in those, after the real ones.
};

/// Prints what was run.
void run_campaign(const Campaign& campaign);

}  // namespace trisafe::checked
