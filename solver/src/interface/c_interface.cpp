// The C functions, in their three forms.
#include "interface/columns_call.hpp"
#include "trisafe/trisafe.h"

namespace trisafe::detail {
namespace {

template <class T>
[[gnu::always_inline]] inline int scale_form(const Shape& shape, void* x, Real<T>* scale, Real<T>* cnorm) {
  if (const int position = illegal_position(shape)) return -position;
  *scale = with_scale<Real<T>>(by_either_method(system_of<T>(shape), static_cast<T*>(x),
                                                wanted_norms(shape, cnorm), Form::scale))
               .scale;
  return 0;
}

template <class T>
int classic_form(const Shape& shape, void* x, Real<T>* scale, Real<T>* cnorm) {
  if (const int position = illegal_position(shape)) return -position;
  *scale = with_scale<Real<T>>(by_classic_method<T>(shape, x, cnorm)).scale;
  return 0;
}

int status_code(Status status) {
  if (status == Status::singular) return TRISAFE_SINGULAR;
  if (status == Status::non_finite_input) return TRISAFE_NON_FINITE_INPUT;
  return status == Status::out_of_memory ? TRISAFE_OUT_OF_MEMORY : TRISAFE_OK;
}

template <class T>
int exponent_form(const Shape& shape, void* x, std::int64_t* exponent, Real<T>* cnorm) {
  if (const int position = illegal_position(shape)) return -position;
  const ExponentResult result = default_method(system_of<T>(shape), static_cast<T*>(x),
                                               wanted_norms(shape, cnorm), nullptr, Form::exponent);
  *exponent = result.exponent;
  return status_code(result.status);
}

template <class T>
int columns_form(const Shape& shape, const RightSides& x, Real<T>* scales, Real<T>* cnorm) {
  if (const int position = illegal_position(shape, x)) return -position;
  by_any_method(system_of<T>(shape), columns_of<T>(shape, x), wanted_norms(shape, cnorm),
                [&](std::size_t column, const ExponentResult& result) {
                  scales[column] = with_scale<Real<T>>(result).scale;
                });
  return 0;
}

template <class T>
int columns_form(const Shape& shape, const RightSides& x, std::int64_t* exponents, Real<T>* cnorm) {
  if (const int position = illegal_position(shape, x)) return -position;
  int greatest = TRISAFE_OK;
  const auto report = [&](std::size_t column, const ExponentResult& result) {
    exponents[column] = result.exponent;
    greatest = std::max(greatest, status_code(result.status));
  };
  const bool solved = columns_method(system_of<T>(shape), columns_of<T>(shape, x), wanted_norms(shape, cnorm),
                                     nullptr, Form::exponent, report);
  return solved ? greatest : TRISAFE_OUT_OF_MEMORY;
}

}  // namespace
}  // namespace trisafe::detail

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define TRISAFE_DEFINE(letter, suffix, form, T, Entry, Factor, factor)                                      \
  int trisafe_##letter##latps##suffix(char uplo, char trans, char diag, char normin, int64_t n,             \
                                      const Entry* ap, Entry* x, Factor* factor, trisafe::Real<T>* cnorm) { \
    return trisafe::detail::form<T>(                                                                        \
        {trisafe::detail::Storage::packed, uplo, trans, diag, normin, n, 0, ap, 0}, x, factor, cnorm);      \
  }                                                                                                         \
  int trisafe_##letter##latrs##suffix(char uplo, char trans, char diag, char normin, int64_t n,             \
                                      const Entry* a, int64_t lda, Entry* x, Factor* factor,                \
                                      trisafe::Real<T>* cnorm) {                                            \
    return trisafe::detail::form<T>(                                                                        \
        {trisafe::detail::Storage::full, uplo, trans, diag, normin, n, 0, a, lda}, x, factor, cnorm);       \
  }                                                                                                         \
  int trisafe_##letter##latbs##suffix(char uplo, char trans, char diag, char normin, int64_t n, int64_t kd, \
                                      const Entry* ab, int64_t ldab, Entry* x, Factor* factor,              \
                                      trisafe::Real<T>* cnorm) {                                            \
    return trisafe::detail::form<T>(                                                                        \
        {trisafe::detail::Storage::band, uplo, trans, diag, normin, n, kd, ab, ldab}, x, factor, cnorm);    \
  }

#define TRISAFE_DEFINE_COLUMNS(letter, suffix, T, Entry, Factor, factor)                                   \
  int trisafe_##letter##latrs3##suffix(char uplo, char trans, char diag, char normin, int64_t n,           \
                                       int64_t nrhs, const Entry* a, int64_t lda, Entry* x, int64_t ldx,   \
                                       Factor* factor, trisafe::Real<T>* cnorm) {                          \
    return trisafe::detail::columns_form<T>(                                                               \
        {trisafe::detail::Storage::full, uplo, trans, diag, normin, n, 0, a, lda}, {nrhs, x, ldx}, factor, \
        cnorm);                                                                                            \
  }
// NOLINTEND(bugprone-macro-parentheses)

#define TRISAFE_DEFINE_FORMS(letter, T, Entry)                                      \
  TRISAFE_DEFINE(letter, , scale_form, T, Entry, trisafe::Real<T>, scale)           \
  TRISAFE_DEFINE(letter, _classic, classic_form, T, Entry, trisafe::Real<T>, scale) \
  TRISAFE_DEFINE(letter, _exponent, exponent_form, T, Entry, int64_t, exponent)     \
  TRISAFE_DEFINE_COLUMNS(letter, , T, Entry, trisafe::Real<T>, scale)               \
  TRISAFE_DEFINE_COLUMNS(letter, _exponent, T, Entry, int64_t, exponent)

TRISAFE_DEFINE_FORMS(s, float, float)
TRISAFE_DEFINE_FORMS(d, double, double)
TRISAFE_DEFINE_FORMS(c, std::complex<float>, void)
TRISAFE_DEFINE_FORMS(z, std::complex<double>, void)

const char* trisafe_version(void) { return TRISAFE_VERSION; }
