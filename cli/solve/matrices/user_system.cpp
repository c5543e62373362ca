#include "cli/solve/matrices/user_system.hpp"

#include <algorithm>

#include "cli/solve/matrices/matrix_file.hpp"
#include "io/error.hpp"
#include "io/text.hpp"

namespace trisafe::matrices {
namespace {

using oracle::Complex;
using oracle::Entry;

Matrix read_input(const MatrixArgument& argument, const Source& file, const TableHints& hints,
                  UserSystem& system) {
  const std::string name = argument.is_standard_input() ? "standard input" : argument.path.string();
  Matrix matrix = about(name, [&] { return read_matrix(file, argument.choice, hints); });
  for (const std::string& note : matrix.notes)
    system.notes.push_back(fmt::format("In {}, {}.", argument.name(), note));
  for (const std::string& warning : matrix.warnings)
    system.warnings.push_back(fmt::format("{}: {}", argument.name(), warning));
  return matrix;
}

/// Moves a vector's entries to their places in the triangle that it packs.
void unpack(Matrix& a, std::optional<char> uplo) {
  std::size_t n = 0;
  while (n * (n + 1) / 2 < a.rows) ++n;
  if (n * (n + 1) / 2 != a.rows)
    throw Error("{} values are not a packed triangle, which has n(n+1)/2", a.rows);
  if (!uplo && n > 1) throw Error("a packed triangle needs --uplo U or --uplo L");
  const bool upper = uplo != 'L';
  std::size_t start = 0;
  std::uint32_t column = 0;
  const auto length = [&] { return upper ? column + 1 : n - column; };
  for (Entry& entry : a.entries) {
    for (; entry.row >= start + length(); ++column) start += length();
    entry = {static_cast<std::uint32_t>(entry.row - start + (upper ? 0 : column)), column, entry.value};
  }
  a.rows = a.columns = n;
}

char choose_triangle(const Matrix& a, std::optional<char> named, std::vector<std::string>& notes) {
  std::size_t above = 0;
  std::size_t below = 0;
  for (const Entry& entry : a.entries) {
    if (entry.value != 0.0 && entry.row != entry.column) ++(entry.row < entry.column ? above : below);
  }
  if (!named && above > 0 && below > 0) {
    throw Error(
        "not triangular, with {} non-zero entries above the diagonal and {} below; choose with --uplo U or "
        "--uplo L",
        io::grouped(above), io::grouped(below));
  }
  const char uplo = named.value_or(below > 0 ? 'L' : 'U');
  const std::size_t left_out = uplo == 'U' ? below : above;
  if (!named)
    notes.push_back(fmt::format("A is {} triangular, so UPLO = {}.", uplo == 'U' ? "upper" : "lower", uplo));
  if (left_out > 0) {
    notes.push_back(fmt::format("--uplo {} leaves out {} {} the diagonal.", uplo,
                                io::counted(left_out, "non-zero entry", "non-zero entries"),
                                uplo == 'U' ? "below" : "above"));
  }
  return uplo;
}

/// Makes A square, and keeps only the triangle that is used.
char make_triangular(Matrix& a, std::optional<char> named, std::vector<std::string>& notes) {
  if (a.one_dimensional) unpack(a, named);
  if (a.rows != a.columns)
    throw Error("{}size mismatch: A is {} by {}, and must be square{}", a.size_place, a.rows, a.columns,
                a.size_advice);
  const char uplo = choose_triangle(a, named, notes);
  std::size_t kept = 0;
  for (std::size_t k = 0; k < a.entries.size(); ++k) {
    if (uplo == 'U' ? a.entries[k].row > a.entries[k].column : a.entries[k].row < a.entries[k].column)
      continue;
    a.entries[kept] = a.entries[k];
    a.lines[kept++] = a.lines[k];
  }
  a.entries.resize(kept);
  a.lines.resize(kept);
  return uplo;
}

/// Makes each right-hand side a column.
void make_columns(Matrix& b, std::size_t n) {
  if (b.rows == 1 && b.columns == n) {
    for (Entry& entry : b.entries) std::swap(entry.row, entry.column);
    std::swap(b.rows, b.columns);
  }
  if (n == 0 && b.rows == 0) b.columns = 1;
  if (b.rows != n || b.columns == 0) {
    throw Error(
        "{}size mismatch: b is {} by {}, and A needs a row or column of {}, or several such columns{}",
        b.size_place, b.rows, b.columns, n, b.columns == n ? "; transpose b" : b.size_advice);
  }
  check_matrix_size(b.rows, b.columns, b.rows * b.columns);
}

Matrix column_of_ones(std::size_t n) {
  MatrixBuilder builder(n, 1, n, {.is_single = true});
  for (std::size_t i = 0; i < n; ++i) builder.add(i, 0, 1);
  return builder.finish();
}

oracle::Type narrowest_type(ValueType a, ValueType b) {
  const bool is_single = a.is_single && b.is_single;
  if (a.is_complex || b.is_complex) return is_single ? oracle::Type::c : oracle::Type::z;
  return is_single ? oracle::Type::s : oracle::Type::d;
}

Complex rounded_for(oracle::Routine routine, Complex value) {
  if (!routine.is_complex()) value.imag(0);
  return routine.is_double() ? value : to_single(value);
}

/// Refuses values that the routine cannot take, and counts those that it changes. A unit diagonal is never
/// read.
RoundedValues check_rounding(const Matrix& matrix, const std::string& name, bool skip_diagonal,
                             UserSystem& system) {
  const oracle::Routine routine = system.problem.routine;
  RoundedValues counts;
  std::size_t underflowed = 0;
  std::string first_underflow;
  for (std::size_t k = 0; k < matrix.entries.size(); ++k) {
    const Entry& entry = matrix.entries[k];
    if (entry.value == 0.0 || (skip_diagonal && entry.row == entry.column)) continue;
    const auto place = [&] {
      return fmt::format("{}: {}", name, place_in_file(entry.row, entry.column, matrix.lines[k]));
    };
    if (!routine.is_complex() && entry.value.imag() != 0)
      throw Error("{} is complex, and {} is real; use --routine auto, clatps or zlatps", place(),
                  routine.name());
    bool changed = false;
    const Complex rounded = rounded_for(routine, entry.value);
    for (const auto& [exact, value] :
         {std::pair{entry.value.real(), rounded.real()}, {entry.value.imag(), rounded.imag()}}) {
      if (value == exact || std::isnan(exact)) continue;
      if (std::isinf(value))
        throw Error("{} is {}, which overflows single precision; use --routine auto", place(), exact);
      if (value == 0 && underflowed++ == 0) first_underflow = place();
      changed = true;
    }
    ++counts.all;
    counts.changed += changed ? 1 : 0;
  }
  if (underflowed > 0)
    system.warnings.push_back(fmt::format("{} underflows to zero in single precision ({} in all)",
                                          first_underflow, io::grouped(underflowed)));
  return counts;
}

void round_matrix(UserSystem& system) {
  oracle::Problem& problem = system.problem;
  if (problem.routine.storage == oracle::Storage::band) problem.bandwidth = bandwidth_of(problem);
  problem.leading_dimension = problem.least_leading_dimension();
  if (system.rounded_in_a.changed + system.rounded_in_b.changed > 0)
    system.unrounded.emplace(problem).routine = {oracle::Type::z, problem.routine.storage};
  for (Entry& entry : problem.entries) entry.value = rounded_for(problem.routine, entry.value);
  oracle::drop_blanks(problem.entries);
}

}  // namespace

std::int64_t bandwidth_of(const oracle::Problem& problem) {
  std::int64_t widest = 0;
  for (const Entry& entry : problem.entries)
    widest = std::max(widest, std::abs(std::int64_t{entry.row} - entry.column));
  return widest;
}

void UserSystem::select_right_side(std::size_t column) {
  problem.b.assign(right_sides.rows, 0);
  if (unrounded) unrounded->b = problem.b;
  const std::vector<Entry>& entries = right_sides.entries;
  auto entry =
      std::partition_point(entries.begin(), entries.end(), [&](const Entry& e) { return e.column < column; });
  for (; entry != entries.end() && entry->column == column; ++entry) {
    problem.b[entry->row] = rounded_for(problem.routine, entry->value);
    if (unrounded) unrounded->b[entry->row] = entry->value;
  }
}

UserSystem read_system(const SystemRequest& request) {
  UserSystem system;
  oracle::Problem& problem = system.problem;
  const MatrixArgument a_argument(request.matrix);
  const MatrixArgument b_argument(request.right_sides);
  if (b_argument.is_standard_input() && b_argument.name() == a_argument.name())
    throw Error("standard input cannot be both A and b; name two of its arrays, as in /dev/stdin:A");
  Source file = a_argument.load();
  Matrix a = read_input(a_argument, file, {request.decimal_mark, std::nullopt}, system);
  problem.uplo = about(a_argument.name(), [&] { return make_triangular(a, request.uplo, system.notes); });

  Matrix& b = system.right_sides;
  if (request.right_sides.empty()) {
    b = column_of_ones(a.rows);
    system.notes.emplace_back("No b was given, so b is all ones.");
  } else {
    // A pipe can be read only once, and may hold both arrays.
    if (b_argument.path != a_argument.path) file = b_argument.load();
    b = read_input(b_argument, file, {request.decimal_mark, a.rows}, system);
    about(b_argument.name(), [&] { make_columns(b, a.rows); });
  }

  problem.routine = request.routine.with_type(request.type.value_or(narrowest_type(a.type, b.type)))
                        .value_or(request.routine);
  problem.trans = request.trans;
  problem.diag = request.diag;
  problem.n = static_cast<std::int64_t>(a.rows);
  if (!request.type) {
    system.notes.push_back(fmt::format("The data is {} and in {} precision, so the routine is {}.",
                                       problem.routine.is_complex() ? "complex" : "real",
                                       problem.routine.is_double() ? "double" : "single",
                                       problem.routine.name()));
  }
  system.rounded_in_a = check_rounding(a, a_argument.name(), problem.unit(), system);
  if (!request.right_sides.empty()) system.rounded_in_b = check_rounding(b, b_argument.name(), false, system);
  problem.entries = std::move(a.entries);
  round_matrix(system);
  system.select_right_side(0);
  return system;
}

}  // namespace trisafe::matrices
