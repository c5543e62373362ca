// Writes x in the format that a file's extension names. Every format reads back exactly.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "oracle/routine.hpp"

namespace trisafe::matrices {

/// One column and one scale for each right-hand side.
struct ScaledColumns {
  oracle::Routine routine;
  std::vector<oracle::Complex> x;  ///< Down the columns.
  std::vector<double> scales;
  /// By column, where s underflows to 0 although A is regular: the e in op(A) x = 2^e b.
  std::map<std::size_t, std::int64_t> exponents;
};

struct SolutionFormat {
  std::string_view extension;
  bool holds_scales;
  std::string (*write)(const ScaledColumns&);
};

/// Matrix Market for a name with no extension. Throws an Error if there is no such format, or it cannot be
/// written here.
const SolutionFormat& solution_format(const std::filesystem::path& path);

}  // namespace trisafe::matrices
