// Off-diagonal entries of about 1/n^2 keep the manual's growth bound near 1, so on the well-conditioned
// system a vendor takes its fast path. Most of the grid's other systems are made from that.
#include "suites/bench/systems.hpp"

#include <cstring>

#include "generators/random.hpp"
#include "subjects/common/layout.hpp"

namespace trisafe::bench {
namespace {

using oracle::Complex;
using oracle::Storage;

/// Some vendors read beside their arrays.
constexpr std::size_t kSlack = std::size_t{1} << 16;

/// Reads `bytes`, a multiple of 4, from each of four places side by side.
#if defined(__x86_64__) && !defined(__clang__)
[[gnu::target_clones("avx512f", "avx2", "default")]]
#endif
std::uint32_t
read_streams(const char* first, std::size_t gap, std::size_t bytes) {
  std::uint32_t seen = 0;
  for (std::size_t at = 0; at < bytes; at += sizeof seen) {
    for (std::size_t stream = 0; stream < 4; ++stream) {
      std::uint32_t word = 0;
      std::memcpy(&word, first + stream * gap + at, sizeof word);
      seen |= word;
    }
  }
  return seen;
}

Complex draw_number(generators::Random& random, oracle::Routine routine) {
  return {2 * random.significand() - 3, routine.is_complex() ? 2 * random.significand() - 3 : 0};
}

/// Nearly the largest exponent: 1000, or 125 in single precision.
int widest_exponent(oracle::Routine routine) { return routine.format().max_exponent * 125 / 128; }

double draw_power(generators::Random& random, oracle::Routine routine) {
  return std::ldexp(1, random.between(-widest_exponent(routine), widest_exponent(routine)));
}

/// The factor of each row, or of each column. The extremes of a grading are 2^716 and 2^-716, or 2^89 and
/// 2^-89 in single precision.
std::vector<double> line_factors(const TimeRequest& request, bool of_rows, generators::Random& random) {
  const int extreme = request.routine.format().max_exponent * 7 / 10;
  std::vector<double> factors(static_cast<std::size_t>(request.n), 1);
  for (std::size_t k = 0; k < factors.size(); ++k) {
    const auto graded =
        static_cast<int>(extreme - 2 * extreme * static_cast<std::int64_t>(k) / (request.n - 1));
    if (of_rows && request.system == BenchSystem::tiny) factors[k] = std::ldexp(1, -extreme);
    if (of_rows && request.system == BenchSystem::huge) factors[k] = std::ldexp(1, extreme);
    if (request.system == (of_rows ? BenchSystem::graded_rows : BenchSystem::graded_columns))
      factors[k] = std::ldexp(1, graded);
    if (of_rows && request.system == BenchSystem::random_rows)
      factors[k] = draw_power(random, request.routine);
  }
  return factors;
}

bool grows(BenchSystem system) {
  return system == BenchSystem::needs_scaling || system == BenchSystem::overflowing;
}

/// The systems that are not made from the well-conditioned one.
bool has_own_entries(BenchSystem system) {
  return system >= BenchSystem::random_exponents && system <= BenchSystem::alternating;
}

/// For those systems: an entry of column j, at this distance from the diagonal. Its parts are drawn from
/// (0.5, 1), and then scaled.
Complex own_entry(const TimeRequest& request, std::size_t j, std::int64_t distance,
                  generators::Random& random) {
  constexpr std::size_t kTurn = 8;
  const Complex drawn =
      Complex{random.significand(), request.routine.is_complex() ? random.significand() : 0} / 2.0;
  if (request.system == BenchSystem::random_exponents) return drawn * draw_power(random, request.routine);
  if (distance == 0) return 1;
  if (distance > 1) return request.system == BenchSystem::rapid_growth ? drawn : 0;
  const int widest = widest_exponent(request.routine);
  if (request.system == BenchSystem::rapid_decay) return drawn * std::ldexp(1, -widest / 3);
  const bool falls = request.system == BenchSystem::alternating && j / kTurn % 2 == 1;
  return drawn * std::ldexp(1, falls ? -widest / 4 : widest / 4);
}

/// A(i, j), at this distance from the diagonal, before any grading. Where x grows, the first off-diagonal
/// takes it steadily from 2^60 to about 2^140 (2^480 to 2^1120 in double).
Complex plain_entry(const TimeRequest& request, std::int64_t j, std::int64_t distance, Complex noise) {
  if (request.system == BenchSystem::decaying) return distance > 1 ? 0 : (distance == 1 ? 1 : 1e4);
  if (request.system == BenchSystem::singular && distance == 0 && j == request.n / 2) return 0;
  const bool in_longest_column = j == (request.uplo == 'U' ? request.n - 1 : 0);
  if (request.system == BenchSystem::overflowing && in_longest_column && distance == request.bandwidth)
    return 0x1p1000;
  const Complex small = noise / static_cast<double>(request.n * request.n);
  if (distance == 0) return small + 2.0;
  if (distance > 1 || !grows(request.system)) return small;
  return small -
         2 * std::exp2(0.625 * request.routine.format().max_exponent / static_cast<double>(request.n - 1));
}

}  // namespace

void BenchArrays::build_matrix(const TimeRequest& request) {
  const auto n = static_cast<std::size_t>(request.n);
  const auto reach = static_cast<std::size_t>(request.bandwidth);
  const bool upper = request.uplo == 'U';
  const Storage storage = request.routine.storage;
  const std::size_t leading = storage == Storage::band ? reach + 1 : n;
  const oracle::Triangle triangle{storage, upper, n, reach, leading};
  leading_dimension = static_cast<std::int64_t>(leading);
  bytes_ = subjects::Scalars(nullptr, request.routine).bytes(triangle.size());
  storage_.emplace(request.matrix_file, subjects::SharedFile::Access::read_and_write, bytes_ + 2 * kSlack);
  matrix = std::memset(static_cast<char*>(storage_->header()) + kSlack, 0, bytes_);
  column_norms.assign(n, 0);

  generators::Random random("bench", 1, n);
  const std::vector<double> rows = line_factors(request, true, random);
  const std::vector<double> columns = line_factors(request, false, random);
  const subjects::Scalars entries(matrix, request.routine);
  for (std::size_t j = 0; j < n; ++j) {
    double norm = 0;
    const auto [first, count] = triangle.rows(j);
    for (std::size_t i = first; i < first + count; ++i) {
      const auto distance = static_cast<std::int64_t>(upper ? j - i : i - j);
      Complex value = has_own_entries(request.system)
                          ? own_entry(request, j, distance, random)
                          : rows[i] * columns[j] *
                                plain_entry(request, static_cast<std::int64_t>(j), distance,
                                            draw_number(random, request.routine));
      if (request.system == BenchSystem::random_pivots && distance == 0)
        value *= draw_power(random, request.routine);
      entries.set(triangle.place(i, j), value);
      norm += distance == 0 ? 0 : std::abs(value.real()) + std::abs(value.imag());
    }
    subjects::Scalars(column_norms.data(), request.routine, true).set(j, norm * 1.001);
  }
}

void BenchArrays::prepare(const TimeRequest& request) {
  if (matrix == nullptr || request.routine != built_.routine || request.n != built_.n ||
      request.bandwidth != built_.bandwidth || request.uplo != built_.uplo ||
      request.system != built_.system) {
    build_matrix(request);
    built_ = request;
  }
  const auto n = static_cast<std::size_t>(request.n);
  const std::size_t solved_first = (request.uplo == 'U') == (request.trans == 'N') ? n - 1 : 0;
  const double size =
      grows(request.system) ? std::exp2(request.routine.format().max_exponent * 15.0 / 32) : 1;
  generators::Random random("bench-b", 1, n);
  const std::size_t entries = n * static_cast<std::size_t>(request.columns);
  b.resize(2 * entries);
  x.resize(2 * entries);
  for (std::size_t place = 0; place < entries; ++place) {
    const std::size_t i = place % n;
    Complex value = (draw_number(random, request.routine) + 2.0) * size;
    if (request.system == BenchSystem::decaying || request.system == BenchSystem::rapid_decay ||
        request.system == BenchSystem::alternating)
      value = i == solved_first ? 1 : 0;
    if (request.system == BenchSystem::unit_vector) value = i == n / 2 ? 1 : 0;
    subjects::Scalars(b.data(), request.routine).set(place, value);
  }
}

std::uint64_t BenchArrays::read_matrix() const {
  const char* const start = static_cast<const char*>(matrix);
  if (built_.routine.storage != Storage::full) {
    const std::size_t quarter = bytes_ / 16 * 4;
    return read_streams(start, quarter, quarter) | read_streams(start + 4 * quarter, 0, bytes_ - 4 * quarter);
  }
  // Four columns at a time, each as long as the longest of them.
  const auto n = static_cast<std::size_t>(built_.n);
  const std::size_t entry = subjects::Scalars(nullptr, built_.routine).bytes(1);
  std::uint32_t seen = 0;
  for (std::size_t j = 0; j < n;) {
    const std::size_t width = n - j >= 4 ? 4 : 1;
    const std::size_t first = built_.uplo == 'U' ? 0 : j;
    const std::size_t last = built_.uplo == 'U' ? j + width : n;
    seen |= read_streams(start + (j * n + first) * entry, width == 4 ? n * entry : 0, (last - first) * entry);
    j += width;
  }
  return seen;
}

}  // namespace trisafe::bench
