// The programs and libraries that this process has loaded. The dynamic linker's lock is held while they
// change.
#pragma once

#include <link.h>

#include "suites/watch/channel.hpp"

namespace trisafe::watch {

struct Object {
  std::atomic<bool> is_loaded;
  bool is_program;
  bool is_lapack;  ///< A library with the routines, or a layer over one.
  std::uintptr_t base;
  std::uintptr_t end;  ///< No code lies beyond it.
  std::uint32_t file;
  std::uint32_t blas_spellings;  ///< One bit for each.

  [[nodiscard]] Place place_of(std::uintptr_t address) const { return {file, address - base}; }
};

/// An entry for an object that has just been mapped, or null if there is no room. It is not yet `is_loaded`.
Object* new_object(const link_map& map);

/// The entry at this address, if it is one. An object that was never announced has another cookie.
Object* object_by_cookie(std::uintptr_t cookie);

const Object* object_at(std::uintptr_t address);

/// The file of `library` if it has a BLAS with names of that spelling, or else the first that was loaded.
std::uint32_t blas_for(const Object* library, std::uint8_t spelling);

/// A place in the routine by which this thread last came into LAPACK from outside.
Place find_entrance();

}  // namespace trisafe::watch
