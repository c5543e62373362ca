// How either method's outcome becomes the result that the caller sees.
#pragma once

#include "extended.hpp"
#include "system.hpp"

namespace trisafe::detail {

template <class T>
ExponentResult finished(const System<T>& system, bool singular, std::int64_t exponent) {
  if (singular) return {Status::singular, 0, first_zero_pivot(system)};
  return {exponent == 0 ? Status::solved : Status::scaled, exponent, 0};
}

template <class T>
ExponentResult reject_non_finite(std::span<T> x) {
  std::fill(x.begin(), x.end(), T{1} * std::numeric_limits<Real<T>>::quiet_NaN());
  return {Status::non_finite_input, 0, 0};
}

/// Turns an exponent e <= 0 into the scale 2^e.
template <class R>
Result<R> with_scale(const ExponentResult& result) {
  if (result.status == Status::singular) return {Status::singular, 0, result.zero_pivot};
  if (result.status != Status::scaled) return {result.status, 1, 0};
  constexpr int kSmallest = std::numeric_limits<R>::min_exponent - std::numeric_limits<R>::digits;
  if (result.exponent < kSmallest) return {Status::scale_underflowed, 0, 0};
  return {Status::scaled, static_cast<R>(shifted(1.0, result.exponent)), 0};
}

}  // namespace trisafe::detail
