// The classic method under LAPACK's names, so that a mutant of it can be gated like any library.
#include "interface/lapack_call.hpp"

namespace trisafe::detail {
namespace {

template <class T>
void serve(const Shape& shape, T* x, Real<T>* scale, Real<T>* cnorm, int* info) {
  *info = -illegal_position(shape);
  if (*info == 0) *scale = with_scale<Real<T>>(by_classic_method<T>(shape, x, cnorm)).scale;
}

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define TRISAFE_EXPORT(letter, T)                                                                           \
  extern "C" [[gnu::visibility("default")]] void letter##latps_(                                            \
      const char* uplo, const char* trans, const char* diag, const char* normin, const int* n, const T* ap, \
      T* x, Real<T>* scale, Real<T>* cnorm, int* info) {                                                    \
    serve({Storage::packed, *uplo, *trans, *diag, *normin, *n, 0, ap, 0}, x, scale, cnorm, info);           \
  }                                                                                                         \
  extern "C" [[gnu::visibility("default")]] void letter##latrs_(                                            \
      const char* uplo, const char* trans, const char* diag, const char* normin, const int* n, const T* a,  \
      const int* lda, T* x, Real<T>* scale, Real<T>* cnorm, int* info) {                                    \
    serve({Storage::full, *uplo, *trans, *diag, *normin, *n, 0, a, *lda}, x, scale, cnorm, info);           \
  }                                                                                                         \
  extern "C" [[gnu::visibility("default")]] void letter##latbs_(                                            \
      const char* uplo, const char* trans, const char* diag, const char* normin, const int* n,              \
      const int* kd, const T* ab, const int* ldab, T* x, Real<T>* scale, Real<T>* cnorm, int* info) {       \
    serve({Storage::band, *uplo, *trans, *diag, *normin, *n, *kd, ab, *ldab}, x, scale, cnorm, info);       \
  }
// NOLINTEND(bugprone-macro-parentheses)

TRISAFE_EXPORT(s, float)
TRISAFE_EXPORT(d, double)
TRISAFE_EXPORT(c, std::complex<float>)
TRISAFE_EXPORT(z, std::complex<double>)

}  // namespace trisafe::detail
