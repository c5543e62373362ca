// The solution of a system whose s is too small to represent: op(A) x = 2^e b.
#pragma once

#include "oracle/truth.hpp"

namespace trisafe::cli {

struct ExponentForm {
  std::vector<oracle::Complex> x;
  std::int64_t exponent = 0;
  bool is_right = false;                  ///< By the `residual` clause, with 2^e b for b.
  double forward = oracle::kNotMeasured;  ///< As oracle::forward_error() gives it.
  std::size_t underflowed = 0;  ///< Entries that are too small beside the largest to keep their digits.
};

/// By our solver, for a regular system whose solution is too large.
ExponentForm solve_in_exponent_form(const oracle::Problem& problem, const oracle::Truth& truth);

}  // namespace trisafe::cli
