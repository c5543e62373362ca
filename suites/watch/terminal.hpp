// What `watch` prints when the program has ended.
#pragma once

#include "reports/report.hpp"
#include "suites/watch/remedy.hpp"

namespace trisafe::watch {

struct Findings {
  std::vector<std::pair<reports::Fault, Remedy>> faults;
  std::string notice;      ///< It changes no verdict.
  std::string answer;      ///< The last sentence.
  bool is_sampled = true;  ///< False under --all.
};

/// The report's folder is empty if nothing was stored. `verbose` adds the tables.
std::string to_terminal(const Run& run, const reports::Report& report, const Findings& findings,
                        bool verbose);

}  // namespace trisafe::watch
