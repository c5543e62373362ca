// The arithmetic between one pivot and the next. Its latency sets the speed of small and narrow solves.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_PIVOT_CHAIN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_PIVOT_CHAIN_INL
#undef TRISAFE_PIVOT_CHAIN_INL
#else
#define TRISAFE_PIVOT_CHAIN_INL
#endif

#include <hwy/highway.h>

#include "frames/working_vector.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

static_assert(HWY_LANES(double) >= 2,
              "a vector holds a complex number, if need be in lanes that are emulated");

/// Columns in a full block, and rows in a group. A group fills whole vectors. A column holds kParts + 1
/// vectors in registers, so the 16 registers of narrow targets allow no more, and those with wide vectors
/// have 32.
template <class T>
inline constexpr std::size_t kWidth = std::clamp(HWY_LANES(double) / kParts<T>, kLeastWidth, kMostWidth);

/// A complex pivot is scaled by its exponent, so that its square is in range. These bits, less those of the
/// exponent of its magnitude m, are the power of two g with 2 <= g m < 4. For an m that is subnormal, zero or
/// not finite, g is infinite or zero and the quotient NaN.
inline constexpr std::uint64_t kExponentBits = std::uint64_t{0x7ff} << 52;

/// One real entry, in a plain double.
template <class T, bool kInVector = kIsComplex<T>>
struct Chain {
  using Number = double;

  static TRISAFE_INLINE Number entry(const T& a) { return a; }
  static TRISAFE_INLINE Number load(double value) { return value; }
  static TRISAFE_INLINE void store(Number a, double& value) { value = a; }
  static TRISAFE_INLINE Number add(Number a, Number b) { return a + b; }
  static TRISAFE_INLINE Number subtract(Number a, Number b) { return a - b; }
  static TRISAFE_INLINE Number scaled(Number a, double factor) { return a * factor; }
  static TRISAFE_INLINE Number conjugated_if(bool /*conjugate*/, Number a) { return a; }
  static TRISAFE_INLINE double size(Number a) { return magnitude(a); }
  static TRISAFE_INLINE double least_size(Number a) { return magnitude(a); }

  static TRISAFE_INLINE Number minus_product(Number sum, Number a, Number x) {
    return HWY_NATIVE_FMA ? __builtin_fma(-a, x, sum) : sum - a * x;
  }

  static TRISAFE_INLINE Number quotient(Number sum, Number pivot) {
    if constexpr (HWY_NATIVE_FMA) {
      // The reciprocal does not wait for the sum. With its rounding error as a second term, a quotient that
      // is a double comes out exactly, as from a division.
      const double reciprocal = 1 / pivot;
      return __builtin_fma(sum, reciprocal, sum * (__builtin_fma(-pivot, reciprocal, 1) * reciprocal));
    } else {
      // An infinite pivot must give NaN, as it does in the other branch.
      return sum / (pivot + pivot * 0.0);
    }
  }
};

/// One complex entry, in a vector of two lanes.
template <class T>
struct Chain<T, true> {
  using Tag = hn::FixedTag<double, 2>;
  using Number = hn::Vec<Tag>;

  static TRISAFE_INLINE Number entry(const T& a) {
    const auto parts = hn::LoadU(hn::Rebind<Real<T>, Tag>{}, reinterpret_cast<const Real<T>*>(&a));
    if constexpr (kIsDouble<T>) {
      return parts;
    } else {
      return hn::PromoteTo(Tag{}, parts);
    }
  }
  static TRISAFE_INLINE Number load(const Pair& value) { return hn::LoadU(Tag{}, &value.re); }
  static TRISAFE_INLINE void store(Number a, Pair& value) { hn::StoreU(a, Tag{}, &value.re); }
  static TRISAFE_INLINE Number add(Number a, Number b) { return hn::Add(a, b); }
  static TRISAFE_INLINE Number subtract(Number a, Number b) { return hn::Sub(a, b); }
  static TRISAFE_INLINE Number scaled(Number a, double factor) { return hn::Mul(a, hn::Set(Tag{}, factor)); }
  static TRISAFE_INLINE Number conjugated_if(bool conjugate, Number a) {
    return hn::Xor(a, hn::LoadU(Tag{}, kSigns + (conjugate ? 2 : 1)));
  }
  static TRISAFE_INLINE double size(Number a) { return hn::GetLane(sum_of_parts(hn::Abs(a))); }
  /// What the window's bottom is compared with: in double precision, the smaller part.
  static TRISAFE_INLINE double least_size(Number a) {
    return kIsDouble<T> ? hn::GetLane(hn::Min(hn::Abs(a), hn::Reverse2(Tag{}, hn::Abs(a)))) : size(a);
  }

