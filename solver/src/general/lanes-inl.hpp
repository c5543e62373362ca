// Vectors in which every lane has an exponent of its own. Nothing here branches or overflows, and what
// underflows is far below a sum's rounding errors; docs/method.md has the argument. A complex number takes
// two lanes. Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_LANES_INL
#undef TRISAFE_LANES_INL
#else
#define TRISAFE_LANES_INL
#endif

#include <hwy/highway.h>

#include "sweep/pivot_chain-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// The lanes of one entry, and as many as a group of rows fills.
template <class T>
using EntryTag = hn::FixedTag<double, kParts<T>>;
template <class T>
using GroupTag = hn::CappedTag<double, kParts<T> * kWidth<T>>;

template <class D>
using Exponents = hn::Vec<hn::RebindToSigned<D>>;

template <class D>
TRISAFE_INLINE Exponents<D> exponents_of(D /*d*/, std::int64_t exponent) {
  return hn::Set(hn::RebindToSigned<D>{}, exponent);
}

/// Biased exponents are ordered like the doubles that have their bits, for which every target has a maximum.
template <class D>
TRISAFE_INLINE Exponents<D> larger(D d, Exponents<D> a, Exponents<D> b) {
  return hn::BitCast(hn::RebindToSigned<D>{}, hn::Max(hn::BitCast(d, a), hn::BitCast(d, b)));
}
template <class D>
TRISAFE_INLINE Exponents<D> smaller(D d, Exponents<D> a, Exponents<D> b) {
  return hn::BitCast(hn::RebindToSigned<D>{}, hn::Min(hn::BitCast(d, a), hn::BitCast(d, b)));
}

/// 2^(exponent - floor - 1023), for an exponent of at most floor + 2046. From the floor down it is zero.
template <class D>
TRISAFE_INLINE hn::Vec<D> weight(D d, Exponents<D> exponent, Exponents<D> floor) {
  return hn::BitCast(d, hn::ShiftLeft<52>(hn::Sub(larger(d, exponent, floor), floor)));
}

template <class D>
TRISAFE_INLINE bool are_finite_lanes(D d, hn::Vec<D> lanes) {
  return hn::AllTrue(d, hn::Lt(hn::Abs(lanes), hn::Set(d, kInfinity)));
}

/// mantissa * 2^(exponent - kBias), as the working vector stores it.
template <class D>
struct Lanes {
  hn::Vec<D> mantissa;
  Exponents<D> exponent;

  // GCC would not compile an implicit constructor for this target.
  TRISAFE_INLINE Lanes() {}
  TRISAFE_INLINE Lanes(hn::Vec<D> mantissas, Exponents<D> exponents)
      : mantissa(mantissas), exponent(exponents) {}
};

/// Plain numbers as mantissa * 2^(field - 1024). A NaN or an infinity leaves a mantissa that is not finite.
template <class D>
struct Split {
  hn::Vec<D> mantissa;
  Exponents<D> field;
  hn::Mask<hn::RebindToSigned<D>> is_zero;
};

/// The mantissa is from 2 to 4, or at least 2^-51 for a subnormal number. A double that holds a float is its
/// own mantissa, which saves the work.
template <class R = double, class D>
TRISAFE_INLINE Split<D> split(D d, hn::Vec<D> a) {
  const hn::RebindToSigned<D> integers;
  const auto is_zero = hn::RebindMask(integers, hn::Eq(a, hn::Zero(d)));
  if constexpr (kIsDouble<R>) {
    const auto mask = hn::Set(d, kInfinity);
    const auto power = hn::Max(hn::And(a, mask), hn::Set(d, std::numeric_limits<double>::min()));
    const auto field = hn::ShiftRight<52>(hn::BitCast(hn::RebindToUnsigned<D>{}, power));
    return {hn::Mul(a, hn::Xor(power, mask)), hn::BitCast(integers, field), is_zero};
  } else {
    return {a, exponents_of(d, 1024), is_zero};
  }
}

/// The same value, with its mantissa as split() leaves it.
template <class D>
TRISAFE_INLINE Lanes<D> normalised(D d, Lanes<D> x) {
  const Split<D> own = split(d, x.mantissa);
  const Exponents<D> exponent = hn::Add(own.field, hn::Sub(x.exponent, exponents_of(d, 1024)));
  return {own.mantissa, hn::IfThenElse(own.is_zero, exponents_of(d, kBiasedZero), exponent)};
}

/// For doubles that hold 2^frame times the true values.
template <class D>
TRISAFE_INLINE Lanes<D> extended(D d, hn::Vec<D> a, std::int64_t frame = 0) {
  return normalised(d, {a, exponents_of(d, kBias - frame)});
}

template <class D>
TRISAFE_INLINE Lanes<D> product(D d, const Split<D>& a, Lanes<D> x) {
  const Exponents<D> exponent = hn::Add(a.field, hn::Sub(x.exponent, exponents_of(d, 1024)));
  return {hn::Mul(a.mantissa, x.mantissa), hn::IfThenZeroElse(a.is_zero, exponent)};
}

/// Exchanges the parts of complex numbers.
template <class D>
TRISAFE_INLINE Lanes<D> crossed(D d, Lanes<D> x) {
  return {hn::Reverse2(d, x.mantissa), hn::Reverse2(hn::RebindToSigned<D>{}, x.exponent)};
}

