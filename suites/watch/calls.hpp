// From a slot's bytes to the oracle's problem and answer.
#pragma once

#include <span>

#include "oracle/answer.hpp"
#include "oracle/problem.hpp"
#include "suites/watch/channel.hpp"

namespace trisafe::watch {

/// Why a wrong answer may not be the library's doing. Such a fault counts only if it comes back without that.
enum class Excuse : std::uint8_t { none, small_norms, unusual_mode, overlap, threads, part };

/// Such as "with a CNORM that is too small".
std::string_view describe(Excuse excuse);

struct RecordedCall {
  std::uint32_t site = 0;
  Place entrance = {};
  std::int32_t process = 0;
  bool has_arrays = false;  ///< Without them, the problem has its scalar arguments alone.
  Excuse excuse = Excuse::none;
  oracle::Problem problem;
  oracle::Answer answer;
};

/// `has_returned` says whether the slot has an answer. Gives nothing for a slot that the program has damaged.
std::optional<RecordedCall> read_call(std::span<const std::byte> slot, bool has_returned);

/// Estimators pass back the norms that the library summed, which rounding can leave just below what the
/// manual asks for. This raises those by that much, so that the call can be judged.
void round_norms_up(RecordedCall& call);

/// Raises every given norm that may be too small, and notes that excuse.
void replace_small_norms(RecordedCall& call);

}  // namespace trisafe::watch
