// What `watch` prints when the program has ended.
#pragma once

#include "reports/report.hpp"
#include "watch/run.hpp"

namespace trisafe::watch {

/// The report's folder is empty if nothing was stored. `notices` change no verdict.
std::string to_terminal(const Run& run, const reports::Report& report, const Libraries& libraries,
                        const std::vector<std::string>& notices);

}  // namespace trisafe::watch
