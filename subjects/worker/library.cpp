#include "subjects/worker/library.hpp"

#include <dlfcn.h>

#include <filesystem>

#include "io/error.hpp"
#include "subjects/common/loader.hpp"
#include "subjects/worker/own_helpers.hpp"
#include "subjects/worker/own_solver.hpp"
#include "subjects/worker/xerbla.hpp"

namespace trisafe::subjects {
namespace {

using oracle::Routine;

/// Searches as the dynamic linker did for the subject: what was loaded first wins, but for its own helpers.
void* find_blas(void* handle, const std::vector<std::string>& own_helpers, const std::string& name,
                int integer_bits, Symbol& symbol) {
  for (const std::string& candidate : usual_names(name, integer_bits)) {
    void* address = dlsym(RTLD_DEFAULT, candidate.c_str());
    const bool is_own = std::binary_search(own_helpers.begin(), own_helpers.end(), candidate);
    if (address == nullptr || is_own) address = dlsym(handle, candidate.c_str());
    if (address == nullptr) continue;
    symbol = {candidate, file_of(address)};
    return address;
  }
  return nullptr;
}

void find_second_width(void* handle, const std::string& own_file, Routine routine, Library& library) {
  const std::size_t k = routine.index();
  Loaded& loaded = library.description;
  if (library.routines[k] == nullptr || names_64_bits(loaded.routines[k].name)) return;
  for (const std::string& name : usual_names(routine.name(), 64)) {
    void* address = names_64_bits(name) ? dlsym(handle, name.c_str()) : nullptr;
    if (address == nullptr || file_of(address) != own_file) continue;
    library.second_width[k] = address;
    loaded.second_width[k] = {name, own_file};
    return;
  }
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
         chosen.empty() ? usual_names(name, request.both_widths ? 0 : request.integer_bits)
                        : std::vector{chosen}) {
      void* address = dlsym(handle, candidate.c_str());
      if (address == nullptr || library.routines[k] != nullptr) continue;
      // dlsym also searches dependencies, and a routine from there would be judged in the subject's name.
      loaded.routines[k].file = file_of(address);
      if (loaded.routines[k].file != own_file) continue;
      loaded.routines[k].name = candidate;
      library.routines[k] = address;
    }
    if (request.both_widths) find_second_width(handle, own_file, routine, library);
    library.solvers[k] = find_blas(handle, loaded.own_helpers, std::string(routine.info().unprotected),
                                   request.integer_bits, loaded.solvers[k]);
    find_blas(handle, loaded.own_helpers, std::string(routine.info().sum), request.integer_bits,
              loaded.sums[k]);
  }
}

void load_shared(const LoadRequest& request, Library& library) {
  const std::set<std::string> before = loaded_files();
  if (!request.blas.empty() && blas_file(open_library(request.blas, true)).empty()) {
    throw Error("{} is not a BLAS: it has no xAXPY; give --blas the library that holds the BLAS routines",
                request.blas);
  }
  const std::set<std::string> with_blas = loaded_files();
  void* handle = open_library(request.path, false);
  Loaded& loaded = library.description;
  std::set<std::string> blas_files;
  std::set<std::string> subject_files;
  for (const std::string& file : loaded_files()) {
    if (before.contains(file)) continue;
    loaded.files.push_back(file);
    (with_blas.contains(file) ? blas_files : subject_files).insert(file);
  }
  if (request.revision.has(oracle::Feature::linking_checks) && !blas_files.empty()) {
    const std::set<std::string> helpers = prefer_own_helpers(handle, subject_files, blas_files);
    loaded.own_helpers.assign(helpers.begin(), helpers.end());
  }
  find_symbols(request, handle, library);
  Symbol ignored;
  library.sasum = find_blas(handle, loaded.own_helpers, "sasum", request.integer_bits, ignored);
  library.cdotc = find_blas(handle, loaded.own_helpers, "cdotc", request.integer_bits, ignored);
  library.has_xerbla = true;
  use_own_xerbla(handle, request.keeps_xerbla);
  const LibraryVersion version = library_version(handle, std::filesystem::canonical(request.path));
  loaded.version = version.own;
  loaded.version_with_helpers = version.with_helpers;
}

}  // namespace

Library load_library(const LoadRequest& request) {
  Library library;
  Loaded& loaded = library.description;
  library.integer_bits = request.integer_bits;
  library.revision = request.revision;
  loaded.routines = loaded.second_width = loaded.solvers = loaded.sums =
      std::vector<Symbol>(oracle::kRoutineCount);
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

}  // namespace trisafe::subjects
