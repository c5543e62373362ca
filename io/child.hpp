// Work that may crash on bad input, kept apart from the program.
#pragma once

#include <functional>
#include <optional>
#include <string>

namespace trisafe::io {

/// Runs `work` in a forked process whose standard error is discarded, and gives what it returned, or nothing
/// if the process died. An Error or std::bad_alloc is thrown again here.
std::optional<std::string> run_in_child(const std::function<std::string()>& work);

}  // namespace trisafe::io
