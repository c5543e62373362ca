// LAPACK's own symbols. The hidden string lengths that Fortran appends are never read, so a caller may pass
// them or not.
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "common/default_arithmetic.hpp"
#include "interface/columns_call.hpp"
#include "interface/displaced.hpp"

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

struct Names {
  const char* routine;
  const char* symbol;
};

/// The search at run time finds a LAPACK that was opened after this library.
Xerbla find_xerbla(Xerbla linked, const char* symbol) {
  return linked != nullptr ? linked : reinterpret_cast<Xerbla>(dlsym(RTLD_DEFAULT, symbol));
}

template <class Integer>
[[gnu::cold]] void report_illegal(Names names, Integer position) {
  const bool suffixed = std::strstr(names.symbol, "_64_") != nullptr;
  Xerbla handler = suffixed ? find_xerbla(xerbla_64_, "xerbla_64_") : nullptr;
  if (handler == nullptr) handler = find_xerbla(xerbla_, "xerbla_");
  // A plain xerbla_ may take either width. On a little-endian machine this slot reads the same in both.
  const Integer slot[2] = {position, 0};
  if (handler != nullptr) handler(names.routine, slot, std::strlen(names.routine));
}

// In a library that was opened later, glibc would allocate this at its first use, and abort if it could not.
#ifdef __GLIBC__
[[gnu::tls_model("initial-exec")]]
#endif
thread_local bool passing = false;

/// The manual promises nothing for input that is not finite, yet LAPACK's callers draw warnings and even
/// right answers from what its own routine then does. So that routine gets the call, if the process has it.
template <class... Pointers>
[[gnu::cold, gnu::noinline]] bool pass_on(const char* symbol, const void* caller, Pointers... arguments) {
  void* const routine = passing ? nullptr : displaced_routine(symbol, caller);
  if (routine == nullptr) return false;
  constexpr std::size_t kLength = 1;
  passing = true;
  reinterpret_cast<void (*)(Pointers..., std::size_t, std::size_t, std::size_t, std::size_t)>(routine)(
      arguments..., kLength, kLength, kLength, kLength);
  passing = false;
  return true;
}

/// LAPACK's condition estimators overlook a NaN, but answer s = 0 with a warning. If only b was not finite,
/// xLATRS leaves s alone: xLATRS3 would take s = 0 for a zero pivot, and clear the NaNs from the blocks that
/// it has solved.
template <class T>
[[gnu::cold, gnu::noinline]] void make_failure_plain(const Shape& shape, T* x, Real<T>* scale) {
  const System<T> system = system_of<T>(shape);
  if (shape.storage == Storage::full && is_finite(system)) return;
  if (!std::isfinite(*scale)) reject_non_finite(std::span(x, system.n));
  if (!are_finite(x, {0, system.n})) *scale = 0;
}

/// For a call that no other library takes.
template <class T>
System<T> with_infinite_pivots(const Shape& shape) {
  System<T> system = system_of<T>(shape);
  system.takes_infinite_pivots = true;
  return system;
}

/// For input that is not finite. `leading` are the arguments before x, as they came.
template <class T, class Integer, class... Pointers>
[[gnu::cold]] void serve_non_finite(const char* symbol, const void* caller, const Shape& shape, T* x,
                                    Real<T>* scale, Real<T>* cnorm, Integer* info, Pointers... leading) {
  if (!pass_on(symbol, caller, leading..., x, scale, cnorm, info))
    *scale = with_scale<Real<T>>(
                 by_either_method(with_infinite_pivots<T>(shape), x, wanted_norms(shape, cnorm), Form::scale))
                 .scale;
  in_default_arithmetic(make_failure_plain<T>, shape, x, scale);
}

template <class T, class Integer, class... Pointers>
[[gnu::always_inline]] inline void serve(Names names, const Shape& shape, T* x, Real<T>* scale,
                                         Real<T>* cnorm, Integer* info, Pointers... leading) {
  const int position = illegal_position(shape);
  *info = -position;
  if (position != 0) return report_illegal<Integer>(names, position);
  const ExponentResult result =
      by_either_method(system_of<T>(shape), x, wanted_norms(shape, cnorm), Form::drop_in);
  *scale = with_scale<Real<T>>(result).scale;
  if (result.status != Status::non_finite_input) [[likely]]
    return;
  serve_non_finite(names.symbol, __builtin_return_address(0), shape, x, scale, cnorm, info, leading...);
}

