// The C functions: LAPACK's letters and pointers are checked, and turned into a view of the system.
#include "common/methods.hpp"
#include "trisafe/trisafe.h"

namespace trisafe {
namespace {

enum class Storage { packed, full, band };

/// The arguments that describe op(A). Those that a storage does not have are zero.
struct Shape {
  Storage storage;
  char uplo;
  char trans;
  char diag;
  char normin;
  std::int64_t n;
  std::int64_t bandwidth;
  const void* entries;
  std::int64_t leading_dimension;
};

/// ASCII only: the locale has no say in what an option means.
bool is_letter(char given, char capital) { return (given & ~('a' - 'A')) == capital; }

[[gnu::always_inline]] inline int illegal_position(const Shape& shape) {
  if (!is_letter(shape.uplo, 'U') && !is_letter(shape.uplo, 'L')) return 1;
  if (!is_letter(shape.trans, 'N') && !is_letter(shape.trans, 'T') && !is_letter(shape.trans, 'C')) return 2;
  if (!is_letter(shape.diag, 'N') && !is_letter(shape.diag, 'U')) return 3;
  if (!is_letter(shape.normin, 'N') && !is_letter(shape.normin, 'Y')) return 4;
  // No address space holds a triangle of order 2^31, or a vector of 2^58 entries.
  if (shape.n < 0 || shape.n > (shape.storage == Storage::band ? INT64_MAX >> 5 : INT32_MAX)) return 5;
  if (shape.storage == Storage::full && shape.leading_dimension < std::max<std::int64_t>(shape.n, 1))
    return 7;
  if (shape.storage == Storage::band && shape.bandwidth < 0) return 6;
  if (shape.storage == Storage::band && shape.leading_dimension <= shape.bandwidth) return 8;
  return 0;
}

Operation operation_of(const Shape& shape) {
  if (is_letter(shape.trans, 'N')) return Operation::none;
  return is_letter(shape.trans, 'T') ? Operation::transpose : Operation::conjugate_transpose;
}

template <class T>
[[gnu::always_inline]] inline detail::System<T> system_of(const Shape& shape) {
  // The caller vouches for the array's length, and a view needs only its start.
  const std::span<const T> start(static_cast<const T*>(shape.entries), std::size_t{0});
  const Triangle triangle = is_letter(shape.uplo, 'U') ? Triangle::upper : Triangle::lower;
  const Diagonal diagonal = is_letter(shape.diag, 'U') ? Diagonal::unit : Diagonal::non_unit;
  const auto n = static_cast<std::size_t>(shape.n);
  const auto leading = static_cast<std::size_t>(shape.leading_dimension);
  if (shape.storage == Storage::packed)
    return {PackedMatrix<T>{start, triangle, diagonal}, operation_of(shape), n};
  if (shape.storage == Storage::full)
    return {FullMatrix<T>(start, leading, triangle, diagonal), operation_of(shape), n};
  return {BandMatrix<T>(start, static_cast<std::size_t>(shape.bandwidth), leading, triangle, diagonal),
          operation_of(shape), n};
}

/// The default method has no use for given norms.
template <class T>
[[gnu::always_inline]] inline ExponentResult by_default_method(const Shape& shape, void* x, Real<T>* cnorm,
                                                               detail::Form form) {
  return detail::default_method<T>(system_of<T>(shape), static_cast<T*>(x),
                                   is_letter(shape.normin, 'N') ? cnorm : nullptr, nullptr, form);
}

template <class T>
[[gnu::noinline]] int classic_form(const Shape& shape, void* x, Real<T>* scale, Real<T>* cnorm) {
  if (const int position = illegal_position(shape)) return -position;
  const Norms norms = is_letter(shape.normin, 'N') ? Norms::compute : Norms::given;
  *scale = detail::with_scale<Real<T>>(
               detail::classic_method(system_of<T>(shape), static_cast<T*>(x), cnorm, norms))
               .scale;
  return 0;
}

template <class T>
[[gnu::always_inline]] inline int scale_form(const Shape& shape, void* x, Real<T>* scale, Real<T>* cnorm) {
  if (const int position = illegal_position(shape)) return -position;
  const ExponentResult result = by_default_method<T>(shape, x, cnorm, detail::Form::scale);
  if (result.status == Status::out_of_memory) return classic_form<T>(shape, x, scale, cnorm);
  *scale = detail::with_scale<Real<T>>(result).scale;
  return 0;
}

template <class T>
int exponent_form(const Shape& shape, void* x, std::int64_t* exponent, Real<T>* cnorm) {
  if (const int position = illegal_position(shape)) return -position;
  const ExponentResult result = by_default_method<T>(shape, x, cnorm, detail::Form::exponent);
  *exponent = result.exponent;
  if (result.status == Status::singular) return TRISAFE_SINGULAR;
  if (result.status == Status::non_finite_input) return TRISAFE_NON_FINITE_INPUT;
  return result.status == Status::out_of_memory ? TRISAFE_OUT_OF_MEMORY : TRISAFE_OK;
}

}  // namespace
}  // namespace trisafe

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define TRISAFE_DEFINE(letter, suffix, form, T, Entry, Factor, factor)                                       \
  int trisafe_##letter##latps##suffix(char uplo, char trans, char diag, char normin, int64_t n,              \
                                      const Entry* ap, Entry* x, Factor* factor, trisafe::Real<T>* cnorm) {  \
    return trisafe::form<T>({trisafe::Storage::packed, uplo, trans, diag, normin, n, 0, ap, 0}, x, factor,   \
                            cnorm);                                                                          \
  }                                                                                                          \
  int trisafe_##letter##latrs##suffix(char uplo, char trans, char diag, char normin, int64_t n,              \
                                      const Entry* a, int64_t lda, Entry* x, Factor* factor,                 \
                                      trisafe::Real<T>* cnorm) {                                             \
    return trisafe::form<T>({trisafe::Storage::full, uplo, trans, diag, normin, n, 0, a, lda}, x, factor,    \
                            cnorm);                                                                          \
  }                                                                                                          \
  int trisafe_##letter##latbs##suffix(char uplo, char trans, char diag, char normin, int64_t n, int64_t kd,  \
                                      const Entry* ab, int64_t ldab, Entry* x, Factor* factor,               \
                                      trisafe::Real<T>* cnorm) {                                             \
    return trisafe::form<T>({trisafe::Storage::band, uplo, trans, diag, normin, n, kd, ab, ldab}, x, factor, \
                            cnorm);                                                                          \
  }
// NOLINTEND(bugprone-macro-parentheses)

#define TRISAFE_DEFINE_FORMS(letter, T, Entry)                                      \
  TRISAFE_DEFINE(letter, , scale_form, T, Entry, trisafe::Real<T>, scale)           \
  TRISAFE_DEFINE(letter, _classic, classic_form, T, Entry, trisafe::Real<T>, scale) \
  TRISAFE_DEFINE(letter, _exponent, exponent_form, T, Entry, int64_t, exponent)

TRISAFE_DEFINE_FORMS(s, float, float)
TRISAFE_DEFINE_FORMS(d, double, double)
TRISAFE_DEFINE_FORMS(c, std::complex<float>, void)
TRISAFE_DEFINE_FORMS(z, std::complex<double>, void)

const char* trisafe_version(void) { return TRISAFE_VERSION; }

const char* trisafe_vector_target(void) { return trisafe::detail::default_method_target(); }
