// Where calls can pass that the recorder does not see.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "watch/channel.hpp"

namespace trisafe::watch {

/// A sentence for each loaded LAPACK whose own calls, or all of whose calls, could not be seen.
std::vector<std::string> hidden_calls(const Directory& directory);

/// For a run without a call: the reasons, as sentences.
std::vector<std::string> explain_silence(const Directory& directory, const std::filesystem::path& program);

/// For a program that the dynamic linker gave up on: the remedy, if the recorder may be the cause.
std::optional<std::string> explain_failed_start(const Directory& directory);

}  // namespace trisafe::watch
