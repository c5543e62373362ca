#include "subjects/host/lapacke.hpp"

#include <dlfcn.h>

#include <complex>
#include <mutex>

#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
#include <lapacke.h>

#include "io/error.hpp"
#include "oracle/case.hpp"
#include "subjects/common/layout.hpp"
#include "subjects/host/spec.hpp"
#include "subjects/host/vendors.hpp"

namespace trisafe::subjects {
namespace {

using oracle::Complex;
using oracle::Type;

/// LAPACKE asks for liblapack.so.3 and libblas.so.3 by name, and gets the ones that are loaded already.
void* lapacke() {
  static void* const handle = []() -> void* {
    const std::optional<LoadRequest> netlib = locate(known_vendors().front());
    if (!netlib || dlopen(netlib->blas.c_str(), RTLD_NOW) == nullptr ||
        dlopen(netlib->path.c_str(), RTLD_NOW) == nullptr)
      return nullptr;
    void* library = dlopen("liblapacke.so.3", RTLD_NOW);
    // Its scan for NaNs gives results that vary from run to run for a unit diagonal, and our input has none.
    void* set_nancheck = library != nullptr ? dlsym(library, "LAPACKE_set_nancheck") : nullptr;
    if (set_nancheck == nullptr) return nullptr;
    reinterpret_cast<decltype(LAPACKE_set_nancheck)*>(set_nancheck)(0);
    return library;
  }();
  return handle;
}

template <class Function>
Function* lapacke_function(const char* name) {
  void* address = dlsym(lapacke(), name);
  if (address == nullptr) throw Error("the installed LAPACKE has no {}", name);
  return reinterpret_cast<Function*>(address);
}

/// Looks a function up once, with the type that lapacke.h gives it.
#define TRISAFE_LAPACKE(name)                                              \
  [] {                                                                     \
    static auto* const function = lapacke_function<decltype(name)>(#name); \
    return function;                                                       \
  }()

template <class T, class Latms>
std::vector<Complex> run_latms(Latms* latms, std::size_t n, std::size_t bandwidth, double condition,
                               std::uint64_t seed) {
  using Real = decltype(std::real(T{}));
  const auto digit = [&](int place) { return static_cast<lapack_int>(seed >> (12 * place) & 4095); };
  std::array<lapack_int, 4> state{digit(0), digit(1), digit(2), digit(3) | 1};
  std::vector<Real> singular_values(n);
  std::vector<T> matrix(n * n);
  const auto order = static_cast<lapack_int>(n);
  constexpr lapack_int kGeometricSpacing = 3;
  const lapack_int info = latms(LAPACK_COL_MAJOR, order, order, 'S', state.data(), 'N',
                                singular_values.data(), kGeometricSpacing, static_cast<Real>(condition), 1, 0,
                                static_cast<lapack_int>(bandwidth), 'N', matrix.data(), order);
  if (info != 0) throw Error("LAPACKE's xLATMS failed with INFO = {}", info);
  return {matrix.begin(), matrix.end()};
}

std::vector<Complex> conditioned_matrix(oracle::Routine routine, std::size_t n, std::size_t bandwidth,
                                        double condition, std::uint64_t seed) {
  // LAPACK's test matrix library makes no promise about threads.
  static std::mutex one_at_a_time;
  const std::lock_guard lock(one_at_a_time);
  if (routine.type == Type::s)
    return run_latms<float>(TRISAFE_LAPACKE(LAPACKE_slatms), n, bandwidth, condition, seed);
  if (routine.type == Type::d)
    return run_latms<double>(TRISAFE_LAPACKE(LAPACKE_dlatms), n, bandwidth, condition, seed);
  if (routine.type == Type::c)
    return run_latms<std::complex<float>>(TRISAFE_LAPACKE(LAPACKE_clatms), n, bandwidth, condition, seed);
  return run_latms<Complex>(TRISAFE_LAPACKE(LAPACKE_zlatms), n, bandwidth, condition, seed);
}

template <class T, class Tptrs>
oracle::Answer run_tptrs(Tptrs* tptrs, const oracle::Problem& problem) {
  const std::size_t n = problem.size();
  std::vector<T> packed(n * (n + 1) / 2);
  std::vector<T> x(n);
  const oracle::Triangle triangle{.upper = problem.upper(), .n = n};
  for (const oracle::Entry& entry : problem.entries) {
    Scalars(packed.data(), problem.routine).set(triangle.place(entry.row, entry.column), entry.value);
  }
  for (std::size_t i = 0; i < n; ++i) Scalars(x.data(), problem.routine).set(i, problem.b[i]);
  oracle::Answer answer;
  const auto order = static_cast<lapack_int>(n);
  answer.info = tptrs(LAPACK_COL_MAJOR, problem.uplo, problem.trans, problem.diag, order, 1, packed.data(),
                      x.data(), order);
  answer.x.assign(x.begin(), x.end());
  return answer;
}

}  // namespace

bool has_lapacke() { return lapacke() != nullptr; }

generators::ConditionedMatrix conditioned_matrices() {
  return has_lapacke() ? conditioned_matrix : generators::ConditionedMatrix{};
}

results::Unprotected solve_unprotected(const oracle::Judge& judge) {
  const oracle::Problem& problem = judge.problem();
  // xTPTRS takes the whole triangle, however narrow the band is.
  const bool is_too_long = problem.size() * (problem.size() + 1) / 2 > oracle::kMostTouchedEntries;
  if (judge.input() != oracle::Input::regular || problem.size() == 0 || is_large(problem) || is_too_long)
    return results::Unprotected::not_run;
  const Type type = problem.routine.type;
  const oracle::Answer answer =
      type == Type::s   ? run_tptrs<float>(TRISAFE_LAPACKE(LAPACKE_stptrs), problem)
      : type == Type::d ? run_tptrs<double>(TRISAFE_LAPACKE(LAPACKE_dtptrs), problem)
      : type == Type::c ? run_tptrs<std::complex<float>>(TRISAFE_LAPACKE(LAPACKE_ctptrs), problem)
                        : run_tptrs<Complex>(TRISAFE_LAPACKE(LAPACKE_ztptrs), problem);
  if (answer.info != 0) throw Error("LAPACKE's xTPTRS refused a regular system with INFO = {}", answer.info);
  if (!has_finite_values(answer)) return results::Unprotected::overflowed;
  return judge.residual_holds(answer) ? results::Unprotected::solved : results::Unprotected::inaccurate;
}

}  // namespace trisafe::subjects
