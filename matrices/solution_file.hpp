// Writes x in the format that a file's extension names. Every format reads back exactly.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "oracle/routine.hpp"

namespace trisafe::generators {

/// One column and one scale for each right-hand side.
struct ScaledColumns {
  oracle::Routine routine;
  std::vector<oracle::Complex> x;  ///< Down the columns.
  std::vector<double> scales;
};

struct SolutionFormat {
  std::string_view extension;
  bool holds_scales;
  std::string (*write)(const ScaledColumns&);
};

/// Matrix Market for a name with no extension. Throws an Error if there is no such format, or it cannot be
/// written here.
const SolutionFormat& solution_format(const std::filesystem::path& path);

}  // namespace trisafe::generators
