// One call's input.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "oracle/argument_rules.hpp"
#include "oracle/right_sides.hpp"
#include "oracle/storage.hpp"

namespace trisafe::oracle {

/// A(row, column), counted from 0.
struct Entry {
  std::uint32_t row = 0;
  std::uint32_t column = 0;
  Complex value;

  bool operator==(const Entry&) const = default;
};

/// The arguments as the routine gets them, so they may be illegal.
struct Problem {
  Routine routine;
  char uplo = 'U';
  char trans = 'N';
  char diag = 'N';
  char normin = 'N';
  std::int64_t n = 0;
  std::int64_t bandwidth = 0;          ///< KD; band storage only.
  std::int64_t leading_dimension = 0;  ///< LDA or LDAB; full and band storage only.
  /// The stored triangle or band, sorted by column and then by row. An entry that is left out is +0.
  std::vector<Entry> entries;
  std::vector<Complex> b;
  std::vector<double> cnorm;  ///< Only where NORMIN is 'Y'.
  RightSides sides = {};

  [[nodiscard]] std::size_t size() const { return b.size(); }
  [[nodiscard]] bool upper() const { return uplo != 'L' && uplo != 'l'; }
  [[nodiscard]] bool transposed() const { return trans != 'N' && trans != 'n'; }
  [[nodiscard]] bool conjugated() const { return trans == 'C' || trans == 'c'; }
  [[nodiscard]] bool unit() const { return diag == 'U' || diag == 'u'; }
  [[nodiscard]] bool norms_given() const { return normin == 'Y' || normin == 'y'; }
  /// UPLO, TRANS, DIAG and NORMIN.
  [[nodiscard]] std::string options() const { return {uplo, trans, diag, normin}; }

  /// Whether the storage has a place for A(row, column).
  [[nodiscard]] bool stores(std::size_t row, std::size_t column) const;
  [[nodiscard]] Complex at(std::size_t row, std::size_t column) const;
  void set(std::size_t row, std::size_t column, Complex value);
  /// The smallest legal LDA or LDAB, or 0 for packed storage.
  [[nodiscard]] std::int64_t least_leading_dimension() const {
    return oracle::least_leading_dimension(routine.storage, n, bandwidth);
  }
  /// The array that is passed. With an illegal KD or leading dimension, it is the smallest that is legal.
  [[nodiscard]] Triangle triangle() const {
    const std::int64_t stride = std::max({leading_dimension, least_leading_dimension(), std::int64_t{1}});
    return {routine.storage, upper(), size(), static_cast<std::size_t>(std::max<std::int64_t>(bandwidth, 0)),
            static_cast<std::size_t>(stride)};
  }
  /// The smallest legal LDX.
  [[nodiscard]] std::int64_t least_x_dimension() const { return std::max<std::int64_t>(n, 1); }
  /// From column to column of X. With an illegal LDX, the smallest that is legal.
  [[nodiscard]] std::size_t x_stride() const {
    return routine.has_columns()
               ? static_cast<std::size_t>(std::max(sides.leading_dimension, least_x_dimension()))
               : size();
  }
  /// How many scalars X holds.
  [[nodiscard]] std::size_t x_size() const { return sides.columns() * x_stride(); }
  /// Whether X is so long that what lies between its columns stays untouched pages of zeros.
  [[nodiscard]] bool has_far_columns() const { return x_size() > std::size_t{1} << 24; }
  /// The right-hand side in this column of X.
  [[nodiscard]] const std::vector<Complex>& column(std::size_t k) const {
    return k == sides.focus ? b : sides.others[among_others(k, sides.focus)];
  }
  /// How many scalars the matrix argument holds.
  [[nodiscard]] std::size_t storage_size() const { return triangle().size(); }
};

/// Where A(row, column) lies in the problem's own storage.
inline std::size_t stored_place(const Problem& problem, std::size_t row, std::size_t column) {
  return problem.triangle().place(row, column);
}

/// Puts entries in the order that Problem keeps them in.
void sort_entries(std::vector<Entry>& entries);

/// The positions, from 1, of the illegal arguments in this routine's own numbering.
std::vector<int> illegal_arguments(const Problem& problem);

inline bool is_finite(Complex value) { return std::isfinite(value.real()) && std::isfinite(value.imag()); }

template <class Values>
bool all_finite(const Values& values) {
  return std::all_of(values.begin(), values.end(), [](Complex value) { return is_finite(value); });
}

/// True for +0 alone, the value that needs no Entry.
inline bool is_blank(Complex value) {
  return (std::bit_cast<std::uint64_t>(value.real()) | std::bit_cast<std::uint64_t>(value.imag())) == 0;
}

inline void drop_blanks(std::vector<Entry>& entries) {
  std::erase_if(entries, [](const Entry& entry) { return is_blank(entry.value); });
}

inline bool is_zero(std::span<const Complex> values) {
  return std::all_of(values.begin(), values.end(), [](Complex value) { return value == 0.0; });
}

}  // namespace trisafe::oracle