/// Writes the terms of -a x: one if they are real, and two if they are complex.
template <class T, class D>
TRISAFE_INLINE void put_minus_product(D d, const Split<D>& a, Lanes<D> x, Lanes<D>* terms) {
  if constexpr (kIsComplex<T>) {
    const auto imaginary = hn::Xor(hn::DupOdd(x.mantissa), hn::OddEven(hn::Zero(d), hn::Set(d, -0.0)));
    terms[0] = product(d, a, {hn::Neg(hn::DupEven(x.mantissa)), hn::DupEven(x.exponent)});
    terms[1] = crossed(d, product(d, a, {imaginary, hn::DupOdd(x.exponent)}));
  } else {
    terms[0] = product(d, a, {hn::Neg(x.mantissa), x.exponent});
  }
}

/// The sum takes the largest of the exponents, and is not normalised. The last term waits least.
template <class D, std::size_t kCount>
TRISAFE_INLINE Lanes<D> sum_of(D d, const Lanes<D> (&terms)[kCount]) {
  Exponents<D> top = terms[0].exponent;
  TRISAFE_UNROLL
  for (std::size_t k = 1; k < kCount; ++k) top = larger(d, top, terms[k].exponent);
  const Exponents<D> floor = hn::Sub(top, exponents_of(d, 1023));
  auto sum = hn::Mul(terms[0].mantissa, weight(d, terms[0].exponent, floor));
  TRISAFE_UNROLL
  for (std::size_t k = 1; k < kCount; ++k)
    sum = hn::MulAdd(terms[k].mantissa, weight(d, terms[k].exponent, floor), sum);
  return {sum, top};
}

/// sum - a(0) x(0) - ... for `kCount` products. a(k) gives a Split.
template <class T, std::size_t kCount, class D, class Coefficient, class Entry>
TRISAFE_INLINE Lanes<D> minus_products(D d, Lanes<D> sum, const Coefficient& a, const Entry& x) {
  Lanes<D> terms[kParts<T> * kCount + 1];
  TRISAFE_UNROLL
  for (std::size_t k = 0; k < kCount; ++k) put_minus_product<T>(d, a(k), x(k), terms + kParts<T> * k);
  terms[kParts<T> * kCount] = sum;
  return sum_of(d, terms);
}

/// One entry, not normalised. It is not finite if the pivot is zero, or if either operand is not finite.
template <class T, class D>
TRISAFE_INLINE Lanes<D> quotient(D d, Lanes<D> sum, hn::Vec<D> pivot) {
  Lanes<D> divisor = extended(d, pivot);
  if constexpr (kIsComplex<T>) {
    Split<D> factor = split(d, pivot);
    const Lanes<D> squares = product(d, factor, divisor);
    divisor = sum_of(d, {squares, crossed(d, squares)});
    factor.mantissa = hn::Xor(factor.mantissa, hn::OddEven(hn::Zero(d), hn::Set(d, -0.0)));
    Lanes<D> by_conjugate[2];
    // A part that has cancelled must not keep its exponent, or it would crowd out the other.
    put_minus_product<T>(d, factor, normalised(d, sum), by_conjugate);
    sum = sum_of(d, by_conjugate);
  }
  return {hn::Div(sum.mantissa, divisor.mantissa),
          hn::Add(sum.exponent, hn::Sub(exponents_of(d, kBias), divisor.exponent))};
}

/// Adds the halves of a vector until it has as many lanes as `To`.
template <class To, class D>
TRISAFE_INLINE Lanes<To> folded(D /*d*/, Lanes<D> x) {
  if constexpr (hn::MaxLanes(D{}) > hn::MaxLanes(To{})) {
    const hn::Half<D> half;
    const hn::RebindToSigned<decltype(half)> integers;
    return folded<To>(half,
                      sum_of(half, {{hn::LowerHalf(half, x.mantissa), hn::LowerHalf(integers, x.exponent)},
                                    {hn::UpperHalf(half, x.mantissa), hn::UpperHalf(integers, x.exponent)}}));
  } else {
    return {x.mantissa, x.exponent};
  }
}

/// Entries of A or b, as they are stored.
template <class T, class D>
TRISAFE_INLINE auto load_stored(D /*d*/, const T* first) {
  return hn::LoadU(hn::Rebind<Real<T>, D>{}, reinterpret_cast<const Real<T>*>(first));
}

template <class D, class Stored>
TRISAFE_INLINE hn::Vec<D> as_doubles(D d, Stored entries) {
  if constexpr (std::is_same_v<Stored, hn::Vec<D>>) {
    return entries;
  } else {
    return hn::PromoteTo(d, entries);
  }
}

template <class T, class D>
TRISAFE_INLINE hn::Vec<D> load_entries(D d, const T* first) {
  return as_doubles(d, load_stored(d, first));
}

template <class T, class D>
TRISAFE_INLINE Lanes<D> load_lanes(D d, const ExtendedRows<T>& rows, std::size_t row) {
  return {hn::LoadU(d, rows.mantissas + kParts<T> * row),
          hn::LoadU(hn::RebindToSigned<D>{}, rows.exponents + kParts<T> * row)};
}

template <class T, class D>
TRISAFE_INLINE void store_lanes(D d, Lanes<D> x, const ExtendedRows<T>& rows, std::size_t row) {
  hn::StoreU(x.mantissa, d, rows.mantissas + kParts<T> * row);
  hn::StoreU(x.exponent, hn::RebindToSigned<D>{}, rows.exponents + kParts<T> * row);
}

/// Calls `use(d, row)` for whole vectors of these rows, and then for each entry that is left.
template <class T, class Use>
TRISAFE_INLINE void for_rows(Range rows, const Use& use) {
  constexpr std::size_t kRows = hn::MaxLanes(GroupTag<T>{}) / kParts<T>;
  for (; rows.first + kRows <= rows.last; rows.first += kRows) use(GroupTag<T>{}, rows.first);
  for (; rows.first < rows.last; ++rows.first) use(EntryTag<T>{}, rows.first);
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
