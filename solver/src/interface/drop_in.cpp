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
void set_info(const char* routine, int result, Integer* info, bool suffixed) {
  *info = result;
  if (result == 0) return;
  Xerbla handler = suffixed ? find_xerbla(xerbla_64_, "xerbla_64_") : nullptr;
  if (handler == nullptr) handler = find_xerbla(xerbla_, "xerbla_");
  // A plain xerbla_ may take either width. On a little-endian machine this slot reads the same in both.
  const Integer position[2] = {-result, 0};
  if (handler != nullptr) handler(routine, position, 6);
}

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define TRISAFE_EXPORT(letter, capital, suffix, R, Integer)                                               \
  extern "C" [[gnu::visibility("default")]] void letter##latps##suffix(                                   \
      const char* uplo, const char* trans, const char* diag, const char* normin, const Integer* n,        \
      const R* ap, R* x, R* scale, R* cnorm, Integer* info) {                                             \
    set_info(capital "LATPS",                                                                             \
             trisafe_##letter##latps(*uplo, *trans, *diag, *normin, *n, ap, x, scale, cnorm), info,       \
             sizeof(#suffix) > 2);                                                                        \
  }                                                                                                       \
  extern "C" [[gnu::visibility("default")]] void letter##latrs##suffix(                                   \
      const char* uplo, const char* trans, const char* diag, const char* normin, const Integer* n,        \
      const R* a, const Integer* lda, R* x, R* scale, R* cnorm, Integer* info) {                          \
    set_info(capital "LATRS",                                                                             \
             trisafe_##letter##latrs(*uplo, *trans, *diag, *normin, *n, a, *lda, x, scale, cnorm), info,  \
             sizeof(#suffix) > 2);                                                                        \
  }                                                                                                       \
  extern "C" [[gnu::visibility("default")]] void letter##latbs##suffix(                                   \
      const char* uplo, const char* trans, const char* diag, const char* normin, const Integer* n,        \
      const Integer* kd, const R* ab, const Integer* ldab, R* x, R* scale, R* cnorm, Integer* info) {     \
    set_info(capital "LATBS",                                                                             \
             trisafe_##letter##latbs(*uplo, *trans, *diag, *normin, *n, *kd, ab, *ldab, x, scale, cnorm), \
             info, sizeof(#suffix) > 2);                                                                  \
  }
// NOLINTEND(bugprone-macro-parentheses)

// The build gives the integer of the plain names, which is all that the two drop-ins differ in.
#define TRISAFE_EXPORT_WIDTHS(letter, capital, R)              \
  TRISAFE_EXPORT(letter, capital, _, R, TRISAFE_PLAIN_INTEGER) \
  TRISAFE_EXPORT(letter, capital, _64_, R, std::int64_t)

TRISAFE_EXPORT_WIDTHS(s, "S", float)
TRISAFE_EXPORT_WIDTHS(d, "D", double)
TRISAFE_EXPORT_WIDTHS(c, "C", float)
TRISAFE_EXPORT_WIDTHS(z, "Z", double)
