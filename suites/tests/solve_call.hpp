// A call of the solver's C interface in any type, storage and form.
#pragma once

#include <trisafe/trisafe.h>

#include <cstdint>

namespace trisafe::test {

enum class Form : char { scale, classic, exponent };

struct SolveCall {
  char type;     ///< The routine's first letter,
  char storage;  ///< and its fifth.
  Form form;
  char uplo, trans, diag, normin;
  std::int64_t n, bandwidth, leading_dimension;
  std::int64_t status = 0;
  std::int64_t exponent = 0;
  double scale = 0;
};

template <class Real, class Factor, class Packed, class Full, class Band>
int call_in_storage(const SolveCall& c, const void* matrix, void* vector, Factor* factor, void* cnorm,
                    Packed packed, Full full, Band band) {
  const auto* a = static_cast<const Real*>(matrix);
  auto* x = static_cast<Real*>(vector);
  auto* norms = static_cast<Real*>(cnorm);
  if (c.storage == 'p') return packed(c.uplo, c.trans, c.diag, c.normin, c.n, a, x, factor, norms);
  if (c.storage == 'r')
    return full(c.uplo, c.trans, c.diag, c.normin, c.n, a, c.leading_dimension, x, factor, norms);
  return band(c.uplo, c.trans, c.diag, c.normin, c.n, c.bandwidth, a, c.leading_dimension, x, factor, norms);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define TRISAFE_CALL_FORM(letter, suffix, Real, factor)                                                \
  call.status = call_in_storage<Real>(call, matrix, x, factor, norms, trisafe_##letter##latps##suffix, \
                                      trisafe_##letter##latrs##suffix, trisafe_##letter##latbs##suffix)
#define TRISAFE_CALL_TYPE(letter, Real)                                                          \
  if (call.type == #letter[0]) {                                                                 \
    Real scale = 0;                                                                              \
    if (call.form == Form::scale) TRISAFE_CALL_FORM(letter, , Real, &scale);                     \
    if (call.form == Form::classic) TRISAFE_CALL_FORM(letter, _classic, Real, &scale);           \
    if (call.form == Form::exponent) TRISAFE_CALL_FORM(letter, _exponent, Real, &call.exponent); \
    call.scale = scale;                                                                          \
  }
// NOLINTEND(bugprone-macro-parentheses)

inline void make_call(SolveCall& call, const void* matrix, void* x, void* norms) {
  TRISAFE_CALL_TYPE(s, float)
  TRISAFE_CALL_TYPE(d, double)
  TRISAFE_CALL_TYPE(c, float)
  TRISAFE_CALL_TYPE(z, double)
}

}  // namespace trisafe::test
