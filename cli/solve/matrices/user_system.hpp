// Turns the user's matrix and right-hand sides into problems for one routine.
#pragma once

#include <optional>

#include "cli/solve/matrices/matrix.hpp"

namespace trisafe::matrices {

struct SystemRequest {
  std::string matrix;       ///< As MatrixArgument takes it.
  std::string right_sides;  ///< Empty for a b of ones.
  std::optional<oracle::Type> type =
      oracle::Type::c;                      ///< Without one, the narrowest that holds both files' types.
  oracle::Routine routine = {};             ///< In any of its precisions.
  std::optional<char> uplo = std::nullopt;  ///< Needed unless the matrix is triangular.
  char trans = 'N';
  char diag = 'N';
  std::optional<char> decimal_mark = std::nullopt;
};

/// Counts real or complex values that the routine reads and that are not zero in the file.
struct RoundedValues {
  std::size_t changed = 0;
  std::size_t all = 0;
};

struct UserSystem {
  oracle::Problem problem;  ///< With the first right-hand side.
  /// The same in double precision, if rounding changed any value.
  std::optional<oracle::Problem> unrounded;
  RoundedValues rounded_in_a;
  RoundedValues rounded_in_b;
  Matrix right_sides;              ///< Not rounded.
  std::vector<std::string> notes;  ///< What was inferred, assumed or left out.
  std::vector<std::string> warnings;

  /// Puts this column, from 0, in both problems.
  void select_right_side(std::size_t column);
};

/// The greatest distance of an entry from the diagonal.
std::int64_t bandwidth_of(const oracle::Problem& problem);

/// Errors name the file.
UserSystem read_system(const SystemRequest& request);

}  // namespace trisafe::matrices