  /// It is x that is turned, since one x meets several entries of A.
  static TRISAFE_INLINE Number minus_product(Number sum, Number a, Number x) {
    return hn::NegMulAdd(hn::DupOdd(a), times_i(x), hn::NegMulAdd(hn::DupEven(a), x, sum));
  }

  /// The reciprocal does not wait for the sum.
  static TRISAFE_INLINE Number quotient(Number sum, Number pivot) {
    if constexpr (kIsDouble<T>) {
      // As in Cholesky factors. Each part is then rounded once.
      if (hn::GetLane(hn::DupOdd(pivot)) == 0) return divided(sum, hn::DupEven(pivot));
      const hn::RebindToUnsigned<Tag> bits;
      const auto mask = hn::Set(bits, kExponentBits);
      const Number g =
          hn::BitCast(Tag{}, hn::Sub(mask, hn::And(mask, hn::BitCast(bits, sum_of_parts(hn::Abs(pivot))))));
      const Number unit = hn::Mul(pivot, g);
      return divided(product(conjugated_if(true, unit), sum), sum_of_parts(hn::Mul(unit, pivot)));
    } else {
      return hn::Mul(product(conjugated_if(true, pivot), sum), reciprocal_square(pivot));
    }
  }

  /// For single precision: (sum - a x) / pivot, with the row multiplied by the pivot's conjugate before x is
  /// known. Those products are of two floats, so small integers still give exact results. `sum` becomes a
  /// multiple of the numerator.
  static TRISAFE_INLINE Number quotient_after(Number& sum, Number a, Number x, Number pivot) {
    const Number conjugate = conjugated_if(true, pivot);
    sum = minus_product(product(conjugate, sum), product(conjugate, a), x);
    return hn::Mul(sum, reciprocal_square(pivot));
  }

 private:
  /// Neighbouring pairs flip the real part, nothing, and the imaginary part.
  static constexpr double kSigns[4] = {-0.0, 0.0, 0.0, -0.0};

  static TRISAFE_INLINE Number sum_of_parts(Number a) { return hn::Add(a, hn::Reverse2(Tag{}, a)); }
  static TRISAFE_INLINE Number reciprocal_square(Number a) {
    return hn::Div(hn::Set(Tag{}, 1.0), sum_of_parts(hn::Mul(a, a)));
  }
  /// Each part by a real number, as Chain::quotient() divides a real entry.
  static TRISAFE_INLINE Number divided(Number a, Number divisor) {
    const Number one = hn::Set(Tag{}, 1.0);
    if constexpr (HWY_NATIVE_FMA) {
      const Number reciprocal = hn::Div(one, divisor);
      return hn::MulAdd(a, reciprocal,
                        hn::Mul(a, hn::Mul(hn::NegMulAdd(divisor, reciprocal, one), reciprocal)));
    } else {
      return hn::Div(a, hn::MulAdd(divisor, hn::Zero(Tag{}), divisor));
    }
  }
  static TRISAFE_INLINE Number times_i(Number a) {
    return hn::Xor(hn::Reverse2(Tag{}, a), hn::LoadU(Tag{}, kSigns));
  }
  /// Not fused, so that conj(a) a has no imaginary part and a / a is real.
  static TRISAFE_INLINE Number product(Number a, Number x) {
    return hn::Add(hn::Mul(times_i(a), hn::DupOdd(x)), hn::Mul(a, hn::DupEven(x)));
  }
};

