// How either method's outcome becomes the scale and the result that the caller sees.
#pragma once

#include "common/extended.hpp"
#include "common/system.hpp"

namespace trisafe::detail {

/// 2 to this power is the smallest subnormal number.
template <class T>
inline constexpr int kSmallestExponent =
    std::numeric_limits<Real<T>>::min_exponent - std::numeric_limits<Real<T>>::digits;

/// Powers of two that the 1-norm of a returned x stays below.
struct ScaleLimits {
  std::int64_t ceiling;      ///< From here on x is scaled,
  std::int64_t target;       ///< to just below this,
  std::int64_t last_resort;  ///< or up to this with the smallest s, if s would be zero otherwise.
};

template <class T>
inline constexpr ScaleLimits kWholeRange{
    .ceiling = kRangeExponent<T>, .target = kRangeExponent<T>, .last_resort = kRangeExponent<T>};

/// For xLATRS and xLATBS, whose callers multiply x further; docs/maintainers/drop-in.md has the experiment.
/// The last resort is where LAPACK's own solves stop. With a subnormal s it reaches as far as kWholeRange
/// with a normal one.
template <class T>
inline constexpr ScaleLimits kWithHeadroom =
    kIsDouble<T> ? ScaleLimits{.ceiling = 940, .target = 512, .last_resort = 970}
                 : ScaleLimits{.ceiling = 96, .target = 64, .last_resort = 103};

/// LAPACK's xLATRS3 goes further than its xLATRS to keep a scale, and so must ours.
template <class T>
ScaleLimits limits_for(const System<T>& system) {
  ScaleLimits limits = system.packed() ? kWholeRange<T> : kWithHeadroom<T>;
  if (system.has_columns) limits.last_resort = kWholeRange<T>.last_resort;
  return limits;
}

/// The largest e for which 2^e times a non-zero norm is below 2^limit. The margin covers the rounding of the
/// sum and of x itself.
inline std::int64_t exponent_to_reach(Extended<double> norm, std::int64_t limit) {
  return limit - 1 - norm.exponent - (norm.mantissa > 2 - 0x1p-19 ? 1 : 0);
}

/// The e <= 0 by which to scale an x of this 1-norm. Below `lowest` the scale is lost; a `lowest` above zero
/// says that it is lost already.
inline std::int64_t scale_exponent(Extended<double> norm, ScaleLimits limits, std::int64_t lowest) {
  if (exponent_to_reach(norm, limits.ceiling) >= 0) return 0;
  const std::int64_t wanted = exponent_to_reach(norm, limits.target);
  const bool can_keep_scale = lowest <= 0 && exponent_to_reach(norm, limits.last_resort) >= lowest;
  return can_keep_scale ? std::max(wanted, lowest) : wanted;
}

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

/// Turns an exponent e <= 0 into the scale 2^e. It works on the bits, so no floating-point mode affects it.
template <class R>
[[gnu::always_inline]] inline Result<R> with_scale(const ExponentResult& result) {
  if (result.status == Status::singular) return {Status::singular, 0, result.zero_pivot};
  if (result.status != Status::scaled) return {result.status, 1, 0};
  if (result.exponent < kSmallestExponent<R>) return {Status::scale_underflowed, 0, 0};
  using Bits = std::conditional_t<kIsDouble<R>, std::uint64_t, std::uint32_t>;
  const std::int64_t biased = result.exponent + kRangeExponent<R> + 1;
  const Bits bits = biased > 0 ? static_cast<Bits>(biased) << (std::numeric_limits<R>::digits - 1)
                               : Bits{1} << (result.exponent - kSmallestExponent<R>);
  return {Status::scaled, std::bit_cast<R>(bits), 0};
}

}  // namespace trisafe::detail