/// xLATRS3. It finds its own memory, so it asks for one entry of WORK. No column is passed on, since another
/// library's xLATRS may spoil CNORM, or the next column.
template <class T, class Integer>
[[gnu::always_inline]] inline void serve_columns(Names names, const Shape& shape, const RightSides& x,
                                                 Real<T>* scales, Real<T>* cnorm, Real<T>* work,
                                                 Integer length, Integer* info) {
  int position = illegal_position(shape, x);
  if (position == 0 && length < 1 && length != -1) position = 14;
  *info = -position;
  if (position != 0) return report_illegal<Integer>(names, position);
  work[0] = 1;
  if (length == -1) return;
  const Columns<T> columns = columns_of<T>(shape, x);
  const auto report = [&](std::size_t column, const ExponentResult& result) {
    scales[column] = with_scale<Real<T>>(result).scale;
    if (result.status == Status::non_finite_input)
      in_default_arithmetic(make_failure_plain<T>, shape, part_of(columns, column, 1).entries.data(),
                            scales + column);
  };
  by_any_method(with_infinite_pivots<T>(shape), columns, wanted_norms(shape, cnorm), report);
}

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define TRISAFE_EXPORT(letter, capital, suffix, T, Integer)                                                \
  extern "C" [[gnu::visibility("default")]] void letter##latps##suffix(                                    \
      const char* uplo, const char* trans, const char* diag, const char* normin, const Integer* n,         \
      const T* ap, T* x, Real<T>* scale, Real<T>* cnorm, Integer* info) {                                  \
    serve({capital "LATPS", __func__}, {Storage::packed, *uplo, *trans, *diag, *normin, *n, 0, ap, 0}, x,  \
          scale, cnorm, info, uplo, trans, diag, normin, n, ap);                                           \
  }                                                                                                        \
  extern "C" [[gnu::visibility("default")]] void letter##latrs##suffix(                                    \
      const char* uplo, const char* trans, const char* diag, const char* normin, const Integer* n,         \
      const T* a, const Integer* lda, T* x, Real<T>* scale, Real<T>* cnorm, Integer* info) {               \
    serve({capital "LATRS", __func__}, {Storage::full, *uplo, *trans, *diag, *normin, *n, 0, a, *lda}, x,  \
          scale, cnorm, info, uplo, trans, diag, normin, n, a, lda);                                       \
  }                                                                                                        \
  extern "C" [[gnu::visibility("default")]] void letter##latbs##suffix(                                    \
      const char* uplo, const char* trans, const char* diag, const char* normin, const Integer* n,         \
      const Integer* kd, const T* ab, const Integer* ldab, T* x, Real<T>* scale, Real<T>* cnorm,           \
      Integer* info) {                                                                                     \
    serve({capital "LATBS", __func__}, {Storage::band, *uplo, *trans, *diag, *normin, *n, *kd, ab, *ldab}, \
          x, scale, cnorm, info, uplo, trans, diag, normin, n, kd, ab, ldab);                              \
  }                                                                                                        \
  extern "C" [[gnu::visibility("default")]] void letter##latrs3##suffix(                                   \
      const char* uplo, const char* trans, const char* diag, const char* normin, const Integer* n,         \
      const Integer* nrhs, const T* a, const Integer* lda, T* x, const Integer* ldx, Real<T>* scale,       \
      Real<T>* cnorm, Real<T>* work, const Integer* lwork, Integer* info) {                                \
    serve_columns<T>({capital "LATRS3", __func__},                                                         \
                     {Storage::full, *uplo, *trans, *diag, *normin, *n, 0, a, *lda}, {*nrhs, x, *ldx},     \
                     scale, cnorm, work, *lwork, info);                                                    \
  }
// NOLINTEND(bugprone-macro-parentheses)

// The build gives the integer of the plain names, which is all that the two drop-ins differ in.
#define TRISAFE_EXPORT_WIDTHS(letter, capital, T)              \
  TRISAFE_EXPORT(letter, capital, _, T, TRISAFE_PLAIN_INTEGER) \
  TRISAFE_EXPORT(letter, capital, _64_, T, std::int64_t)

TRISAFE_EXPORT_WIDTHS(s, "S", float)
TRISAFE_EXPORT_WIDTHS(d, "D", double)
TRISAFE_EXPORT_WIDTHS(c, "C", std::complex<float>)
TRISAFE_EXPORT_WIDTHS(z, "Z", std::complex<double>)

}  // namespace trisafe::detail
