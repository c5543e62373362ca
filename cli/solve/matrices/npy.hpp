// NumPy's .npy: a magic string, a header that is a Python dictionary, and raw values.
#pragma once

#include <span>

#include "cli/solve/matrices/matrix.hpp"
#include "cli/solve/matrices/stream.hpp"

namespace trisafe::matrices {

inline constexpr std::string_view kNpyMagic = "\x93NUMPY";

/// An array of numbers, read value by value in the order in which it is stored.
class NpyReader {
 public:
  /// Reads the header, and refuses more than kMostValues values.
  explicit NpyReader(Stream bytes);

  [[nodiscard]] const std::vector<std::uint64_t>& shape() const { return shape_; }
  [[nodiscard]] std::uint64_t count() const { return count_; }
  [[nodiscard]] bool in_column_order() const { return column_order_; }
  [[nodiscard]] ValueType type() const;
  /// How many integers so far had more digits than a double.
  [[nodiscard]] std::size_t long_integers() const { return long_integers_; }

  oracle::Complex next();
  /// Throws an Error if anything follows the last value.
  void expect_end();

 private:
  void read_type(std::string_view text);
  double next_part();
  [[nodiscard]] std::uint64_t data_bytes() const { return count_ * part_bytes_ * (kind_ == 'c' ? 2 : 1); }

  Stream bytes_;
  char kind_ = 'f';
  std::size_t part_bytes_ = 0;
  bool big_endian_ = false;
  bool column_order_ = false;
  std::vector<std::uint64_t> shape_;
  std::uint64_t count_ = 1;
  std::uint64_t taken_ = 0;
  std::size_t long_integers_ = 0;
};

Matrix read_npy(Stream bytes);

/// The short ASCII string that a .npy file holds.
std::string read_npy_word(Stream bytes);

/// Such as "3 by 3"; empty if `head` does not start with a whole header.
std::string describe_npy_shape(std::string_view head);

/// `values` run down the columns. With one column, the array has one dimension.
std::string to_npy(std::span<const oracle::Complex> values, std::size_t columns, ValueType type);

}  // namespace trisafe::matrices
