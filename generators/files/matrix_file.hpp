// Users' matrices and vectors, in Matrix Market or NumPy files.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "oracle/problem.hpp"

namespace trisafe::generators {

/// A dense matrix of order 8,000.
inline constexpr std::uint64_t kMostValues = 64'000'000;

struct MatrixFile {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::string size_place;              ///< Such as "line 2: ", to put before a complaint about the size.
  bool one_dimensional = false;        ///< A NumPy vector, held as one column.
  std::vector<oracle::Entry> entries;  ///< Rounded to the routine's type and sorted; +0 is left out.
  std::size_t underflowed = 0;         ///< Values that are not zero in the file and became zero.
  std::string first_underflow;         ///< Where the first of them stands.
};

// The parsers throw an Error that gives the place and the cause.
MatrixFile parse_matrix_market(std::string bytes, oracle::Routine routine);
MatrixFile parse_npy(std::string_view bytes, oracle::Routine routine);

/// Tells the format by the contents. Errors name the file.
MatrixFile read_matrix(const std::filesystem::path& path, oracle::Routine routine);

// Both read back exactly.
std::string to_matrix_market(std::span<const oracle::Complex> x, oracle::Routine routine,
                             std::string_view comment);
std::string to_npy(std::span<const oracle::Complex> x, oracle::Routine routine);

}  // namespace trisafe::generators
