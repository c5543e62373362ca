// A problem's values as the arrays that LAPACK takes.
#pragma once

#include <cstring>
#include <limits>

#include "oracle/case.hpp"

namespace trisafe::subjects {

/// What an output holds before the call, and an entry that the routine must not read.
inline constexpr double kPoison = std::numeric_limits<double>::quiet_NaN();
/// No routine returns this scale by chance.
inline constexpr double kUnwrittenScale = -0x1.5a5a5ap+77;

/// What the stored entries hold that the routine must not read.
enum class Filler { own, other };

/// The rows of one column that the routine may read, and a unit diagonal's place.
struct StoredColumn {
  std::size_t first;
  std::size_t count;
  std::span<const oracle::Entry> entries;  ///< The rest are +0.
  std::optional<oracle::Entry> pivot;      ///< It takes the place of the problem's own.
};

/// Goes through the matrix argument in order, with `put_column(column)` for each column and `put(count,
/// value)` for what lies between them. A count may be 0. A large matrix has zeros in place of a filler, so
/// that its pages can stay untouched.
template <class Put, class PutColumn>
void walk_columns(const oracle::Problem& problem, Filler filler, const Put& put,
                  const PutColumn& put_column) {
  const oracle::Triangle triangle = problem.triangle();
  const bool other = filler == Filler::other;
  const oracle::Complex outside = is_large(problem) ? 0 : other ? 1 : oracle::Complex(kPoison, kPoison);
  const bool has_columns = triangle.storage != oracle::Storage::band || problem.bandwidth >= 0;
  auto entry = problem.entries.begin();
  const auto pass_over = [&](std::size_t column, std::size_t row) {
    while (entry != problem.entries.end() &&
           (entry->column < column || (entry->column == column && entry->row < row)))
      ++entry;
    return entry;
  };
  std::size_t done = 0;
  for (std::uint32_t j = 0; j < triangle.n && has_columns; ++j) {
    const auto [first, count] = triangle.rows(j);
    const std::size_t start = triangle.place(first, j);
    put(start - done, outside);
    done = start + count;
    const auto begin = pass_over(j, first);
    StoredColumn column{first, count, {begin, pass_over(j, first + count)}, {}};
    if (other && problem.unit()) column.pivot = {j, j, oracle::is_finite(problem.at(j, j)) ? kPoison : 1};
    put_column(column);
  }
  put(triangle.size() - done, outside);
}

/// The same, with `put` for every stretch of equal values.
template <class Put>
void walk_matrix(const oracle::Problem& problem, Filler filler, const Put& put) {
  walk_columns(problem, filler, put, [&](const StoredColumn& column) {
    std::size_t i = column.first;
    const auto put_entry = [&](const oracle::Entry& entry) {
      if (entry.row > i) put(entry.row - i, oracle::Complex());
      put(1, entry.value);
      i = entry.row + std::size_t{1};
    };
    if (column.pivot && column.pivot->row == i) put_entry(*column.pivot);
    for (const oracle::Entry& entry : column.entries) {
      if (!column.pivot || entry.row != entry.column) put_entry(entry);
    }
    if (column.pivot && column.pivot->row >= i) put_entry(*column.pivot);
    if (column.first + column.count > i) put(column.first + column.count - i, oracle::Complex());
  });
}

/// What X holds between its columns. It is finite, so that scaling it shows.
inline constexpr double kBetweenColumns = kUnwrittenScale;

/// As walk_matrix(), for X.
template <class Put>
void walk_right_sides(const oracle::Problem& problem, const Put& put) {
  for (std::size_t column = 0; column < problem.sides.columns(); ++column) {
    for (const oracle::Complex value : problem.column(column)) put(1, value);
    put(problem.x_stride() - problem.size(), problem.has_far_columns() ? 0 : kBetweenColumns);
  }
}

/// Takes X into `answer`, from `next(place)` at rising places. False if a scalar between the columns changed.
template <class Next>
bool take_solutions(const oracle::Problem& problem, oracle::Answer& answer, const Next& next) {
  const oracle::RightSides& sides = problem.sides;
  bool is_whole = true;
  answer.columns.resize(sides.others.size());
  if (sides.columns() == 0) answer.x = problem.b;
  for (std::size_t column = 0; column < sides.columns(); ++column) {
    std::vector<oracle::Complex>& x =
        column == sides.focus ? answer.x : answer.columns[oracle::among_others(column, sides.focus)].x;
    x.resize(problem.size());
    const std::size_t start = column * problem.x_stride();
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = next(start + i);
    for (std::size_t i = x.size(); i < problem.x_stride() && !problem.has_far_columns(); ++i)
      is_whole &= next(start + i) == kBetweenColumns;
  }
  return is_whole;
}

/// The same for SCALE, after X.
template <class Next>
void take_scales(const oracle::Problem& problem, oracle::Answer& answer, const Next& next) {
  answer.scale = 1;
  for (std::size_t column = 0; column < problem.sides.columns(); ++column) {
    const double scale = next();
    if (column == problem.sides.focus) {
      answer.scale = scale;
      continue;
    }
    oracle::SolvedColumn& solved = answer.columns[oracle::among_others(column, problem.sides.focus)];
    solved.scale = scale;
    solved.scale_written = scale != kUnwrittenScale;
  }
  answer.scale_written = answer.scale != kUnwrittenScale;
}

/// An array of the routine's scalars, or of its reals.
class Scalars {
 public:
  Scalars(void* memory, oracle::Routine routine, bool reals = false)
      : memory_(memory), is_double_(routine.is_double()), parts_(routine.is_complex() && !reals ? 2 : 1) {}

