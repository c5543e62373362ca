// The solver's C interface under LAPACK's symbols, for server.c. FORM picks the form, by its number. The
// exponent form returns its exponent in SCALE.
#include <cstdlib>

#include "suites/tests/solve_call.hpp"

namespace {

using trisafe::test::Form;
using Integer = std::int64_t;

template <class Real>
Integer solve(const char* name, const char* uplo, const char* trans, const char* diag, const char* normin,
              Integer n, Integer bandwidth, const void* matrix, Integer leading_dimension, void* x,
              Real* scale, void* norms) {
  static const auto form = static_cast<Form>(*std::getenv("FORM") - '0');
  trisafe::test::SolveCall call{name[0], name[4], form, *uplo,     *trans,
                                *diag,   *normin, n,    bandwidth, leading_dimension};
  make_call(call, matrix, x, norms);
  *scale = form == Form::exponent ? static_cast<Real>(call.exponent) : static_cast<Real>(call.scale);
  return call.status < 0 ? call.status : 0;
}

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and parameter lists.
#define TRISAFE_ROUTINE(name, Real, kd, ld, ...)                                                             \
  extern "C" void name##_(const char* uplo, const char* trans, const char* diag, const char* normin,         \
                          const Integer* n, __VA_ARGS__, void* x, Real* scale, void* norms, Integer* info) { \
    *info = solve(#name, uplo, trans, diag, normin, *n, kd, a, ld, x, scale, norms);                         \
  }
#define TRISAFE_TYPE(letter, Real)                                               \
  TRISAFE_ROUTINE(letter##latps, Real, 0, 0, const void* a)                      \
  TRISAFE_ROUTINE(letter##latrs, Real, 0, *ld, const void* a, const Integer* ld) \
  TRISAFE_ROUTINE(letter##latbs, Real, *kd, *ld, const Integer* kd, const void* a, const Integer* ld)
// NOLINTEND(bugprone-macro-parentheses)

TRISAFE_TYPE(s, float)
TRISAFE_TYPE(d, double)
TRISAFE_TYPE(c, float)
TRISAFE_TYPE(z, double)
