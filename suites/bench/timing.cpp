#include "suites/bench/timing.hpp"

#include <chrono>
#include <cstring>

#include "subjects/common/layout.hpp"
#include "subjects/worker/fortran_call.hpp"

namespace trisafe::bench {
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

  std::vector<double> scales(static_cast<std::size_t>(request.columns));
  const std::int64_t work_length =
      request.routine.has_columns() ? oracle::ample_workspace(static_cast<std::size_t>(request.n)) : 0;
  std::vector<double> work(static_cast<std::size_t>(work_length));
  std::int64_t info = 0;
  using oracle::Argument;
  subjects::Arguments arguments;
  arguments[Argument::uplo] = &request.uplo;
  arguments[Argument::trans] = &request.trans;
  arguments[Argument::diag] = "N";
  arguments[Argument::normin] = &request.normin;
  arguments[Argument::n] = &request.n;
  arguments[Argument::bandwidth] = &request.bandwidth;
  arguments[Argument::matrix] = arrays_.matrix;
  arguments[Argument::leading_dimension] = &arrays_.leading_dimension;
  arguments[Argument::scale] = scales.data();
  arguments[Argument::columns] = &request.columns;
  arguments[Argument::x_leading_dimension] = &request.n;
  arguments[Argument::work] = work.data();
  arguments[Argument::work_length] = &work_length;
  arguments[Argument::cnorm] = arrays_.column_norms.data();
  arguments[Argument::info] = &info;
  const std::size_t column_bytes =
      subjects::Scalars(nullptr, request.routine).bytes(static_cast<std::size_t>(request.n));
  const std::size_t bytes = column_bytes * scales.size();
  const bool is_loop = request.activity == Activity::column_loop;
  const oracle::Routine routine =
      is_loop ? oracle::Routine(request.routine.type, request.routine.storage) : request.routine;
  std::vector<subjects::FortranCall> calls;
  for (std::size_t column = 0; column < (is_loop ? scales.size() : 1); ++column) {
    arguments[Argument::x] = reinterpret_cast<char*>(arrays_.x.data()) + column * column_bytes;
    if (column > 0) arguments[Argument::normin] = "Y";
    calls.push_back(request.activity == Activity::unprotected_solve
                        ? subjects::unprotected_call(library_.solvers[routine.index()], routine, arguments)
                        : subjects::protected_call(library_.routines[routine.index()], routine, arguments));
  }
  const double seconds = seconds_for_one(request, [&] {
    std::memcpy(arrays_.x.data(), arrays_.b.data(), bytes);
    for (const subjects::FortranCall& solve : calls) solve();
  });
  return {.seconds = seconds, .result = subjects::Scalars(scales.data(), routine, true).get(0).real()};
}

}  // namespace trisafe::bench
