// One system through the checked solver, with the oracle judging what comes back.
#pragma once

#include <string>

#include "oracle/judge.hpp"

namespace trisafe::checked {

struct Conditions {
  std::string target;
  int window_width = 0;  ///< In binades, or 0 for the real windows.
  int window_place = 0;  ///< From 0 to 255.
};

/// The vector targets that run here, from the widest on.
const std::vector<std::string>& targets();

/// Solves a legal call in the scale form, and if asked in the exponent form. A broken invariant or strict
/// clause aborts the process, once the case is in failed-case.json and the command that repeats it is
/// printed.
void try_problem(const oracle::Judge& judge, const Conditions& conditions, bool every_form);

/// The first rows of oracle::kRoutines, for one right-hand side. Those for several are tried on the same
/// problems.
inline constexpr std::size_t kSingleRoutines = 12;

/// Fills in the storage's arguments. `reach` counts for a band only, and `padding` for no packed matrix.
oracle::Problem blank_problem(oracle::Routine routine, std::string_view options, std::size_t n,
                              std::size_t reach, std::size_t padding);

/// Sets the factor of one step's unknown in a later or the same step's equation, if the storage has it.
void set_coefficient(oracle::Problem& problem, std::size_t step, std::size_t earlier, oracle::Complex value);
void set_right_side(oracle::Problem& problem, std::size_t step, oracle::Complex value);

}  // namespace trisafe::checked
