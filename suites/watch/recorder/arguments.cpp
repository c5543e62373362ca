#include "suites/watch/recorder/arguments.hpp"

#include <fpu_control.h>

#include <bit>
#include <cstring>

#include "oracle/argument_rules.hpp"

namespace trisafe::watch {
namespace {

using oracle::Argument;

static_assert(std::endian::native == std::endian::little, "an integer's low half must come first");

/// `exponent` is the mask of the exponent's bits. Adding the lowest of them carries into the sign bit only if
/// all are set.
template <class Bits>
bool has_no_full_exponent(const std::byte* values, std::size_t bytes, Bits exponent) {
  const Bits lowest = exponent & (~exponent + 1);
  Bits carries = 0;
  for (std::size_t at = 0; at < bytes; at += sizeof(Bits)) {
    Bits bits = 0;
    std::memcpy(&bits, values + at, sizeof bits);
    carries |= (bits & exponent) + lowest;
  }
  return std::countl_zero(carries) > 0;
}

}  // namespace

template <class Integer>
Integer Arguments::integer(Argument argument) const {
  Integer value = 0;
  if (has(argument)) std::memcpy(&value, (*this)[argument], sizeof value);
  return value;
}

std::optional<Shape> Arguments::shape() const {
  // A C library may use the plain name for a function that takes its options by value.
  if (reinterpret_cast<std::uintptr_t>(words_[0]) < 4096) return std::nullopt;
  const auto n = integer<std::int32_t>(Argument::n);
  const auto bandwidth = integer<std::int32_t>(Argument::bandwidth);
  const auto leading_dimension = integer<std::int32_t>(Argument::leading_dimension);
  const oracle::ColumnArguments columns{has(Argument::columns) ? integer<std::int32_t>(Argument::columns) : 1,
                                        integer<std::int32_t>(Argument::x_leading_dimension),
                                        integer<std::int32_t>(Argument::work_length)};
  const auto letter = [&](Argument option) { return static_cast<char>(*(*this)[option]); };
  const Shape shape{.routine = name_.routine,
                    .options = {letter(Argument::uplo), letter(Argument::trans), letter(Argument::diag),
                                letter(Argument::normin)},
                    .n = static_cast<std::uint64_t>(n),
                    .bandwidth = static_cast<std::uint64_t>(bandwidth),
                    .leading_dimension = static_cast<std::uint64_t>(leading_dimension),
                    .columns = static_cast<std::uint64_t>(columns.count),
                    .x_stride = static_cast<std::uint64_t>(columns.leading_dimension)};
  if (!illegal_among(shape.routine, shape.options, n, bandwidth, leading_dimension, columns).empty())
    return std::nullopt;
  return shape;
}

bool Arguments::is_query() const { return integer<std::int32_t>(Argument::work_length) == -1; }

void Arguments::copy_x(const Shape& shape, std::byte* into) const {
  for (std::uint64_t k = 0; k < shape.columns; ++k)
    into = std::copy_n(column_of_x(shape, k), shape.n * shape.scalar_bytes(), into);
}

bool Arguments::is_x_finite(const Shape& shape) const {
  for (std::uint64_t k = 0; k < shape.columns; ++k) {
    if (!are_finite(shape, column_of_x(shape, k), shape.n * shape.scalar_bytes())) return false;
  }
  return true;
}

bool Arguments::has_small_integers() const {
  return (integer<std::uint64_t>(Argument::n) | integer<std::uint64_t>(Argument::bandwidth) |
          integer<std::uint64_t>(Argument::leading_dimension) | integer<std::uint64_t>(Argument::columns) |
          integer<std::uint64_t>(Argument::x_leading_dimension)) <= INT32_MAX;
}

const std::byte* Arguments::entry(const Shape& shape, std::uint64_t i, std::uint64_t j) const {
  return (*this)[Argument::matrix] + shape.triangle().place(i, j) * shape.scalar_bytes();
}

bool Arguments::arrays_overlap(const Shape& shape) const {
  if (shape.x_bytes() == 0) return false;
  using Span = std::pair<const std::byte*, const std::byte*>;
  const std::uint64_t last = shape.n - 1;
  const Span matrix{column(shape, 0), column(shape, last) + shape.rows(last).count * shape.scalar_bytes()};
  const Span x{(*this)[Argument::x], column_of_x(shape, shape.columns - 1) + shape.n * shape.scalar_bytes()};
  const Span norms{(*this)[Argument::cnorm], (*this)[Argument::cnorm] + shape.n * shape.real_bytes()};
  const auto meet = [](const Span& a, const Span& b) { return a.first < b.second && b.first < a.second; };
  return meet(x, norms) || meet(x, matrix) || meet(norms, matrix);
}

void Arguments::copy_block(const Shape& shape, const Shape& block, std::uint64_t first,
                           std::byte* into) const {
  for (std::uint64_t j = 0; j < block.n; ++j) {
    const Shape::Rows rows = block.rows(j);
    into = std::copy_n(entry(shape, first + rows.first, first + j), rows.count * shape.scalar_bytes(), into);
  }
}

bool Arguments::is_matrix_finite(const Shape& shape) const {
  for (std::uint64_t j = 0; j < shape.n; ++j) {
    if (!are_finite(shape, column(shape, j), shape.rows(j).count * shape.scalar_bytes())) return false;
  }
  return true;
}

bool are_finite(const Shape& shape, const std::byte* values, std::size_t bytes) {
  return shape.routine.is_double() ? has_no_full_exponent<std::uint64_t>(values, bytes, 0x7ff0000000000000)
                                   : has_no_full_exponent<std::uint32_t>(values, bytes, 0x7f800000);
}

std::uint64_t arithmetic_mode() {
  fpu_control_t control = 0;
  _FPU_GETCW(control);
#ifdef __x86_64__
  constexpr std::uint64_t kSseControl = 0xffc0;
  return control | (__builtin_ia32_stmxcsr() & kSseControl) << 32;
#else
  return control;
#endif
}

bool is_usual(std::uint64_t mode) {
#ifdef __x86_64__
  // The x87's rounding and precision; SSE's rounding, flush-to-zero and denormals-are-zero.
  return (mode & 0xe040'0000'0f00) == _FPU_EXTENDED;
#else
  // AArch64's rounding and flush-to-zero.
  return (mode & 0x1c00000) == 0;
#endif
}

}  // namespace trisafe::watch
