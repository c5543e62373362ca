// The test of whether an entry, found with no guard, is as good as in unbounded range. frames/bounds.hpp has
// the arithmetic. A size is |Re| + |Im|, or that of one part of a complex double, and a NaN fails every
// comparison. Highway includes this file once for each target, hence the guard that toggles.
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

/// The test for entries that are not zero. Bounds on the sizes of several steps decide them all at once.
/// An overflow on the way ends in an infinity or a NaN, which is not in the window.
template <class T>
TRISAFE_INLINE bool in_window(const WorkingVector<T>& work, double least, double most) {
  const Window window = window_of<T>();
  return most <= power_of_two(window.top) && least >= power_of_two(window.bottom) && !work.is_graded();
}

template <class Sizes>
TRISAFE_INLINE auto at_least(Sizes sizes, std::int64_t exponent) {
  return hn::Ge(sizes, hn::Set(hn::DFromV<Sizes>{}, power_of_two(exponent)));
}
template <class Sizes>
TRISAFE_INLINE auto within(Sizes sizes, Window window) {
  return hn::And(at_least(sizes, window.bottom),
                 hn::Le(sizes, hn::Set(hn::DFromV<Sizes>{}, power_of_two(window.top))));
}

/// Zero only if a numerator is zero in unbounded range too. `start` is what b and the closed entries gave to
/// the sum, and `given` is zero only if they were zero before they were taken into the frame.
template <class T, class Sizes>
TRISAFE_INLINE Sizes residue(Sizes sum, Sizes start, Sizes given) {
  return hn::Add(sum, hn::IfThenZeroElse(at_least(start, kLeastTerm<T>), given));
}

/// The same for one part of a complex quotient, which has both parts of the numerator in it, each times a
/// part of the pivot. If the pivot's parts are comparable, the entry's other part is in both halves of the
/// equation, and its rounding errors there outweigh any underflow of this one.
template <class T, class Sizes>
TRISAFE_INLINE Sizes mixed_residue(Sizes own, Sizes other, Sizes other_part, Pair pivot) {
  const hn::DFromV<Sizes> d;
  const Sizes re = hn::Abs(hn::Set(d, pivot.re));
  const Sizes im = hn::Abs(hn::Set(d, pivot.im));
  const auto comparable =
      hn::Ge(hn::Mul(hn::Min(re, im), hn::Set(d, power_of_two(kComparableBits))), hn::Max(re, im));
  return hn::IfThenZeroElse(hn::And(comparable, at_least(other_part, window_of<T>().bottom)),
                            hn::Add(hn::Min(own, re), hn::Min(other, im)));
}

/// The whole test. A zero must not come from an underflow, in the quotient or on the way into the frame.
template <class T, class Sizes>
TRISAFE_INLINE auto accepts(Sizes entry, Sizes residue) {
  return hn::Or(within(entry, window_of<T>()),
                hn::Eq(hn::Add(entry, residue), hn::Zero(hn::DFromV<Sizes>{})));
}

/// For the unknown j. A unit diagonal has no `pivot`.
template <class T, class Number>
TRISAFE_INLINE bool accepts_step(const WorkingVector<T>& work, std::size_t j, bool is_parked, const T* pivot,
                                 Number start, Number sum, Number entry) {
  using C = Chain<T>;
  constexpr bool kByParts = kIsComplex<T> && kIsDouble<T>;
  using D = hn::FixedTag<double, kByParts ? 2 : 1>;
  const auto size = [](Number a) TRISAFE_LAMBDA {
    if constexpr (kByParts) {
      return hn::Abs(a);
    } else {
      return hn::Set(D{}, C::size(a));
    }
  };
  // Products may underflow in a graded frame, but a high numerator has not felt that.
  if (const Window window = window_of<T>(); work.is_graded()) {
    return hn::AllTrue(D{}, hn::And(within(size(sum), {window.bottom, kMostGradedSum}),
                                    within(size(entry), {kLeastGradedEntry, window.top})));
  }
  auto given = size(work.singular ? C::load({}) : C::entry(work.b[j]));
  if (is_parked)
    given = hn::Add(given, size(C::load(reinterpret_cast<const Value<T>*>(work.extended.mantissas)[j])));
  auto left = residue<T>(size(sum), size(start), given);
  if constexpr (kByParts) {
    if (pivot != nullptr && pivot->imag() != 0 && !hn::AllTrue(D{}, hn::Eq(left, hn::Zero(D{}))))
      left = mixed_residue<T>(left, hn::Reverse2(D{}, left), hn::Reverse2(D{}, size(entry)), widen(*pivot));
  }
  return hn::AllTrue(D{}, accepts<T>(size(entry), left));
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
