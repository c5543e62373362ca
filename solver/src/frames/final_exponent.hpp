// The power of two by which the default method returns its solution.
#pragma once

#include "common/methods.hpp"
#include "frames/working_vector.hpp"

namespace trisafe::detail {

/// The e for which 2^e times the unscaled solution is returned. `closed` is the closed entries' 1-norm.
template <class T>
[[gnu::always_inline]] inline std::int64_t final_exponent(const WorkingVector<T>& work,
                                                          Extended<double> closed, Form form) {
  // The usual answer comes from a branch, so that storing x need not wait for its norm.
  const std::int64_t safe_norm = kWithHeadroom<T>.ceiling - 1 + work.frame.exponent;
  if (form != Form::exponent && closed.is_zero() &&
      work.open_norm < power_of_two(std::clamp<std::int64_t>(safe_norm, -1023, 1023))) [[likely]] {
    return 0;
  }
  const Extended<double> norm = closed + extend(work.open_norm, -work.frame.exponent);
  if (norm.is_zero()) return 0;
  if (form != Form::exponent) {
    return scale_exponent(norm, limits_for(work.system), work.singular ? 1 : kSmallestExponent<T>);
  }
  const std::int64_t to_top = exponent_to_reach(norm, kRangeExponent<T>);
  if (to_top < 0) return to_top;
  for (std::size_t step = 0; step < work.system.n; ++step) {
    const std::int64_t entry =
        std::max(work.solved(step, 0).exponent, work.solved(step, kParts<T> - 1).exponent);
    if (entry != kZeroExponent && entry < -kRangeExponent<T>) return to_top;
  }
  return 0;
}

}  // namespace trisafe::detail
