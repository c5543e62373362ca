// The one rule that turns verdicts into pass, fail or inconclusive, for every command.
#pragma once

#include <cstdint>
#include <string_view>

#include "oracle/verdicts.hpp"

namespace trisafe::results {

/// The values are the program's exit statuses.
enum class Outcome { pass = 0, fail = 1, inconclusive = 2 };

std::string_view name(Outcome outcome);
inline int exit_status(Outcome outcome) { return static_cast<int>(outcome); }

/// What a command has to go on.
struct Score {
  std::uint64_t judged = 0;  ///< Answers with a verdict of pass or fail.
  std::uint64_t faults = 0;
  std::uint64_t doubts = 0;  ///< What should have been decided and was not.

  void add(oracle::Verdict verdict);
  Score& operator+=(const Score& other);

  /// A fault outweighs a doubt, and with nothing judged there is no pass.
  [[nodiscard]] Outcome outcome() const;
};

}  // namespace trisafe::results
