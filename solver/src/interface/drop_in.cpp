// The routines under LAPACK's own symbols, for a library that is preloaded or linked ahead of LAPACK.
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "interface/displaced.hpp"
#include "interface/lapack_routines.hpp"

// Weak, so that the library loads without LAPACK, and a linker still exports a program's own XERBLA for it.
extern "C" {
[[gnu::weak, gnu::visibility("default")]] void xerbla_(const char* name, const void* position,
                                                       std::size_t length);
[[gnu::weak, gnu::visibility("default")]] void xerbla_64_(const char* name, const void* position,
                                                          std::size_t length);
}

namespace trisafe::detail {
namespace {

using Xerbla = void (*)(const char*, const void*, std::size_t);

/// The search at run time finds a LAPACK that was opened after this library.
Xerbla find_xerbla(Xerbla linked, const char* symbol) {
  return linked != nullptr ? linked : reinterpret_cast<Xerbla>(dlsym(RTLD_DEFAULT, symbol));
}

template <class Integer>
[[gnu::cold]] void report_illegal(const char* routine, const char* symbol, Integer position) {
  const bool suffixed = std::strstr(symbol, "_64_") != nullptr;
  Xerbla handler = suffixed ? find_xerbla(xerbla_64_, "xerbla_64_") : nullptr;
  if (handler == nullptr) handler = find_xerbla(xerbla_, "xerbla_");
  // A plain xerbla_ may take either width. On a little-endian machine this slot reads the same in both.
  const Integer slot[2] = {position, 0};
  if (handler != nullptr) handler(routine, slot, std::strlen(routine));
}

// In a library that was opened later, glibc would allocate this at its first use, and abort if it could not.
#ifdef __GLIBC__
[[gnu::tls_model("initial-exec")]]
#endif
thread_local const char* symbol_passed_on = nullptr;

/// The routine that was found may lead back here by the same symbol, and then there is none. MKL's leads back
/// by its inner one, behind which there is another.
template <class... Pointers>
[[gnu::cold, gnu::noinline]] bool call_displaced(const char* symbol, const void* caller,
                                                 Pointers... arguments) {
  const char* const outer = symbol_passed_on;
  void* const routine = outer == symbol ? nullptr : displaced_routine(symbol, caller);
  if (routine == nullptr) return false;
  symbol_passed_on = symbol;
  call_with_lengths(routine, arguments...);
  symbol_passed_on = outer;
  return true;
}

struct Names {
  const char* routine;
  const char* symbol;
};

/// Whichever library the dynamic linker would have chosen. Two words travel in registers.
struct NextLibrary {
  const Names* names;
  const void* caller;

