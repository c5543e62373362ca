// Calls of LAPACK's routines by name, in the precision of a type.
#pragma once

#include <dlfcn.h>

#include "matrices.hpp"

namespace trisafe::clients {

template <class T>
inline constexpr char kLetter = kIsComplex<T> ? (sizeof(Real<T>) == 4 ? 'c' : 'z')
                                              : (sizeof(T) == 4 ? 's' : 'd');

inline bool open_lapack() { return dlopen("liblapack.so.3", RTLD_NOW | RTLD_GLOBAL) != nullptr; }

/// `pointers` are the arguments before INFO, which is returned.
template <class T, class... Pointers>
int lapack(const std::string& routine, const Pointers*... pointers) {
  void* const address = dlsym(RTLD_DEFAULT, (kLetter<T> + routine + '_').c_str());
  int info = 0;
  reinterpret_cast<void (*)(const Pointers*..., int*, long, long, long, long)>(address)(pointers..., &info, 1,
                                                                                        1, 1, 1);
  return info;
}

}  // namespace trisafe::clients
