// A call in LAPACK's letters and pointers: they are checked, and turned into a view of the system.
#pragma once

#include "common/default_arithmetic.hpp"
#include "common/methods.hpp"

namespace trisafe::detail {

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
inline bool is_letter(char given, char capital) { return (given & ~('a' - 'A')) == capital; }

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

inline Operation operation_of(const Shape& shape) {
  if (is_letter(shape.trans, 'N')) return Operation::none;
  return is_letter(shape.trans, 'T') ? Operation::transpose : Operation::conjugate_transpose;
}

template <class T>
[[gnu::always_inline]] inline System<T> system_of(const Shape& shape) {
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
template <class R>
[[gnu::always_inline]] inline R* wanted_norms(const Shape& shape, R* cnorm) {
  return is_letter(shape.normin, 'N') ? cnorm : nullptr;
}

template <class T>
[[gnu::noinline]] ExponentResult by_classic_method(const Shape& shape, void* x, Real<T>* cnorm) {
  return classic_method(system_of<T>(shape), static_cast<T*>(x), cnorm,
                        is_letter(shape.normin, 'N') ? Norms::compute : Norms::given);
}

template <class T>
bool is_finite_input(const System<T>& system, const T* b) {
  return is_finite(system) && are_finite(b, {0, system.n});
}

/// The classic method, taking and refusing the same input as the default one.
template <class T>
[[gnu::cold, gnu::noinline]] ExponentResult without_workspace(const System<T>& system, T* x, Real<T>* norms,
                                                              Form form) {
  if (form == Form::drop_in && !in_default_arithmetic(is_finite_input<T>, system, x))
    return {Status::non_finite_input, 0, 0};
  return classic_method(system, x, norms, norms != nullptr ? Norms::compute : Norms::given);
}

/// For the forms that give a scale. Without memory for a workspace, the classic method takes over.
template <class T>
[[gnu::always_inline]] inline ExponentResult by_either_method(const System<T>& system, T* x, Real<T>* norms,
                                                              Form form) {
  // One object, since a copy of what was just written field by field stalls the processor.
  ExponentResult result = default_method(system, x, norms, nullptr, form);
  if (result.status == Status::out_of_memory) result = without_workspace(system, x, norms, form);
  return result;
}

}  // namespace trisafe::detail
