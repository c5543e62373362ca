#include "bench/timing.hpp"

#include <chrono>
#include <cstring>

#include "subjects/layout.hpp"
#include "subjects/worker/fortran_call.hpp"

namespace trisafe::suites {
namespace {

template <class Call>
double seconds_for_one(const TimeRequest& request, const Call& call) {
  // What the caches hold must not depend on whose turn came before.
  call();
  const auto start = std::chrono::steady_clock::now();
  for (std::int64_t k = 0; k < request.repeats; ++k) call();
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  return elapsed.count() / static_cast<double>(request.repeats);
}

}  // namespace

Timed Timing::run(const TimeRequest& request) {
  if (request.activity != Activity::caller && request.activity != Activity::inner_solve)
    return run_solves(request);
  if (!caller_ || !caller_->serves(request)) caller_.emplace(library_, request);
  if (request.activity == Activity::inner_solve) (*caller_)();
  const double seconds = request.activity == Activity::caller ? seconds_for_one(request, *caller_) : 0;
  return {.seconds = seconds, .result = caller_->result()};
}

Timed Timing::run_solves(const TimeRequest& request) {
  arrays_.prepare(request);
  if (request.activity == Activity::read_matrix) {
    const auto read = [&] { asm volatile("" : : "r"(arrays_.read_matrix()) : "memory"); };
    return {.seconds = seconds_for_one(request, read), .result = 0};
  }

  double scale = 0;
  std::int64_t info = 0;
  using oracle::Argument;
  Arguments arguments;
  arguments[Argument::uplo] = &request.uplo;
  arguments[Argument::trans] = &request.trans;
  arguments[Argument::diag] = "N";
  arguments[Argument::normin] = &request.normin;
  arguments[Argument::n] = &request.n;
  arguments[Argument::bandwidth] = &request.bandwidth;
  arguments[Argument::matrix] = arrays_.matrix;
  arguments[Argument::leading_dimension] = &arrays_.leading_dimension;
  arguments[Argument::x] = arrays_.x.data();
  arguments[Argument::scale] = &scale;
  arguments[Argument::cnorm] = arrays_.column_norms.data();
  arguments[Argument::info] = &info;
  const std::size_t index = request.routine.index();
  const FortranCall solve = request.activity == Activity::unprotected_solve
                                ? unprotected_call(library_.solvers[index], request.routine, arguments)
                                : protected_call(library_.routines[index], request.routine, arguments);
  const std::size_t bytes = Scalars(nullptr, request.routine).bytes(static_cast<std::size_t>(request.n));
  const double seconds = seconds_for_one(request, [&] {
    std::memcpy(arrays_.x.data(), arrays_.b.data(), bytes);
    solve();
  });
  return {.seconds = seconds, .result = Scalars(&scale, request.routine, true).get(0).real()};
}

}  // namespace trisafe::suites
