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

template <class T>
struct Call {
  PackedMatrix<T> matrix;
  Operation operation;
  std::span<T> x;
  std::span<Real<T>> column_norms;
  Norms norms;

  Call(const Shape& shape, const void* ap, void* vector, Real<T>* cnorm)
      : operation(is_letter(shape.trans, 'N')   ? Operation::none
                  : is_letter(shape.trans, 'T') ? Operation::transpose
                                                : Operation::conjugate_transpose),
        x(static_cast<T*>(vector), static_cast<std::size_t>(shape.n)),
        column_norms(cnorm, x.size()),
        norms(is_letter(shape.normin, 'N') ? Norms::compute : Norms::given) {
    matrix = {{static_cast<const T*>(ap), x.size() * (x.size() + 1) / 2},
              is_letter(shape.uplo, 'U') ? Triangle::upper : Triangle::lower,
              is_letter(shape.diag, 'U') ? Diagonal::unit : Diagonal::non_unit};
  }

  /// The default method has no use for given norms.
  [[nodiscard]] Options<T> options() const {
    return {.column_norms = norms == Norms::compute ? column_norms : std::span<Real<T>>{}};
  }
};

template <class T>
int classic_form(const Shape& shape, const void* ap, void* x, Real<T>* scale, Real<T>* cnorm) {
  if (const int position = illegal_position(shape)) return -position;
  const Call<T> call(shape, ap, x, cnorm);
  *scale = solve_classic(call.matrix, call.operation, call.x, call.column_norms, call.norms).scale;
  return 0;
}

template <class T>
int scale_form(const Shape& shape, const void* ap, void* x, Real<T>* scale, Real<T>* cnorm) {
  if (const int position = illegal_position(shape)) return -position;
  const Call<T> call(shape, ap, x, cnorm);
  const Result<Real<T>> result = solve(call.matrix, call.operation, call.x, call.options());
  if (result.status == Status::out_of_memory) return classic_form<T>(shape, ap, x, scale, cnorm);
  *scale = result.scale;
  return 0;
}

template <class T>
int exponent_form(const Shape& shape, const void* ap, void* x, std::int64_t* exponent, Real<T>* cnorm) {
  if (const int position = illegal_position(shape)) return -position;
  const Call<T> call(shape, ap, x, cnorm);
  const ExponentResult result = solve_with_exponent(call.matrix, call.operation, call.x, call.options());
  *exponent = result.exponent;
  if (result.status == Status::singular) return TRISAFE_SINGULAR;
  if (result.status == Status::non_finite_input) return TRISAFE_NON_FINITE_INPUT;
  return result.status == Status::out_of_memory ? TRISAFE_OUT_OF_MEMORY : TRISAFE_OK;
}

}  // namespace
}  // namespace trisafe

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define TRISAFE_DEFINE(name, form, T, Entry, Factor)                                                          \
  int name(char uplo, char trans, char diag, char normin, int64_t n, const Entry* ap, Entry* x, Factor* factor, \
           trisafe::Real<T>* cnorm) {                                                                         \
    return trisafe::form<T>({uplo, trans, diag, normin, n}, ap, x, factor, cnorm);                            \
  }
// NOLINTEND(bugprone-macro-parentheses)

#define TRISAFE_DEFINE_FORMS(name, T, Entry)                              \
  TRISAFE_DEFINE(name, scale_form, T, Entry, trisafe::Real<T>)            \
  TRISAFE_DEFINE(name##_classic, classic_form, T, Entry, trisafe::Real<T>) \
  TRISAFE_DEFINE(name##_exponent, exponent_form, T, Entry, int64_t)

TRISAFE_DEFINE_FORMS(trisafe_slatps, float, float)
TRISAFE_DEFINE_FORMS(trisafe_dlatps, double, double)
TRISAFE_DEFINE_FORMS(trisafe_clatps, std::complex<float>, void)
TRISAFE_DEFINE_FORMS(trisafe_zlatps, std::complex<double>, void)

const char* trisafe_version(void) { return TRISAFE_VERSION; }