  [[nodiscard]] std::size_t bytes(std::size_t count) const { return count * parts_ * (is_double_ ? 8 : 4); }

  void set(std::size_t i, oracle::Complex value) const {
    set_part(i * parts_, value.real());
    if (parts_ == 2) set_part(2 * i + 1, value.imag());
  }
  void fill(std::size_t first, std::size_t count, oracle::Complex value) const {
    if (oracle::is_blank(value)) return clear(first, count);
    is_double_ ? fill_with<double>(first, count, value) : fill_with<float>(first, count, value);
  }
  void clear(std::size_t first, std::size_t count) const {
    std::memset(static_cast<char*>(memory_) + bytes(first), 0, bytes(count));
  }
  [[nodiscard]] oracle::Complex get(std::size_t i) const {
    return {part(i * parts_), parts_ == 2 ? part(2 * i + 1) : 0};
  }

 private:
  /// In pieces of 64 bytes, which the compiler stores as vectors.
  template <class Real>
  void fill_with(std::size_t first, std::size_t count, oracle::Complex value) const {
    std::array<Real, 64 / sizeof(Real)> piece;
    for (std::size_t k = 0; k < piece.size(); k += 2) {
      piece[k] = static_cast<Real>(value.real());
      piece[k + 1] = static_cast<Real>(parts_ == 2 ? value.imag() : value.real());
    }
    Real* next = static_cast<Real*>(memory_) + first * parts_;
    std::size_t left = count * parts_;
    for (; left >= piece.size(); left -= piece.size(), next += piece.size())
      std::memcpy(next, piece.data(), sizeof piece);
    std::copy_n(piece.begin(), left, next);
  }
  void set_part(std::size_t k, double value) const {
    if (is_double_) {
      static_cast<double*>(memory_)[k] = value;
    } else {
      static_cast<float*>(memory_)[k] = static_cast<float>(value);
    }
  }
  [[nodiscard]] double part(std::size_t k) const {
    return is_double_ ? static_cast<double*>(memory_)[k] : static_cast<float*>(memory_)[k];
  }

  void* memory_;
  bool is_double_;
  std::size_t parts_;
};

}  // namespace trisafe::subjects