  template <class Integer, class... Pointers>
  [[gnu::always_inline]] void refuse(Integer position, Pointers... /*arguments*/) const {
    report_illegal(names->routine, names->symbol, position);
  }
  template <class... Pointers>
  bool pass_on(Pointers... arguments) const {
    return call_displaced(names->symbol, caller, arguments...);
  }
};

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and names.
#define TRISAFE_OPTIONS const char *uplo, const char *trans, const char *diag, const char *normin
#define TRISAFE_PARAMETERS_latps(T, I) \
  TRISAFE_OPTIONS, const I *n, const T *a, T *x, Real<T>*scale, Real<T>*cnorm, I *info
#define TRISAFE_PARAMETERS_latrs(T, I) \
  TRISAFE_OPTIONS, const I *n, const T *a, const I *lda, T *x, Real<T>*scale, Real<T>*cnorm, I *info
#define TRISAFE_PARAMETERS_latbs(T, I)                                                                    \
  TRISAFE_OPTIONS, const I *n, const I *kd, const T *a, const I *lda, T *x, Real<T>*scale, Real<T>*cnorm, \
      I *info
#define TRISAFE_PARAMETERS_latrs3(T, I)                                                                    \
  TRISAFE_OPTIONS, const I *n, const I *nrhs, const T *a, const I *lda, T *x, const I *ldx, Real<T>*scale, \
      Real<T>*cnorm, Real<T>*work, const I *lwork, I *info
#define TRISAFE_ARGUMENTS_latps uplo, trans, diag, normin, n, a, x, scale, cnorm, info
#define TRISAFE_ARGUMENTS_latrs uplo, trans, diag, normin, n, a, lda, x, scale, cnorm, info
#define TRISAFE_ARGUMENTS_latbs uplo, trans, diag, normin, n, kd, a, lda, x, scale, cnorm, info
#define TRISAFE_ARGUMENTS_latrs3 \
  uplo, trans, diag, normin, n, nrhs, a, lda, x, ldx, scale, cnorm, work, lwork, info

#define TRISAFE_HEAD(symbol, stem, T, I) \
  extern "C" [[gnu::visibility("default")]] void symbol(TRISAFE_PARAMETERS_##stem(T, I))

#define TRISAFE_EXPORT(symbol, NAME, stem, T, I)                                    \
  TRISAFE_HEAD(symbol, stem, T, I) {                                                \
    static constexpr Names kNames{#NAME, #symbol};                                  \
    LapackRoutines<T, I, NextLibrary>::stem({&kNames, __builtin_return_address(0)}, \
                                            TRISAFE_ARGUMENTS_##stem);              \
  }

// A C library may have the undecorated name for a function that takes its options by value. Such a call
// stays that library's.
#define TRISAFE_SPELLING(symbol, usual, stem, T, I)                                             \
  TRISAFE_HEAD(symbol, stem, T, I) {                                                            \
    if (reinterpret_cast<std::uintptr_t>(uplo) >= 4096) return usual(TRISAFE_ARGUMENTS_##stem); \
    call_displaced(#symbol, __builtin_return_address(0), TRISAFE_ARGUMENTS_##stem);             \
  }

// The build gives the integer of the plain names, which is all that the two drop-ins differ in. MKL's own
// callers use the name with its prefix, and 64-bit integers whatever their caller's are. It has the other
// spellings too.
#define TRISAFE_EXPORT_NAMES(name, NAME, stem, T)                 \
  TRISAFE_EXPORT(name##_, NAME, stem, T, TRISAFE_PLAIN_INTEGER)   \
  TRISAFE_EXPORT(name##_64_, NAME, stem, T, std::int64_t)         \
  TRISAFE_EXPORT(mkl_lapack_##name, NAME, stem, T, std::int64_t)  \
  TRISAFE_SPELLING(name, name##_, stem, T, TRISAFE_PLAIN_INTEGER) \
  TRISAFE_SPELLING(NAME, name##_, stem, T, TRISAFE_PLAIN_INTEGER) \
  TRISAFE_SPELLING(name##_64, name##_64_, stem, T, std::int64_t)  \
  TRISAFE_SPELLING(NAME##_64, name##_64_, stem, T, std::int64_t)

#define TRISAFE_EXPORT_TYPE(letter, LETTER, T)                 \
  TRISAFE_EXPORT_NAMES(letter##latps, LETTER##LATPS, latps, T) \
  TRISAFE_EXPORT_NAMES(letter##latrs, LETTER##LATRS, latrs, T) \
  TRISAFE_EXPORT_NAMES(letter##latbs, LETTER##LATBS, latbs, T) \
  TRISAFE_EXPORT_NAMES(letter##latrs3, LETTER##LATRS3, latrs3, T)
// NOLINTEND(bugprone-macro-parentheses)

TRISAFE_EXPORT_TYPE(s, S, float)
TRISAFE_EXPORT_TYPE(d, D, double)
TRISAFE_EXPORT_TYPE(c, C, std::complex<float>)
TRISAFE_EXPORT_TYPE(z, Z, std::complex<double>)

}  // namespace trisafe::detail
