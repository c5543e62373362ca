#include "suites/worker/library.hpp"

#include <dlfcn.h>

#include <filesystem>

#include "io/error.hpp"
#include "suites/worker/loader.hpp"
#include "suites/worker/own_solver.hpp"

namespace trisafe::suites {
namespace {

using oracle::Routine;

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

void find_symbols(const LoadRequest& request, void* handle, Library& library) {
  Loaded& loaded = library.description;
  const std::string own_file = std::filesystem::canonical(request.path).string();
  for (const Routine routine : oracle::all_routines()) {
    const std::size_t k = routine.index();
    const std::string name = routine.name();
    std::string chosen = request.symbol;
    if (const std::size_t at = chosen.find("{routine}"); at != std::string::npos) chosen.replace(at, 9, name);
    for (const std::string& candidate :
         chosen.empty() ? usual_names(name, request.integer_bits) : std::vector{chosen}) {
      void* address = dlsym(handle, candidate.c_str());
      if (address == nullptr || library.routines[k] != nullptr) continue;
      // dlsym also searches dependencies, and a routine from there would be judged in the subject's name.
      loaded.routines[k].file = file_of(address);
      if (loaded.routines[k].file != own_file) continue;
      loaded.routines[k].name = candidate;
      library.routines[k] = address;
    }
    library.solvers[k] =
        find_blas(handle, std::string(routine.info().unprotected), request.integer_bits, loaded.solvers[k]);
    find_blas(handle, std::string(routine.info().sum), request.integer_bits, loaded.sums[k]);
  }
}

void load_shared(const LoadRequest& request, Library& library) {
  const std::set<std::string> before = loaded_files();
  if (!request.blas.empty() && !is_blas(open_library(request.blas, true))) {
    throw Error("{} is not a BLAS: it has no xAXPY; give --blas the library that holds the BLAS routines",
                request.blas);
  }
  void* handle = open_library(request.path, false);
  for (const std::string& file : loaded_files()) {
    if (!before.contains(file)) library.description.files.push_back(file);
  }
  find_symbols(request, handle, library);
  library.description.version = library_version(handle);
}

}  // namespace

Library load_library(const LoadRequest& request) {
  Library library;
  Loaded& loaded = library.description;
  library.integer_bits = request.integer_bits;
  loaded.routines = loaded.solvers = loaded.sums = std::vector<Symbol>(oracle::kRoutineCount);
  try {
    if (request.source == Source::shared_library) {
      load_shared(request, library);
    } else {
      load_own_solver(request, library);
    }
    loaded.flushes_on_load = is_flushing();
    if (request.flush_to_zero) turn_flush_to_zero_on();
  } catch (const Error& error) {
    loaded.error = error.what();
  }
  library.mode = FloatMode::take_current();
  return library;
}

}  // namespace trisafe::suites
