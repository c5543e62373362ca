// A call's input as a person reads it: a small matrix is drawn, and a large one is described.
#pragma once

#include <string>

#include "oracle/problem.hpp"

namespace trisafe::reports {

enum class Detail {
  brief,  ///< Short decimals, and of many exceptions to a pattern only the most unusual.
  whole,  ///< Every value, exactly.
};

/// The call after `lead`, and its values in lines below it that fit `width`.
std::string input_text(std::string_view lead, const oracle::Problem& problem, std::size_t width,
                       Detail detail = Detail::brief);

}  // namespace trisafe::reports
