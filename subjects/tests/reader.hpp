// Reads a whole conversation, as the fuzzer and the property test both do.
#pragma once

#include <cstdlib>

#include "io/error.hpp"
#include "subjects/programs/replies.hpp"

namespace trisafe::test {

/// A greeting, and replies to calls of order 2 in each routine in turn, which arrive `piece` bytes at a time.
/// Returns how many were accepted before the end or an Error, and aborts if one could mislead the oracle.
inline std::size_t count_replies(std::string_view bytes, std::size_t piece) {
  subjects::Replies replies;
  subjects::Loaded loaded;
  oracle::Problem problem;
  problem.n = problem.leading_dimension = 2;
  problem.b = {1, 2};
  bool is_greeted = false;
  std::size_t count = 0;
  try {
    for (std::size_t at = 0; at < bytes.size(); at += piece) {
      replies.add(bytes.substr(at, piece));
      is_greeted = is_greeted || replies.take_greeting(loaded);
      for (oracle::Answer answer; is_greeted; ++count) {
        problem.routine = oracle::Routine::at(count % oracle::kRoutineCount);
        problem.uplo = count % 3 == 2 ? '?' : 'U';
        if (!replies.take_answer(count + 1, problem, loaded.abilities.value(), answer)) break;
        if (answer.ending == oracle::Ending::returned && (answer.x.size() != 2 || answer.cnorm.size() != 2))
          std::abort();
      }
    }
  } catch (const Error& error) {
    if (std::string_view(error.what()).find_first_of("\n\x1b") != std::string_view::npos) std::abort();
  }
  return count;
}

}  // namespace trisafe::test
