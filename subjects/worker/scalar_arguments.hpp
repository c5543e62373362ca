// The options and integers of a call, as they lie in the caller's memory.
#pragma once

#include "oracle/answer.hpp"
#include "subjects/worker/fortran_call.hpp"

namespace trisafe::subjects {

/// Plain data, to be built in memory that the subject cannot write.
struct ScalarArguments {
  std::array<char, 8> letters;
  std::array<std::int64_t, 6> integers;  ///< A 32-bit routine reads the low halves.
  std::array<std::array<char, 24>, 4> words;

  /// Fills these in, and points `arguments` at the same members of `seen_as`.
  void lay_out(const oracle::Problem& problem, char normin, std::int64_t work_length,
               const oracle::Calling& calling, int integer_bits, const ScalarArguments* seen_as,
               Arguments& arguments);

  /// The argument that lies at an offset.
  static oracle::Argument argument_at(std::size_t offset);
};

}  // namespace trisafe::subjects
