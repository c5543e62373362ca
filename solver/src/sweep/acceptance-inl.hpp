// The one test of whether an entry, found with no guard, is as good as in unbounded range. It takes the
// step's products to be of entries that lie in the window; frames/bounds.hpp has the arithmetic. Highway
// includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_ACCEPTANCE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_ACCEPTANCE_INL
#undef TRISAFE_ACCEPTANCE_INL
#else
#define TRISAFE_ACCEPTANCE_INL
#endif

#include <hwy/highway.h>

#include "sweep/pivot_chain-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

// A size is |Re| + |Im|, as a double or as a vector of them. A NaN fails both comparisons.
TRISAFE_INLINE bool at_least(double size, double limit) { return size >= limit; }
TRISAFE_INLINE bool at_most(double size, double limit) { return size <= limit; }
TRISAFE_INLINE bool both(bool a, bool b) { return a && b; }
TRISAFE_INLINE bool either(bool a, bool b) { return a || b; }
template <class Vector>
TRISAFE_INLINE auto at_least(Vector sizes, double limit) {
  return hn::Ge(sizes, hn::Set(hn::DFromV<Vector>{}, limit));
}
template <class Vector>
TRISAFE_INLINE auto at_most(Vector sizes, double limit) {
  return hn::Le(sizes, hn::Set(hn::DFromV<Vector>{}, limit));
}
template <class Mask>
TRISAFE_INLINE Mask both(Mask a, Mask b) {
  return hn::And(a, b);
}
template <class Mask>
TRISAFE_INLINE Mask either(Mask a, Mask b) {
  return hn::Or(a, b);
}

/// The test for entries that are not zero. Bounds on the sizes of several steps decide them all at once.
/// An overflow on the way ends in an infinity or a NaN, which is not in the window.
template <class T, class Size>
TRISAFE_INLINE auto accepts_nonzero(const Thresholds& limits, Size least_entry, Size most_entry,
                                    [[maybe_unused]] Size least_sum) {
  const auto in_window =
      both(at_most(most_entry, limits.most_entry), at_least(least_entry, limits.least_entry));
  if constexpr (kIsDouble<T>) {
    return both(in_window, at_least(least_sum, limits.least_sum));
  } else {
    return in_window;
  }
}

/// The whole test. `sum` is the numerator of the entry's quotient, and `start` the part of it that came from
/// b and from closed frames. `given` is zero only if those were zero before they were taken into the frame.
template <class T, class Size>
TRISAFE_INLINE auto accepts(const Thresholds& limits, Size entry, Size sum, Size start, Size given) {
  // A zero must not come from an underflow: in the quotient, in a product or on the way into the frame.
  const auto is_zero = both(at_most(entry, 0), at_most(sum, -limits.least_sum));
  const auto starts_whole = either(at_least(start, power_of_two(kLeastTerm<T>)), at_most(given, 0));
  return either(accepts_nonzero<T>(limits, entry, entry, sum), both(is_zero, starts_whole));
}

template <class T>
TRISAFE_INLINE bool accepts_step(const WorkingVector<T>& work, std::size_t step, std::size_t j,
                                 const Value<T>& start, const Value<T>& sum, const Value<T>& entry) {
  using C = Chain<T>;
  double given = work.singular ? 0 : C::size(C::entry(work.b[j]));
  if (step < work.parked_end) given += magnitude(work.parked[j]);
  return accepts<T>(work.thresholds, C::size(C::load(entry)), C::size(C::load(sum)), C::size(C::load(start)),
                    given);
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
