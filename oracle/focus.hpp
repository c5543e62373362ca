// The same call, and the same answer, with another of their columns in focus.
#pragma once

#include "oracle/answer.hpp"

namespace trisafe::oracle {

Problem focused(Problem problem, std::size_t column);

/// `answer` is to `problem`. One without values stays as it is.
Answer focused(Answer answer, const Problem& problem, std::size_t column);

/// From left to right.
std::vector<std::vector<Complex>> all_columns(const Problem& problem);
/// Makes these the right-hand sides, with the first in focus. There must be one.
void set_columns(Problem& problem, std::vector<std::vector<Complex>> columns);

/// Equal to the bit, but that any NaN is equal to any other and the zeros are equal.
inline bool is_same_number(double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }
bool are_same(std::span<const Complex> a, std::span<const Complex> b);
bool are_same(const SolvedColumn& a, const SolvedColumn& b);

}  // namespace trisafe::oracle
