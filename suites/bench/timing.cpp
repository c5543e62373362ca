#include "suites/bench/timing.hpp"

#include <chrono>
#include <cstring>

#include "generators/random.hpp"
#include "suites/subjects/layout.hpp"
#include "suites/worker/fortran_call.hpp"

namespace trisafe::suites {
namespace {

using oracle::Complex;

/// Reads every byte once, in four streams, as fast as this code can: the limit for any solver.
#if defined(__x86_64__) && !defined(__clang__)
[[gnu::target_clones("avx512f", "avx2", "default")]]
#endif
std::uint64_t
read_all(const void* memory, std::size_t bytes) {
  const auto* words = static_cast<const std::uint64_t*>(memory);
  const std::size_t quarter = bytes / 32;
  std::uint64_t seen = 0;
  for (std::size_t k = 0; k < quarter; ++k)
    seen |= words[k] | words[quarter + k] | words[2 * quarter + k] | words[3 * quarter + k];
  for (std::size_t k = 4 * quarter; k < bytes / 8; ++k) seen |= words[k];
  return seen;
}

}  // namespace

// Off-diagonal entries of about 1/n^2 keep the manual's growth bound near 1, so on a well-conditioned system
// the vendor takes its fast path. For scaling, the first off-diagonal makes x grow steadily from 2^60 to
// about 2^140 (2^480 to 2^1120 in double). For extended range, one entry of 2^1000 overflows the last step.
void Timing::build_system(const TimeRequest& request) {
  const auto n = static_cast<std::size_t>(request.n);
  const bool upper = request.uplo == 'U';
  const bool grows = request.system != BenchSystem::well_conditioned;
  const double range = request.routine.format().max_exponent;
  generators::Random random("bench", 1, n);
  const auto number = [&] {
    return Complex{2 * random.significand() - 3,
                   request.routine.is_complex() ? 2 * random.significand() - 3 : 0};
  };

  matrix_ = storage_.reset(Scalars(nullptr, request.routine).bytes(n * (n + 1) / 2), 0);
  b_ = x_ = cnorm_ = std::vector<double>(2 * n);
  const Scalars matrix(matrix_, request.routine);
  const double growth = std::exp2(0.625 * range / static_cast<double>(std::max<std::size_t>(n - 1, 1)));
  for (std::size_t j = 0; j < n; ++j) {
    double norm = 0;
    for (std::size_t i = upper ? 0 : j; i < (upper ? j + 1 : n); ++i) {
      const std::size_t distance = upper ? j - i : i - j;
      Complex value = number() / static_cast<double>(n * n);
      if (distance == 0) value += 2;
      if (distance == 1 && grows) value -= 2 * growth;
      if (distance + 1 == n && n > 1 && request.system == BenchSystem::needs_extended_range) value = 0x1p1000;
      matrix.set(packed_place(upper, n, i, j), value);
      norm += distance == 0 ? 0 : std::abs(value.real()) + std::abs(value.imag());
    }
    Scalars(cnorm_.data(), request.routine, true).set(j, norm * 1.001);
    Scalars(b_.data(), request.routine).set(j, (number() + 2.0) * (grows ? std::exp2(range * 15 / 32) : 1));
  }
  built_ = request;
}

Timed Timing::run(const TimeRequest& request) {
  if (matrix_ == nullptr || request.routine != built_.routine || request.n != built_.n ||
      request.uplo != built_.uplo || request.system != built_.system) {
    build_system(request);
  }
  const auto n = static_cast<std::size_t>(request.n);
  const Scalars sizes(nullptr, request.routine);
  double scale = 0;
  std::int64_t info = 0;
  using oracle::Argument;
  Arguments arguments;
  arguments[Argument::uplo] = &request.uplo;
  arguments[Argument::trans] = &request.trans;
  arguments[Argument::diag] = "N";
  arguments[Argument::normin] = &request.normin;
  arguments[Argument::n] = &request.n;
  arguments[Argument::matrix] = matrix_;
  arguments[Argument::x] = x_.data();
  arguments[Argument::scale] = &scale;
  arguments[Argument::cnorm] = cnorm_.data();
  arguments[Argument::info] = &info;
  const std::size_t index = request.routine.index();
  const FortranCall solve = request.activity == Activity::unprotected_solve
                                ? unprotected_call(library_.solvers[index], request.routine, arguments)
                                : protected_call(library_.routines[index], request.routine, arguments);
  const auto once = [&] {
    if (request.activity == Activity::read_matrix) {
      const std::uint64_t seen = read_all(matrix_, sizes.bytes(n * (n + 1) / 2));
      asm volatile("" : : "r"(seen) : "memory");
      return;
    }
    std::memcpy(x_.data(), b_.data(), sizes.bytes(n));
    solve();
  };
  // The other subjects have had the caches since the last turn.
  if (n < 3000) once();
  const auto start = std::chrono::steady_clock::now();
  for (std::int64_t k = 0; k < request.repeats; ++k) once();
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  return {elapsed.count() / static_cast<double>(request.repeats),
          Scalars(&scale, request.routine, true).get(0).real()};
}

}  // namespace trisafe::suites
