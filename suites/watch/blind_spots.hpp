// Where calls can pass that the recorder does not see.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "suites/watch/channel.hpp"

namespace trisafe::watch {

/// Why a run cannot count as clean.
struct Doubt {
  std::string reason;     ///< A clause, to follow "Cannot tell: ".
  std::string help = {};  ///< Whole sentences, or nothing.

  [[nodiscard]] std::string text() const;
};

/// The libraries and programs whose calls, or some of them, could not be seen. `program` is the first
/// process's.
std::vector<Doubt> blind_spots(const Directory& directory, const std::filesystem::path& program,
                               bool saw_calls);

/// For a run with neither a call nor a blind spot.
Doubt explain_silence(const Directory& directory);

/// For a program that the dynamic linker gave up on: the remedy, if the recorder may be the cause.
std::optional<std::string> explain_failed_start(const Directory& directory);

}  // namespace trisafe::watch
