// Numbers in columns of a fixed width, as a Fortran format such as (16I5) or (1P,5D16.9) lays them out.
#pragma once

#include <functional>

#include "cli/solve/matrices/stream.hpp"

namespace trisafe::matrices {

class FortranFormat {
 public:
  /// Takes one repeated I, E, D, F or G descriptor. Any other format is an Error.
  explicit FortranFormat(std::string_view text);

  /// Gives the next `count` numbers to `take`, as text that has no blanks and means the same without the
  /// format. They start on a new line.
  void read(Lines& lines, std::uint64_t count, const std::function<void(std::string_view)>& take) const;

 private:
  [[nodiscard]] std::string plain_number(std::string_view field) const;

  std::size_t on_a_line_ = 1;
  std::size_t width_ = 0;
  int decimals_ = 0;  ///< Of a number that has no point.
  int scale_ = 0;     ///< The power of ten that a number without an exponent was multiplied by.
};

/// The formats in a line that holds nothing else; otherwise none.
std::vector<std::string> formats_in(std::string_view line);

}  // namespace trisafe::matrices
