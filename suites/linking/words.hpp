// A call as a stub gets it: words whose meaning and width it need not know.
#pragma once

#include <tuple>

#include "oracle/routine.hpp"

namespace trisafe::linking {

/// The most that `measure` gives for an argument of any routine.
template <class Measure>
constexpr std::size_t most_among_arguments(Measure measure) {
  std::size_t most = 0;
  for (const oracle::RoutineInfo& routine : oracle::kRoutines) {
    for (const oracle::Argument argument : routine.arguments)
      most = std::max(most, measure(routine, argument));
  }
  return most;
}

inline constexpr std::size_t kMostArguments = most_among_arguments(
    [](const oracle::RoutineInfo& routine, oracle::Argument) { return routine.arguments.size(); });

/// The longest routine's arguments, and Fortran's hidden lengths of the four options. Where a caller
/// passed fewer, the rest are whatever lay on its stack, as they would have been for the library.
using Words = std::array<void*, kMostArguments + 4>;

/// For declaring a parameter for each of several places.
template <std::size_t>
using Word = void*;

/// Calls `routine` with the words as they are. f2c's subroutines return a value, so that is passed back.
inline void* forward(void* routine, const Words& words) {
  return std::apply(
      [&](auto... each) { return reinterpret_cast<void* (*)(decltype(each)...)>(routine)(each...); }, words);
}

/// Each half is a NaN in single precision, and the whole is one in double. No routine writes it.
inline constexpr std::uint64_t kUnwritten = 0x7ffa5c3d'7ffa5c3d;

/// Of a word that held kUnwritten before a call: 0, 4 or 8.
constexpr std::size_t written_bytes(std::uint64_t word) {
  if (word == kUnwritten) return 0;
  return (word ^ kUnwritten) >> 32 == 0 ? 4 : 8;
}

}  // namespace trisafe::linking
