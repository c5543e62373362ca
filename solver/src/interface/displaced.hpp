// The routine that a call would have reached without the drop-in.
#pragma once

#include <dlfcn.h>

namespace trisafe::detail {

/// The next one in the loader's order, or else that of the library which made the call: one that was opened
/// privately, as Python and R do, is in no such order. It may be null, or lead back to the drop-in.
inline void* displaced_routine(const char* symbol, const void* caller) {
  if (void* const next = dlsym(RTLD_NEXT, symbol)) return next;
  Dl_info calling{};
  void* const library =
      dladdr(caller, &calling) != 0 ? dlopen(calling.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
  void* const found = library != nullptr ? dlsym(library, symbol) : nullptr;
  if (library != nullptr) dlclose(library);
  dlerror();  // The program is not to find this search's message.
  return found;
}

}  // namespace trisafe::detail
