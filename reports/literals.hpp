// Values as C and Fortran spell them, exactly.
#pragma once

#include <string>

#include "oracle/routine.hpp"

namespace trisafe::reports {

struct Language {
  std::string (*real)(double value, oracle::Routine routine);
  std::string (*scalar)(oracle::Complex value, oracle::Routine routine);
  /// An option: any character, and then letters.
  std::string (*text)(char first, std::string_view rest);
  /// The row `distance` below the diagonal in column j, or the nearest that a matrix of order n has.
  std::string (*row_from)(std::int64_t distance, std::size_t n);
  std::size_t first_index;
};

extern const Language kC;
extern const Language kFortran;

/// Breaks the statements that are longer than Fortran allows.
std::string with_continuation_lines(const std::string& program);

}  // namespace trisafe::reports
