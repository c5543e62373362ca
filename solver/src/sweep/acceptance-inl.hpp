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
TRISAFE_INLINE bool all(bool a) { return a; }
template <class Mask>
TRISAFE_INLINE bool all(Mask lanes) {
  return hn::AllTrue(hn::FixedTag<double, 2>{}, lanes);
}
TRISAFE_INLINE double plus(double a, double b) { return a + b; }
TRISAFE_INLINE double zero_where(bool condition, double size) { return condition ? 0 : size; }
template <class Vector>
TRISAFE_INLINE Vector plus(Vector a, Vector b) {
  return hn::Add(a, b);
}
template <class Mask, class Vector>
TRISAFE_INLINE Vector zero_where(Mask condition, Vector sizes) {
  return hn::IfThenZeroElse(condition, sizes);
}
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
TRISAFE_INLINE auto in_window(Size least, Size most) {
  const Window window = window_of<T>();
  return both(at_most(most, power_of_two(window.top)), at_least(least, power_of_two(window.bottom)));
}

/// Zero only if a numerator is zero in unbounded range too. All are sizes: `start` is what b and the closed
/// entries gave to the sum, and `given` is zero only if they were zero before they were taken into the frame.
template <class T, class Size>
TRISAFE_INLINE Size residue(Size sum, Size start, Size given) {
  return plus(sum, zero_where(at_least(start, power_of_two(kLeastTerm<T>)), given));
}

/// The same for one part of a complex quotient, which has both parts of the numerator in it, each times a
/// part of the pivot. If the pivot's parts are comparable, the entry's other part is in both halves of the
/// equation, and its rounding errors there outweigh any underflow of this one.
template <class T, class Vector>
TRISAFE_INLINE Vector mixed_residue(Vector own, Vector other, Vector other_part, Pair pivot) {
  const hn::DFromV<Vector> d;
  const Vector re = hn::Abs(hn::Set(d, pivot.re));
  const Vector im = hn::Abs(hn::Set(d, pivot.im));
  const auto comparable =
      hn::Ge(hn::Mul(hn::Min(re, im), hn::Set(d, power_of_two(kComparableBits))), hn::Max(re, im));
  return zero_where(both(comparable, at_least(other_part, power_of_two(window_of<T>().bottom))),
                    hn::Add(hn::Min(own, re), hn::Min(other, im)));
}

/// The whole test. A zero must not come from an underflow, in the quotient or on the way into the frame.
template <class T, class Size>
TRISAFE_INLINE auto accepts(Size entry, Size residue) {
  return either(in_window<T>(entry, entry), at_most(plus(entry, residue), 0));
}

/// The test in a graded frame. Its products may underflow, but a high numerator has not felt that.
template <class T, class Size>
TRISAFE_INLINE auto accepts_graded(Size entry, Size sum) {
  const Window window = window_of<T>();
  const auto sum_is_high =
      both(at_least(sum, power_of_two(window.bottom)), at_most(sum, power_of_two(kMostGradedSum)));
  return both(sum_is_high, both(at_least(entry, power_of_two(kLeastGradedEntry)),
                                at_most(entry, power_of_two(window.top))));
}

/// For the unknown j. A unit diagonal has no `pivot`.
template <class T, class Number>
TRISAFE_INLINE bool accepts_step(const WorkingVector<T>& work, std::size_t j, bool is_parked, const T* pivot,
                                 Number start, Number sum, Number entry) {
  using C = Chain<T>;
  constexpr bool kByParts = kIsComplex<T> && kIsDouble<T>;
  const auto size = [](Number a) TRISAFE_LAMBDA {
    if constexpr (kByParts) {
      return hn::Abs(a);
    } else {
      return C::size(a);
    }
  };
  if (work.is_graded()) return all(accepts_graded<T>(size(entry), size(sum)));
  auto given = size(work.singular ? C::load({}) : C::entry(work.b[j]));
  if (is_parked)
    given = plus(given, size(C::load(reinterpret_cast<const Value<T>*>(work.extended.mantissas)[j])));
  auto left = residue<T>(size(sum), size(start), given);
  if constexpr (kByParts) {
    const typename C::Tag d;
    if (pivot != nullptr && pivot->imag() != 0 && !all(at_most(left, 0)))
      left = mixed_residue<T>(left, hn::Reverse2(d, left), hn::Reverse2(d, size(entry)), widen(*pivot));
  }
  return all(accepts<T>(size(entry), left));
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
