#include "suites/worker/library.hpp"

#include <dlfcn.h>
#include <hwy/highway.h>
#include <strings.h>
#include <trisafe/trisafe.h>

#include <filesystem>
#include <limits>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

#include "io/error.hpp"
#include "suites/worker/loader.hpp"

namespace trisafe::suites {
namespace {

using oracle::Routine;

/// Calls a Fortran routine that takes `pointers`, and then the lengths of up to four one-letter strings.
template <class... Pointers>
void call_fortran(void* routine, Pointers*... pointers) {
  using Length = std::size_t;
  reinterpret_cast<void (*)(Pointers * ..., Length, Length, Length, Length)>(routine)(pointers..., 1, 1, 1,
                                                                                      1);
}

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

void turn_flush_to_zero_on() {
#if defined(__x86_64__)
  _mm_setcsr(_mm_getcsr() | 0x8040);  // Denormals-are-zero too, as -ffast-math sets them.
#elif defined(__aarch64__)
  std::uint64_t control = 0;
  asm volatile("mrs %0, fpcr" : "=r"(control));
  asm volatile("msr fpcr, %0" : : "r"(control | 1U << 24));
#else
  throw Error("flush-to-zero cannot be switched on for this processor");
#endif
}

bool is_flushing() {
  volatile float tiny = std::numeric_limits<float>::min();
  tiny = tiny / 2;
  return tiny == 0;
}

std::vector<std::string> usual_names(const std::string& name, int integer_bits) {
  std::vector<std::string> narrow{name + '_', name, "scipy_" + name + '_'};
  std::vector<std::string> wide{name + "_64_", name + "_64", "scipy_" + name + "_64_"};
  // Where a library has both, the width that was asked for decides.
  if (integer_bits == 64) std::swap(narrow, wide);
  narrow.insert(narrow.end(), wide.begin(), wide.end());
  return narrow;
}

bool is_blas(void* handle) {
  for (const char* routine : {"saxpy", "daxpy", "caxpy", "zaxpy"}) {
    for (const std::string& name : usual_names(routine, 0)) {
      if (dlsym(handle, name.c_str()) != nullptr) return true;
    }
  }
  return false;
}

/// Searches as the dynamic linker did for the subject: what was loaded first wins.
void* find_blas(void* handle, const std::string& name, int integer_bits, Symbol& symbol) {
  for (const std::string& candidate : usual_names(name, integer_bits)) {
    void* address = dlsym(RTLD_DEFAULT, candidate.c_str());
    if (address == nullptr) address = dlsym(handle, candidate.c_str());
    if (address == nullptr) continue;
    symbol = {candidate, file_of(address)};
    return address;
  }
  return nullptr;
}

}  // namespace

Library::Library(LoadRequest request) : request_(std::move(request)) {
  loaded_.routines = loaded_.solvers = loaded_.sums = std::vector<Symbol>(oracle::kRoutineCount);
  try {
    if (request_.source == Source::shared_library) {
      load_shared();
    } else {
      load_ours();
    }
    loaded_.flushes_on_load = is_flushing();
    if (request_.flush_to_zero) turn_flush_to_zero_on();
  } catch (const Error& error) {
    loaded_.error = error.what();
  }
  std::fegetenv(&mode_);
  std::fesetenv(FE_DFL_ENV);
}

void Library::load_ours() {
  const bool classic = request_.source == Source::classic_method;
  routines_ = {ours<float, float, trisafe_slatps, trisafe_slatps_classic>(classic),
               ours<double, double, trisafe_dlatps, trisafe_dlatps_classic>(classic),
               ours<void, float, trisafe_clatps, trisafe_clatps_classic>(classic),
               ours<void, double, trisafe_zlatps, trisafe_zlatps_classic>(classic)};
  request_.integer_bits = 64;
  loaded_.version = fmt::format("trisafe {}, {} method", trisafe_version(), classic ? "classic" : "default");
  for (const Routine routine : oracle::all_routines()) {
    if (routines_[routine.index()] == nullptr) continue;
    loaded_.routines[routine.index()] = {
        fmt::format("trisafe_{}{}", routine.name(), classic ? "_classic" : ""), file_of(trisafe_version())};
  }
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    loaded_.targets.emplace_back(hwy::TargetName(target));
    if (!loaded_.target.empty() ||
        (!request_.target.empty() && strcasecmp(request_.target.c_str(), hwy::TargetName(target)) != 0))
      continue;
    loaded_.target = hwy::TargetName(target);
    if (!request_.target.empty()) hwy::SetSupportedTargetsForTest(target);
  }
  if (loaded_.target.empty())
    throw Error("this machine cannot run the target '{}'; see 'trisafe list targets'", request_.target);
}

