#include "suites/worker/own_solver.hpp"

#include <hwy/highway.h>
#include <strings.h>
#include <trisafe/trisafe.h>

#include "io/error.hpp"
#include "suites/worker/loader.hpp"

namespace trisafe::suites {
namespace {

/// One of our C functions with Fortran's arguments.
template <class Entry, class Real,
          int (*kSolve)(char, char, char, char, std::int64_t, const Entry*, Entry*, Real*, Real*)>
void as_fortran(const char* uplo, const char* trans, const char* diag, const char* normin,
                const std::int64_t* n, const Entry* matrix, Entry* x, Real* scale, Real* cnorm,
                std::int64_t* info) {
  *info = kSolve(*uplo, *trans, *diag, *normin, *n, matrix, x, scale, cnorm);
}

template <class Entry, class Real, auto kDefault, auto kClassic>
void* ours(bool classic) {
  return reinterpret_cast<void*>(classic ? as_fortran<Entry, Real, kClassic>
                                         : as_fortran<Entry, Real, kDefault>);
}

}  // namespace

void load_own_solver(const LoadRequest& request, Library& library) {
  Loaded& loaded = library.description;
  const bool classic = request.source == Source::classic_method;
  library.routines = {ours<float, float, trisafe_slatps, trisafe_slatps_classic>(classic),
                      ours<double, double, trisafe_dlatps, trisafe_dlatps_classic>(classic),
                      ours<void, float, trisafe_clatps, trisafe_clatps_classic>(classic),
                      ours<void, double, trisafe_zlatps, trisafe_zlatps_classic>(classic)};
  library.integer_bits = 64;
  loaded.version = fmt::format("trisafe {}, {} method", trisafe_version(), classic ? "classic" : "default");
  for (const oracle::Routine routine : oracle::all_routines()) {
    if (library.routines[routine.index()] == nullptr) continue;
    loaded.routines[routine.index()] = {
        fmt::format("trisafe_{}{}", routine.name(), classic ? "_classic" : ""), file_of(trisafe_version())};
  }
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    loaded.targets.emplace_back(hwy::TargetName(target));
    if (!loaded.target.empty() ||
        (!request.target.empty() && strcasecmp(request.target.c_str(), hwy::TargetName(target)) != 0))
      continue;
    loaded.target = hwy::TargetName(target);
    if (!request.target.empty()) hwy::SetSupportedTargetsForTest(target);
  }
  if (loaded.target.empty())
    throw Error("this machine cannot run the target '{}'; see 'trisafe list targets'", request.target);
}

}  // namespace trisafe::suites