/// Entries that are neighbours in memory, as one vector. `kStride` leads from each to the next in the array.
template <class T, std::ptrdiff_t kStride, class D>
TRISAFE_INLINE hn::Vec<D> joined(D d, const typename Chain<T>::Number* first) {
  if constexpr (hn::MaxLanes(D{}) > 2) {
    const hn::Half<D> half;
    constexpr auto kHalf = static_cast<std::ptrdiff_t>(hn::MaxLanes(D{}) / 2 / kParts<T>);
    return hn::Combine(d, joined<T, kStride>(half, first + kHalf * kStride), joined<T, kStride>(half, first));
  } else if constexpr (kIsComplex<T>) {
    return first[0];
  } else {
    return hn::InterleaveLower(d, hn::Set(d, first[0]), hn::Set(d, first[kStride]));
  }
}

/// Stores a full block's entries from the lowest row on. A vector that is loaded soon afterwards can take its
/// value from one store of its own size, but has to wait for several smaller ones to reach the cache.
template <class T, bool kForward>
TRISAFE_INLINE void store_group(const typename Chain<T>::Number* entries, Value<T>* lowest) {
  constexpr std::size_t kLast = kWidth<T> - 1;
  constexpr hn::CappedTag<double, kParts<T> * kWidth<T>> kTag;
  TRISAFE_UNROLL
  for (std::size_t row = 0; row <= kLast; row += hn::MaxLanes(kTag) / kParts<T>) {
    hn::StoreU(joined < T, kForward ? 1 : -1 > (kTag, entries + (kForward ? row : kLast - row)), kTag,
               reinterpret_cast<double*>(lowest + row));
  }
}

/// What Rescale does, for a vector of entries.
template <class T, class D>
TRISAFE_INLINE hn::Vec<D> rescaled(D d, hn::Vec<D> entries, const Rescale& rescale) {
  if constexpr (kIsComplex<T>) {
    const auto factors = hn::OddEven(hn::Set(d, rescale.im_factor), hn::Set(d, rescale.re_factor));
    return hn::Add(hn::Mul(entries, factors), hn::Zero(d));
  } else {
    return hn::Mul(entries, hn::Set(d, rescale.re_factor));
  }
}

template <class T, class D>
TRISAFE_INLINE void store_entries(D /*d*/, hn::Vec<D> entries, T* first) {
  const hn::Rebind<Real<T>, D> stored;
  if constexpr (kIsDouble<T>) {
    hn::StoreU(entries, stored, reinterpret_cast<double*>(first));
  } else {
    hn::StoreU(hn::DemoteTo(stored, entries), stored, reinterpret_cast<float*>(first));
  }
}

/// The end of a step, which is all that waits for the previous step's entry x: takes a x from `sum`, and
/// divides by the pivot unless the diagonal is unit.
template <class T, class Number>
TRISAFE_INLINE Number finish_step(Number& sum, const T& a, Number x, const T* pivot, bool unit) {
  using C = Chain<T>;
  if (HWY_UNLIKELY(unit)) return sum = C::minus_product(sum, C::entry(a), x);
  if constexpr (kIsComplex<T> && !kIsDouble<T>) {
    return C::quotient_after(sum, C::entry(a), x, C::entry(*pivot));
  } else {
    sum = C::minus_product(sum, C::entry(a), x);
    return C::quotient(sum, C::entry(*pivot));
  }
}

/// b(j) in the open frame.
template <class T>
TRISAFE_INLINE typename Chain<T>::Number framed(const T& b, const PowerOfTwo& power, bool conjugate) {
  using C = Chain<T>;
  typename C::Number value = C::conjugated_if(conjugate, C::entry(b));
  if (HWY_UNLIKELY(power.is_split)) value = C::scaled(C::scaled(value, power.factors[0]), power.factors[1]);
  return C::scaled(value, power.factors[2]);
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
