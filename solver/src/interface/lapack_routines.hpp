// The sixteen routines with LAPACK's arguments, as they run in the place of a library's. The hidden string
// lengths that Fortran appends are never read, so a caller may pass them or not.
//
// `Displaced` stands for that library. It gets the calls that are not ours to answer, with all their
// arguments:
//   void refuse(Integer position, arguments...)   the argument at that position is illegal, and INFO says so
//   bool pass_on(arguments...)                    the input is not finite; false if nobody takes the call
#pragma once

#include "common/default_arithmetic.hpp"
#include "interface/columns_call.hpp"

namespace trisafe::detail {

/// Calls another library's routine, which may want the lengths of the four options.
template <class... Pointers>
void call_with_lengths(void* routine, Pointers... arguments) {
  constexpr std::size_t kLength = 1;
  reinterpret_cast<void (*)(Pointers..., std::size_t, std::size_t, std::size_t, std::size_t)>(routine)(
      arguments..., kLength, kLength, kLength, kLength);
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

/// The manual promises nothing for input that is not finite, yet LAPACK's callers draw warnings and even
/// right answers from what its own routine then does. So that routine gets the call, if there is one.
template <class T, class Integer, class Displaced, class... Pointers>
[[gnu::cold]] void serve_non_finite(Displaced displaced, const Shape& shape, T* x, Real<T>* scale,
                                    Real<T>* cnorm, Integer* info, Pointers... leading) {
  if (!displaced.pass_on(leading..., x, scale, cnorm, info))
    *scale = with_scale<Real<T>>(
                 by_either_method(with_infinite_pivots<T>(shape), x, wanted_norms(shape, cnorm), Form::scale))
                 .scale;
  in_default_arithmetic(make_failure_plain<T>, shape, x, scale);
}

/// `leading` are the arguments before x, as they came.
template <class T, class Integer, class Displaced, class... Pointers>
[[gnu::always_inline]] inline void serve(Displaced displaced, const Shape& shape, T* x, Real<T>* scale,
                                         Real<T>* cnorm, Integer* info, Pointers... leading) {
  const int position = illegal_position(shape);
  *info = -position;
  if (position != 0) [[unlikely]]
    return displaced.refuse(Integer{position}, leading..., x, scale, cnorm, info);
  const ExponentResult result =
      by_either_method(system_of<T>(shape), x, wanted_norms(shape, cnorm), Form::drop_in);
  *scale = with_scale<Real<T>>(result).scale;
  if (result.status != Status::non_finite_input) [[likely]]
    return;
  serve_non_finite(displaced, shape, x, scale, cnorm, info, leading...);
}

template <class T, class Integer, class Displaced>
struct LapackRoutines {
  using Option = const char*;
  using Count = const Integer*;
  using R = Real<T>;

  [[gnu::always_inline]] static void latps(Displaced displaced, Option uplo, Option trans, Option diag,
                                           Option normin, Count n, const T* ap, T* x, R* scale, R* cnorm,
                                           Integer* info) {
    serve(displaced, {Storage::packed, *uplo, *trans, *diag, *normin, *n, 0, ap, 0}, x, scale, cnorm, info,
          uplo, trans, diag, normin, n, ap);
  }

  [[gnu::always_inline]] static void latrs(Displaced displaced, Option uplo, Option trans, Option diag,
                                           Option normin, Count n, const T* a, Count lda, T* x, R* scale,
                                           R* cnorm, Integer* info) {
    serve(displaced, {Storage::full, *uplo, *trans, *diag, *normin, *n, 0, a, *lda}, x, scale, cnorm, info,
          uplo, trans, diag, normin, n, a, lda);
  }

  [[gnu::always_inline]] static void latbs(Displaced displaced, Option uplo, Option trans, Option diag,
                                           Option normin, Count n, Count kd, const T* ab, Count ldab, T* x,
                                           R* scale, R* cnorm, Integer* info) {
    serve(displaced, {Storage::band, *uplo, *trans, *diag, *normin, *n, *kd, ab, *ldab}, x, scale, cnorm,
          info, uplo, trans, diag, normin, n, kd, ab, ldab);
  }

  /// It finds its own memory, so it asks for one entry of WORK. No column is passed on, since another
  /// library's xLATRS may spoil CNORM, or the next column.
  [[gnu::always_inline]] static void latrs3(Displaced displaced, Option uplo, Option trans, Option diag,
                                            Option normin, Count n, Count nrhs, const T* a, Count lda, T* x,
                                            Count ldx, R* scales, R* cnorm, R* work, Count lwork,
                                            Integer* info) {
    const Shape shape{Storage::full, *uplo, *trans, *diag, *normin, *n, 0, a, *lda};
    const RightSides sides{*nrhs, x, *ldx};
    const Integer length = *lwork;
    int position = illegal_position(shape, sides);
    if (position == 0 && length < 1 && length != -1) position = 14;
    *info = -position;
    if (position != 0)
      return displaced.refuse(Integer{position}, uplo, trans, diag, normin, n, nrhs, a, lda, x, ldx, scales,
                              cnorm, work, lwork, info);
    work[0] = 1;
    if (length == -1) return;
    const Columns<T> columns = columns_of<T>(shape, sides);
    const auto report = [&](std::size_t column, const ExponentResult& result) {
      scales[column] = with_scale<R>(result).scale;
      if (result.status == Status::non_finite_input)
        in_default_arithmetic(make_failure_plain<T>, shape, part_of(columns, column, 1).entries.data(),
                              scales + column);
    };
    by_any_method(with_infinite_pivots<T>(shape), columns, wanted_norms(shape, cnorm), report);
  }
};

}  // namespace trisafe::detail
