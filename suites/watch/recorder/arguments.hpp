// A call as it arrives, and copies of its arrays. Values are handled as bits alone, so that no floating-point
// flag is raised.
#pragma once

#include <optional>

#include "suites/watch/channel.hpp"

namespace trisafe::watch {

using linking::Words;

class Arguments {
 public:
  Arguments(const Name& name, const Words& words) : name_(name), words_(words) {}

  [[nodiscard]] std::size_t place(oracle::Argument argument) const {
    return name_.positions[static_cast<std::size_t>(argument)] - std::size_t{1};
  }
  [[nodiscard]] std::byte* operator[](oracle::Argument argument) const {
    return static_cast<std::byte*>(words_[place(argument)]);
  }
  [[nodiscard]] const Words& words() const { return words_; }
  [[nodiscard]] oracle::Routine routine() const { return name_.routine; }
  /// Whether `other` has the same address for every argument.
  [[nodiscard]] bool are_at(const Words& other) const {
    const auto count =
        static_cast<std::size_t>(*std::max_element(name_.positions.begin(), name_.positions.end()));
    return std::equal(words_.begin(), words_.begin() + count, other.begin());
  }

  /// Nothing if an argument is illegal. The integers' width is not known yet, so it reads their low halves.
  [[nodiscard]] std::optional<Shape> shape() const;
  /// Whether LWORK is -1, so that nothing is solved.
  [[nodiscard]] bool is_query() const;
  /// For integers of 64 bits: whether shape() saw all of them.
  [[nodiscard]] bool has_small_integers() const;

  /// Whether X or CNORM lies within the span of another array, which may be harmless.
  [[nodiscard]] bool arrays_overlap(const Shape& shape) const;

  /// Column after column, with nothing between them.
  void copy_x(const Shape& shape, std::byte* into) const;
  [[nodiscard]] bool is_x_finite(const Shape& shape) const;
  [[nodiscard]] const std::byte* column_of_x(const Shape& shape, std::uint64_t k) const {
    return (*this)[oracle::Argument::x] + k * shape.x_stride * shape.scalar_bytes();
  }

  void copy_matrix(const Shape& shape, std::byte* into) const { copy_block(shape, shape, 0, into); }
  /// Just the block on the diagonal that starts at `first`, and has the shape `block`.
  void copy_block(const Shape& shape, const Shape& block, std::uint64_t first, std::byte* into) const;
  [[nodiscard]] bool is_matrix_finite(const Shape& shape) const;

 private:
  [[nodiscard]] bool has(oracle::Argument argument) const { return place(argument) < words_.size(); }
  template <class Integer>
  [[nodiscard]] Integer integer(oracle::Argument argument) const;
  [[nodiscard]] const std::byte* entry(const Shape& shape, std::uint64_t i, std::uint64_t j) const;
  [[nodiscard]] const std::byte* column(const Shape& shape, std::uint64_t j) const {
    return entry(shape, shape.rows(j).first, j);
  }

  const Name& name_;
  const Words& words_;
};

/// Whether `bytes` bytes of the routine's real numbers hold no NaN and no infinity.
bool are_finite(const Shape& shape, const std::byte* values, std::size_t bytes);

/// The bits that steer floating-point arithmetic, without the flags that it raises.
std::uint64_t arithmetic_mode();
/// Whether it rounds to nearest in full precision, and keeps subnormals.
bool is_usual(std::uint64_t mode);

}  // namespace trisafe::watch
