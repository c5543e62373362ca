// The C functions: LAPACK's letters and pointers, turned into the C++ interface.
#include "trisafe/trisafe.h"
#include "trisafe/trisafe.hpp"

namespace trisafe {
namespace {

/// The first five arguments of every function.
struct Shape {
  char uplo;
  char trans;
  char diag;
  char normin;
  std::int64_t n;
};

/// ASCII only: the locale has no say in what an option means.
bool is_letter(char given, char capital) { return given == capital || given == capital - 'A' + 'a'; }

int illegal_position(const Shape& shape) {
  if (!is_letter(shape.uplo, 'U') && !is_letter(shape.uplo, 'L')) return 1;
  if (!is_letter(shape.trans, 'N') && !is_letter(shape.trans, 'T') && !is_letter(shape.trans, 'C')) return 2;
  if (!is_letter(shape.diag, 'N') && !is_letter(shape.diag, 'U')) return 3;
  if (!is_letter(shape.normin, 'N') && !is_letter(shape.normin, 'Y')) return 4;
  // No address space holds a triangle of order 2^31.
  if (shape.n < 0 || shape.n > INT32_MAX) return 5;
  return 0;
}

Operation operation_of(const Shape& shape) {
  return is_letter(shape.trans, 'N')   ? Operation::none
         : is_letter(shape.trans, 'T') ? Operation::transpose
                                       : Operation::conjugate_transpose;
}

template <class T>
std::span<T> vector_of(const Shape& shape, void* entries) {
  return {static_cast<T*>(entries), static_cast<std::size_t>(shape.n)};
}

template <class T>
PackedMatrix<T> matrix_of(const Shape& shape, const void* ap) {
  return {{static_cast<const T*>(ap), static_cast<std::size_t>(shape.n * (shape.n + 1) / 2)},
          is_letter(shape.uplo, 'U') ? Triangle::upper : Triangle::lower,
          is_letter(shape.diag, 'U') ? Diagonal::unit : Diagonal::non_unit};
}

/// The default method has no use for given norms.
template <class T>
Options<T> options_of(const Shape& shape, Real<T>* cnorm) {
  return {.column_norms = {cnorm, is_letter(shape.normin, 'N') ? static_cast<std::size_t>(shape.n) : 0}};
}

template <class T>
int classic_form(const Shape& shape, const void* ap, void* x, Real<T>* scale, Real<T>* cnorm) {
  if (const int position = illegal_position(shape)) return -position;
  *scale = solve_classic(matrix_of<T>(shape, ap), operation_of(shape), vector_of<T>(shape, x),
                         vector_of<Real<T>>(shape, cnorm),
                         is_letter(shape.normin, 'N') ? Norms::compute : Norms::given)
               .scale;
  return 0;
}

template <class T>
int scale_form(const Shape& shape, const void* ap, void* x, Real<T>* scale, Real<T>* cnorm) {
  if (const int position = illegal_position(shape)) return -position;
  const Result<Real<T>> result = solve(matrix_of<T>(shape, ap), operation_of(shape), vector_of<T>(shape, x),
                                       options_of<T>(shape, cnorm));
  if (result.status == Status::out_of_memory) return classic_form<T>(shape, ap, x, scale, cnorm);
  *scale = result.scale;
  return 0;
}

template <class T>
int exponent_form(const Shape& shape, const void* ap, void* x, std::int64_t* exponent, Real<T>* cnorm) {
  if (const int position = illegal_position(shape)) return -position;
  const ExponentResult result = solve_with_exponent(matrix_of<T>(shape, ap), operation_of(shape),
                                                    vector_of<T>(shape, x), options_of<T>(shape, cnorm));
  *exponent = result.exponent;
  if (result.status == Status::singular) return TRISAFE_SINGULAR;
  if (result.status == Status::non_finite_input) return TRISAFE_NON_FINITE_INPUT;
  return result.status == Status::out_of_memory ? TRISAFE_OUT_OF_MEMORY : TRISAFE_OK;
}

}  // namespace
}  // namespace trisafe

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define TRISAFE_DEFINE(name, form, T, Entry, Factor, factor)                                    \
  int name(char uplo, char trans, char diag, char normin, int64_t n, const Entry* ap, Entry* x, \
           Factor* factor, trisafe::Real<T>* cnorm) {                                           \
    return trisafe::form<T>({uplo, trans, diag, normin, n}, ap, x, factor, cnorm);              \
  }
// NOLINTEND(bugprone-macro-parentheses)

#define TRISAFE_DEFINE_FORMS(name, T, Entry)                                      \
  TRISAFE_DEFINE(name, scale_form, T, Entry, trisafe::Real<T>, scale)             \
  TRISAFE_DEFINE(name##_classic, classic_form, T, Entry, trisafe::Real<T>, scale) \
  TRISAFE_DEFINE(name##_exponent, exponent_form, T, Entry, int64_t, exponent)

TRISAFE_DEFINE_FORMS(trisafe_slatps, float, float)
TRISAFE_DEFINE_FORMS(trisafe_dlatps, double, double)
TRISAFE_DEFINE_FORMS(trisafe_clatps, std::complex<float>, void)
TRISAFE_DEFINE_FORMS(trisafe_zlatps, std::complex<double>, void)

const char* trisafe_version(void) { return TRISAFE_VERSION; }
