#include "generators/files/user_system.hpp"

#include <algorithm>

#include "io/error.hpp"
#include "io/text.hpp"
#include "oracle/case.hpp"

namespace trisafe::generators {
namespace {

using oracle::Entry;

MatrixFile read_with_warning(const std::filesystem::path& path, oracle::Routine routine, UserSystem& system) {
  MatrixFile file = read_matrix(path, routine);
  if (file.underflowed > 0) {
    system.warnings.push_back(fmt::format(
        "{}: {} underflows to zero in {} precision ({} in all)", path.string(), file.first_underflow,
        routine.is_double() ? "double" : "single", io::grouped(file.underflowed)));
  }
  return file;
}

/// Moves a vector's entries to their places in the triangle that it packs.
void unpack(MatrixFile& file, const SystemRequest& request) {
  std::size_t n = 0;
  while (n * (n + 1) / 2 < file.rows) ++n;
  if (n * (n + 1) / 2 != file.rows) {
    throw Error("{}: {} values are not a packed triangle, which has n(n+1)/2", request.matrix.string(),
                file.rows);
  }
  if (!request.uplo && n > 1)
    throw Error("{}: a packed triangle needs --uplo U or --uplo L", request.matrix.string());
  const bool upper = request.uplo != 'L';
  std::size_t start = 0;
  std::uint32_t column = 0;
  const auto length = [&] { return upper ? column + 1 : n - column; };
  for (Entry& entry : file.entries) {
    for (; entry.row >= start + length(); ++column) start += length();
    entry = {static_cast<std::uint32_t>(entry.row - start + (upper ? 0 : column)), column, entry.value};
  }
  file.rows = file.columns = n;
}

void choose_triangle(MatrixFile& file, const SystemRequest& request, UserSystem& system) {
  std::size_t above = 0;
  std::size_t below = 0;
  for (const Entry& entry : file.entries) {
    if (entry.value != 0.0 && entry.row != entry.column) ++(entry.row < entry.column ? above : below);
  }
  if (!request.uplo && above > 0 && below > 0) {
    throw Error(
        "{}: not triangular, with {} non-zero entries above the diagonal and {} below; choose with --uplo U "
        "or --uplo L",
        request.matrix.string(), io::grouped(above), io::grouped(below));
  }
  const char uplo = system.problem.uplo = request.uplo.value_or(below > 0 ? 'L' : 'U');
  const std::size_t left_out = uplo == 'U' ? below : above;
  if (!request.uplo)
    system.notes.push_back(
        fmt::format("A is {} triangular, so UPLO = {}.", uplo == 'U' ? "upper" : "lower", uplo));
  if (left_out > 0) {
    system.notes.push_back(fmt::format("--uplo {} leaves out {} non-zero {} {} the diagonal.", uplo,
                                       io::grouped(left_out), left_out == 1 ? "entry" : "entries",
                                       uplo == 'U' ? "below" : "above"));
  }
}

void read_b(const SystemRequest& request, std::size_t n, UserSystem& system) {
  system.problem.b.assign(n, request.vector.empty() ? 1 : 0);
  if (request.vector.empty()) {
    system.notes.emplace_back("No b was given, so b is all ones.");
    return;
  }
  const MatrixFile file = read_with_warning(request.vector, request.routine, system);
  if (!(file.rows == n && file.columns == 1) && !(file.rows == 1 && file.columns == n)) {
    throw Error("{}: {}size mismatch: b is {} by {}, and A needs a row or column of {}",
                request.vector.string(), file.size_place, file.rows, file.columns, n);
  }
  for (const Entry& entry : file.entries) system.problem.b[entry.row + entry.column] = entry.value;
}

}  // namespace

UserSystem read_system(const SystemRequest& request) {
  UserSystem system;
  MatrixFile file = read_with_warning(request.matrix, request.routine, system);
  if (file.one_dimensional) unpack(file, request);
  if (file.rows != file.columns)
    throw Error("{}: {}size mismatch: A is {} by {}, and must be square", request.matrix.string(),
                file.size_place, file.rows, file.columns);
  choose_triangle(file, request, system);
  read_b(request, file.rows, system);

  oracle::Problem& problem = system.problem;
  problem.routine = request.routine;
  problem.trans = request.trans;
  problem.diag = request.diag;
  problem.n = static_cast<std::int64_t>(file.rows);
  problem.entries = std::move(file.entries);
  std::erase_if(problem.entries, [&](const Entry& entry) {
    return problem.upper() ? entry.row > entry.column : entry.row < entry.column;
  });
  if (request.routine.storage == oracle::Storage::band) {
    for (const Entry& entry : problem.entries) {
      problem.bandwidth = std::max(problem.bandwidth, std::abs(std::int64_t{entry.row} - entry.column));
    }
  }
  problem.leading_dimension = problem.least_leading_dimension();
  return system;
}

}  // namespace trisafe::generators
