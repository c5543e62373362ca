// A case in words: its input, how it was called, and the entries in which an answer is wrong.
#pragma once

#include "io/wrap.hpp"
#include "oracle/case.hpp"

namespace trisafe::reports {

/// The entries of an answer that are worth showing, counted from 0.
struct Focus {
  std::vector<std::size_t> x;
  std::vector<std::size_t> norms;
  bool leaves_some_out = false;  ///< Of the wrong entries, even after one more has been included.

  /// Adds a place in x, if it is one and is not there yet.
  void include(std::optional<std::size_t> place);
};

/// All of a small x, and otherwise the few entries in which any of `answers` lies furthest from `right`, once
/// their scales are matched. CNORM has its wrong entries shown where the case is about it.
Focus find_focus(const oracle::Case& example, const std::optional<oracle::Answer>& right,
                 std::span<const oracle::Answer> answers);
/// For the case's own answers.
Focus find_focus(const oracle::Case& example);

/// Such as "s = 1, x(65) = -1", or how the call ended, and then what was seen of it.
std::string describe_answer(const oracle::Answer& answer, const oracle::Case& example, const Focus& focus);

/// How the arrays lay and which calls came before. Empty for a plain call.
std::string describe_circumstances(const oracle::Circumstances& circumstances);

/// The input, the circumstances, what the first failed subject got, a right answer, and which entry is wrong.
std::string case_lines(const oracle::Case& example, std::size_t width = io::line_width());

/// What stands before the text of such a line.
std::string lead_for(std::string_view label);
/// A line that lines up with those. It is not wrapped, so that a command or a path in it can be copied.
std::string line_to_copy(std::string_view label, std::string_view text);
/// The same for prose.
std::string labelled_lines(std::string_view label, std::string_view text,
                           std::size_t width = io::line_width());

}  // namespace trisafe::reports