void Library::load_shared() {
  const std::set<std::string> before = loaded_files();
  if (!request_.blas.empty() && !is_blas(open_library(request_.blas, true))) {
    throw Error("{} is not a BLAS: it has no xAXPY; give --blas the library that holds the BLAS routines",
                request_.blas);
  }
  void* handle = open_library(request_.path, false);
  for (const std::string& file : loaded_files()) {
    if (!before.contains(file)) loaded_.files.push_back(file);
  }
  find_symbols(handle);
  loaded_.version = library_version(handle);
}

void Library::find_symbols(void* handle) {
  const std::string own_file = std::filesystem::canonical(request_.path).string();
  for (const Routine routine : oracle::all_routines()) {
    const std::size_t k = routine.index();
    const std::string name = routine.name();
    std::string chosen = request_.symbol;
    if (const std::size_t at = chosen.find("{routine}"); at != std::string::npos) chosen.replace(at, 9, name);
    for (const std::string& candidate :
         chosen.empty() ? usual_names(name, request_.integer_bits) : std::vector{chosen}) {
      void* address = dlsym(handle, candidate.c_str());
      if (address == nullptr || routines_[k] != nullptr) continue;
      // dlsym also searches dependencies, and a routine from there would be judged in the subject's name.
      loaded_.routines[k].file = file_of(address);
      if (loaded_.routines[k].file != own_file) continue;
      loaded_.routines[k].name = candidate;
      routines_[k] = address;
    }
    constexpr std::array<const char*, 4> kSums{"sasum", "dasum", "scasum", "dzasum"};
    solvers_[k] =
        find_blas(handle, {name[0], 't', name[4], 's', 'v'}, request_.integer_bits, loaded_.solvers[k]);
    find_blas(handle, kSums[static_cast<std::size_t>(routine.type)], request_.integer_bits, loaded_.sums[k]);
  }
}

void Library::call(Routine routine, Arguments& a) const {
  void* const address = routines_[routine.index()];
  const char* o = a.options.data();
  if (routine.storage == oracle::Storage::packed) {
    call_fortran(address, o, o + 1, o + 2, o + 3, &a.n, a.matrix, a.x, a.scale, a.cnorm, &a.info);
  } else if (routine.storage == oracle::Storage::full) {
    call_fortran(address, o, o + 1, o + 2, o + 3, &a.n, a.matrix, &a.leading_dimension, a.x, a.scale, a.cnorm,
                 &a.info);
  } else {
    call_fortran(address, o, o + 1, o + 2, o + 3, &a.n, &a.bandwidth, a.matrix, &a.leading_dimension, a.x,
                 a.scale, a.cnorm, &a.info);
  }
}

void Library::call_in_own_mode(Routine routine, Arguments& arguments) const {
  std::fesetenv(&mode_);
  call(routine, arguments);
  std::fesetenv(FE_DFL_ENV);
}

void Library::call_unprotected(Routine routine, Arguments& a) const {
  const std::int64_t stride = 1;
  const char* o = a.options.data();
  call_fortran(solvers_[routine.index()], o, o + 1, o + 2, &a.n, a.matrix, a.x, &stride);
}

}  // namespace trisafe::suites
