// One number in a text file.
#pragma once

#include <optional>
#include <string_view>

#include "cli/solve/matrices/matrix_builder.hpp"

namespace trisafe::matrices {

struct Cell {
  oracle::Complex value;
  bool is_complex = false;  ///< It was written with an imaginary part.
  bool is_single = false;   ///< It was written as a number of single precision.
  bool overflowed = false;
  bool underflowed = false;
};

/// A real as io::parse_number() takes it, or as Julia (1.5f0) or an old Windows program (1.#INF) writes it.
std::optional<Cell> parse_real(std::string_view text);

/// The bytes of the i, j or im that `text` ends with, or 0.
std::size_t imaginary_unit_length(std::string_view text);

/// A real, or a complex number as NumPy, MATLAB, Julia, R, Fortran and C++ write it: (1+2j), 1 - 2i, 1 + 2im,
/// 2i, (1,-2).
std::optional<Cell> parse_cell(std::string_view text);

std::optional<Cell> from_parts(const std::optional<Cell>& real, const std::optional<Cell>& imaginary);

/// The value of a cell that was parsed from `text`. Throws an Error if there is none or it overflowed.
Cell checked(const std::optional<Cell>& cell, std::string_view text);

/// A count or an index, of at most 2^31. `what` names it in an Error.
std::uint64_t parse_count(std::string_view word, std::string_view what);

/// An index from 1 to `count`, as one from 0.
std::size_t parse_index(std::string_view word, std::string_view what, std::uint64_t count);

void add_cell(MatrixBuilder& builder, std::size_t row, std::size_t column, const Cell& cell,
              std::size_t line);

}  // namespace trisafe::matrices
