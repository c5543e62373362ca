// Points at the entry of an answer that is wrong, and says by how much.
#pragma once

#include "oracle/case.hpp"

namespace trisafe::reports {

struct WrongEntry {
  std::string sentence;               ///< Empty if the symptom is not in the answer's values.
  std::optional<std::size_t> x = {};  ///< The place in x that it speaks of, from 0.
};

/// `got` shows the symptom in the column that is in focus.
WrongEntry find_wrong_entry(const oracle::Problem& problem, oracle::Symptom symptom,
                            const oracle::Answer& got, const std::optional<oracle::Answer>& right);

}  // namespace trisafe::reports
