#include "subjects/worker/own_solver.hpp"

#include <hwy/highway.h>
#include <strings.h>
#include <trisafe/trisafe.h>

#include "io/error.hpp"
#include "subjects/worker/loader.hpp"

namespace trisafe::suites {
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

template <auto... kSolves>
Library::Addresses addresses_of() {
  return {reinterpret_cast<void*>(AsFortran<kSolves>::call)...};
}

/// Selects the target that was asked for, and returns the one that the solver then uses.
std::string select_target(const std::string& asked, std::vector<std::string>& available) {
  std::int64_t chosen = 0;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    available.emplace_back(hwy::TargetName(target));
    if (strcasecmp(asked.c_str(), hwy::TargetName(target)) == 0) chosen = target;
  }
  if (asked.empty()) return trisafe_vector_target();
  if (chosen == 0) throw Error("this machine cannot run the target '{}'; see 'trisafe list targets'", asked);
  hwy::SetSupportedTargetsForTest(chosen);
  // With a static Highway, the solver has a copy of its own, which that call does not reach.
  if (strcasecmp(asked.c_str(), trisafe_vector_target()) != 0) {
    throw Error(
        "the solver stays on {} and cannot be moved to '{}'; build trisafe with Highway as a shared library",
        trisafe_vector_target(), asked);
  }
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
                             trisafe_clatbs, trisafe_zlatbs>();
  library.integer_bits = 64;
  loaded.version = fmt::format("trisafe {}, {} method", trisafe_version(), classic ? "classic" : "default");
  for (const oracle::Routine routine : oracle::all_routines()) {
    loaded.routines[routine.index()] = {
        fmt::format("trisafe_{}{}", routine.name(), classic ? "_classic" : ""), file_of(trisafe_version())};
  }
  loaded.target = select_target(request.target, loaded.targets);
}

}  // namespace trisafe::suites
