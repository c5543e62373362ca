// The code that a library's symbols are pointed at. Each stub serves one binding. The dynamic linker's lock
// is held while they are handed out and taken back.
#pragma once

#include <cstdint>

#include "suites/run/replacer/routines.hpp"

namespace trisafe::run {

struct Stub {
  Binding binding;
  const void* owner;  ///< Null while it is free.
  std::uintptr_t address;
};

/// One for that routine, whose binding is still to be filled in. Null if none is left.
Stub* take_stub(const Routine& routine, const void* owner);

/// This is also done at exit, when other threads may still be at work, so a binding keeps its routines.
void free_stubs_of(const void* owner);

}  // namespace trisafe::run
