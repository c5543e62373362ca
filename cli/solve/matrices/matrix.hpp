// An array as a user's file holds it, before it is rounded for any routine.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "oracle/problem.hpp"

namespace trisafe::matrices {

/// A dense matrix of order 8,000.
inline constexpr std::uint64_t kMostValues = 64'000'000;

/// The type that a file gives its values. Integers count as double, and so does text that does not say.
struct ValueType {
  bool is_single = false;
  bool is_complex = false;
};

struct Matrix {
  std::size_t rows = 0;
  std::size_t columns = 0;
  ValueType type;
  bool one_dimensional = false;        ///< A NumPy vector, held as one column.
  std::vector<oracle::Entry> entries;  ///< Sorted by column and then by row; +0 is left out.
  std::vector<std::uint32_t> lines;    ///< Each entry's line, or 0 in a binary file.
  std::string size_place;              ///< Such as "line 2: ", to put before a complaint about the size.
  std::string size_advice;             ///< What may lie behind a wrong size, to put after it.
  std::vector<std::string> notes;      ///< What was chosen or skipped.
  std::vector<std::string> warnings;   ///< Values that even a double could not hold.
};

/// One of the arrays in a file that can hold several.
struct NamedArray {
  std::string name;
  std::string shape;  ///< Such as "3 by 3", where that is known without reading it.
  std::function<Matrix()> read;
};

/// Such as "line 4: entry (2,1)". `line` is 0 in a binary file.
std::string place_in_file(std::size_t row, std::size_t column, std::size_t line);

/// Each part rounded to the nearest float.
oracle::Complex to_single(oracle::Complex value);

}  // namespace trisafe::matrices
