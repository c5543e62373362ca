#include "subjects/worker/own_solver.hpp"

#include <trisafe/trisafe.h>

#include "io/error.hpp"
#include "subjects/common/loader.hpp"

namespace trisafe::subjects {
namespace {

using Integer = std::int64_t;

/// One of our C functions with Fortran's arguments, where everything is a pointer and INFO comes last.
template <auto kSolve>
struct AsFortran;

template <class... Arguments, int (*kSolve)(Arguments...)>
struct AsFortran<kSolve> {
  template <class Argument>
  using Passed = std::conditional_t<std::is_pointer_v<Argument>, Argument, const Argument*>;

  template <class Argument>
  static Argument received(Passed<Argument> passed) {
    if constexpr (std::is_pointer_v<Argument>) {
      return passed;
    } else {
      return *passed;
    }
  }

  static void call(Passed<Arguments>... arguments, Integer* info) {
    *info = kSolve(received<Arguments>(arguments)...);
  }
};

/// Ours takes no workspace, so what LAPACK's WORK and LWORK call for is done here, as in the drop-in.
template <auto kSolve>
struct WithWorkspace;

template <class Matrix, class Entry, class Real,
          int (*kSolve)(char, char, char, char, Integer, Integer, Matrix, Integer, Entry*, Integer, Real*,
                        Real*)>
struct WithWorkspace<kSolve> {
  static int solve(char uplo, char trans, char diag, char normin, Integer n, Integer count, Matrix a,
                   Integer lda, Entry* x, Integer ldx, Real* scale, Real* cnorm, Real* work, Integer length) {
    *work = 1;
    if (length == -1) return 0;
    return length < 1 ? -14 : kSolve(uplo, trans, diag, normin, n, count, a, lda, x, ldx, scale, cnorm);
  }
};

template <auto... kSolves>
Library::Addresses addresses_of() {
  return {reinterpret_cast<void*>(AsFortran<kSolves>::call)...};
}

/// Selects the target that was asked for, and returns the one that the solver then uses.
std::string select_target(const std::string& asked, std::vector<std::string>& available) {
  for (int index = 0; const char* name = trisafe_runnable_target(index); ++index)
    available.emplace_back(name);
  if (!asked.empty() && trisafe_use_target(asked.c_str()) != 0)
    throw Error("this machine cannot run the target '{}'; see 'trisafe list targets'", asked);
  return trisafe_vector_target();
}

}  // namespace

void load_own_solver(const LoadRequest& request, Library& library) {
  Loaded& loaded = library.description;
  const bool classic = request.source == Source::classic_method;
  library.routines =
      classic ? addresses_of<trisafe_slatps_classic, trisafe_dlatps_classic, trisafe_clatps_classic,
                             trisafe_zlatps_classic, trisafe_slatrs_classic, trisafe_dlatrs_classic,
                             trisafe_clatrs_classic, trisafe_zlatrs_classic, trisafe_slatbs_classic,
                             trisafe_dlatbs_classic, trisafe_clatbs_classic, trisafe_zlatbs_classic>()
              : addresses_of<trisafe_slatps, trisafe_dlatps, trisafe_clatps, trisafe_zlatps, trisafe_slatrs,
                             trisafe_dlatrs, trisafe_clatrs, trisafe_zlatrs, trisafe_slatbs, trisafe_dlatbs,
                             trisafe_clatbs, trisafe_zlatbs, WithWorkspace<trisafe_slatrs3>::solve,
                             WithWorkspace<trisafe_dlatrs3>::solve, WithWorkspace<trisafe_clatrs3>::solve,
                             WithWorkspace<trisafe_zlatrs3>::solve>();
  library.integer_bits = 64;
  loaded.version = fmt::format("trisafe {}, {} method", trisafe_version(), classic ? "classic" : "default");
  for (const oracle::Routine routine : oracle::all_routines()) {
    if (library.routines[routine.index()] == nullptr) continue;
    loaded.routines[routine.index()] = {
        fmt::format("trisafe_{}{}", routine.name(), classic ? "_classic" : ""), file_of(trisafe_version())};
  }
  loaded.target = select_target(request.target, loaded.targets);
}

}  // namespace trisafe::subjects
