// LAPACK's own symbols. The hidden string lengths that Fortran appends are never read, so a caller may pass
// them or not.
#include <dlfcn.h>

#include <cstddef>
#include <cstdint>

#include "trisafe/trisafe.h"

// Weak, so that the library loads without LAPACK, and a linker still exports a program's own XERBLA for it.
extern "C" {
[[gnu::weak, gnu::visibility("default")]] void xerbla_(const char* name, const void* position,
                                                       std::size_t length);
[[gnu::weak, gnu::visibility("default")]] void xerbla_64_(const char* name, const void* position,
                                                          std::size_t length);
}

namespace {

using Xerbla = void (*)(const char*, const void*, std::size_t);

/// The search at run time finds a LAPACK that was opened after this library.
Xerbla find_xerbla(Xerbla linked, const char* symbol) {
  return linked != nullptr ? linked : reinterpret_cast<Xerbla>(dlsym(RTLD_DEFAULT, symbol));
}

template <class Integer>
void set_info(const char* routine, int result, Integer* info) {
  *info = result;
  if (result == 0) return;
  Xerbla handler = sizeof(Integer) == 8 ? find_xerbla(xerbla_64_, "xerbla_64_") : nullptr;
  if (handler == nullptr) handler = find_xerbla(xerbla_, "xerbla_");
  // A plain xerbla_ may take either width. On a little-endian machine this slot reads the same in both.
  const Integer position[2] = {-result, 0};
  if (handler != nullptr) handler(routine, position, 6);
}

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define TRISAFE_EXPORT(symbol, name, capitals, R, Integer)                                            \
  extern "C" [[gnu::visibility("default")]] void symbol(                                              \
      const char* uplo, const char* trans, const char* diag, const char* normin, const Integer* n,    \
      const R* ap, R* x, R* scale, R* cnorm, Integer* info) {                                         \
    set_info(capitals, trisafe_##name(*uplo, *trans, *diag, *normin, *n, ap, x, scale, cnorm), info); \
  }
// NOLINTEND(bugprone-macro-parentheses)

#define TRISAFE_EXPORT_WIDTHS(name, capitals, R)           \
  TRISAFE_EXPORT(name##_, name, capitals, R, std::int32_t) \
  TRISAFE_EXPORT(name##_64_, name, capitals, R, std::int64_t)

TRISAFE_EXPORT_WIDTHS(slatps, "SLATPS", float)
TRISAFE_EXPORT_WIDTHS(dlatps, "DLATPS", double)
TRISAFE_EXPORT_WIDTHS(clatps, "CLATPS", float)
TRISAFE_EXPORT_WIDTHS(zlatps, "ZLATPS", double)
