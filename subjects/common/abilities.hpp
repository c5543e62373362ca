// What a subject that is a program says it can do and see. A library in a worker has no such limits.
#pragma once

#include "oracle/answer.hpp"
#include "oracle/problem.hpp"

namespace trisafe::subjects {

/// How it reports an illegal argument.
enum class Refusal : std::uint8_t { info, exception, none };

/// Plain data.
struct Abilities {
  Refusal refusal = Refusal::none;
  oracle::Calling habits = {.other_filler = true, .two_threads = true};  ///< All that it can be asked for.
  oracle::EnumSet<oracle::Event> sees = {};
  std::uint64_t largest = std::uint64_t{1} << 24;  ///< Scalars in the matrix argument.

  [[nodiscard]] bool takes(const oracle::Problem& problem) const;
  /// Without the habits that it lacks.
  [[nodiscard]] oracle::Calling nearest(oracle::Calling calling) const;
  /// Those that it could have with no sign of them.
  [[nodiscard]] oracle::Symptoms unchecked() const;
};

}  // namespace trisafe::subjects
