// A case in words: its input, how it was called, and the entries in which an answer is wrong.
#pragma once

#include "oracle/case.hpp"

namespace trisafe::reports {

/// Such as "0.75 - 2i (0x1.8p-1 - 0x1p+1i)". The decimal is the shortest that names the number in its
/// precision.
std::string decimal_and_hex(oracle::Complex value, oracle::Routine routine);

/// The entries of an answer that are worth showing, counted from 0.
struct Focus {
  std::vector<std::size_t> x;
  std::vector<std::size_t> norms;
  std::size_t more = 0;  ///< Wrong entries that are left out.
};

/// All of a small x, and otherwise the few entries in which any of `answers` lies furthest from `right`, once
/// their scales are matched. CNORM has its wrong entries shown where the case is about it.
Focus find_focus(const oracle::Case& example, const std::optional<oracle::Answer>& right,
                 std::span<const oracle::Answer> answers);
/// For the case's own answers.
Focus find_focus(const oracle::Case& example);

/// Such as "s = 1, x(65) = -1 (-0x1p+0)", or how the call ended, and then what was seen of it.
std::string describe_answer(const oracle::Answer& answer, const oracle::Case& example, const Focus& focus);

/// How the arrays lay and which calls came before. Empty for a plain call.
std::string describe_circumstances(const oracle::Circumstances& circumstances);

/// The input, the circumstances, what the first failed subject got, and a right answer, indented.
std::string case_lines(const oracle::Case& example);

}  // namespace trisafe::reports
