// The arithmetic between one pivot and the next. Its latency sets the speed of small and narrow solves.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_PIVOT_CHAIN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_PIVOT_CHAIN_INL
#undef TRISAFE_PIVOT_CHAIN_INL
#else
#define TRISAFE_PIVOT_CHAIN_INL
#endif

#include <hwy/highway.h>

#include "working_vector.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The scalar target's single lane cannot hold a complex number.
inline constexpr bool kOneLane = HWY_TARGET == HWY_SCALAR;

/// A complex pivot is scaled by its exponent, so that its square is in range. These bits, less those of the
/// exponent of its magnitude m, are the power of two g with 2 <= g m < 4. For an m that is subnormal, zero or
/// not finite, g is infinite or zero and the quotient NaN.
inline constexpr std::uint64_t kExponentBits = std::uint64_t{0x7ff} << 52;

/// One entry, in plain doubles.
template <class T, bool kInVector = kIsComplex<T> && !kOneLane>
struct Chain {
  using Number = Value<T>;

  static HWY_INLINE Number entry(const T& a) { return widen(a); }
  static HWY_INLINE Number load(const Value<T>& value) { return value; }
  static HWY_INLINE void store(Number a, Value<T>& value) { value = a; }
  static HWY_INLINE Number add(Number a, Number b) { return a + b; }
  static HWY_INLINE Number subtract(Number a, Number b) { return a - b; }
  static HWY_INLINE Number scaled(Number a, double factor) { return a * factor; }
  static HWY_INLINE Number conjugated_if(bool conjugate, Number a) { return Rescale(conjugate)(a); }
  static HWY_INLINE double size(Number a) { return magnitude(a); }

  static HWY_INLINE Number minus_product(Number sum, Number a, Number x) {
    if constexpr (HWY_NATIVE_FMA && !kIsComplex<T>) {
      return __builtin_fma(-a, x, sum);
    } else {
      return sum - a * x;
    }
  }

  static HWY_INLINE Number quotient(Number sum, Number pivot) {
    if constexpr (kIsComplex<T> && kIsDouble<T>) {
      const auto g =
          std::bit_cast<double>(kExponentBits - (std::bit_cast<std::uint64_t>(size(pivot)) & kExponentBits));
      const Pair unit = pivot * g;
      const Pair product = sum * (Pair{unit.re, -unit.im} * g);
      const double square = unit.re * unit.re + unit.im * unit.im;
      return {product.re / square, product.im / square};
    } else {
      return sum / pivot;
    }
  }
};

#if HWY_TARGET != HWY_SCALAR
/// One complex entry, in a vector of two lanes.
template <class T>
struct Chain<T, true> {
  using Tag = hn::FixedTag<double, 2>;
  using Number = hn::Vec<Tag>;

  static HWY_INLINE Number entry(const T& a) {
    const auto parts = hn::LoadU(hn::Rebind<Real<T>, Tag>{}, reinterpret_cast<const Real<T>*>(&a));
    if constexpr (kIsDouble<T>) {
      return parts;
    } else {
      return hn::PromoteTo(Tag{}, parts);
    }
  }
  static HWY_INLINE Number load(const Pair& value) { return hn::LoadU(Tag{}, &value.re); }
  static HWY_INLINE void store(Number a, Pair& value) { hn::StoreU(a, Tag{}, &value.re); }
  static HWY_INLINE Number add(Number a, Number b) { return hn::Add(a, b); }
  static HWY_INLINE Number subtract(Number a, Number b) { return hn::Sub(a, b); }
  static HWY_INLINE Number scaled(Number a, double factor) { return hn::Mul(a, hn::Set(Tag{}, factor)); }
  static HWY_INLINE Number conjugated_if(bool conjugate, Number a) {
    return hn::Xor(a, hn::LoadU(Tag{}, kSigns + (conjugate ? 2 : 1)));
  }
  static HWY_INLINE double size(Number a) { return hn::GetLane(sum_of_parts(hn::Abs(a))); }

  /// It is x that is turned, since one x meets several entries of A.
  static HWY_INLINE Number minus_product(Number sum, Number a, Number x) {
    return hn::NegMulAdd(hn::DupOdd(a), times_i(x), hn::NegMulAdd(hn::DupEven(a), x, sum));
  }

  /// In single precision the reciprocal does not wait for the sum, and its rounding is far below a float's.
  static HWY_INLINE Number quotient(Number sum, Number pivot) {
    if constexpr (kIsDouble<T>) {
      const hn::RebindToUnsigned<Tag> bits;
      const auto mask = hn::Set(bits, kExponentBits);
      const Number g =
          hn::BitCast(Tag{}, hn::Sub(mask, hn::And(mask, hn::BitCast(bits, sum_of_parts(hn::Abs(pivot))))));
      const Number unit = hn::Mul(pivot, g);
      return hn::Div(product(hn::Mul(conjugated_if(true, unit), g), sum), sum_of_parts(hn::Mul(unit, unit)));
    } else {
      return hn::Mul(product(conjugated_if(true, pivot), sum),
                     hn::Div(hn::Set(Tag{}, 1.0), sum_of_parts(hn::Mul(pivot, pivot))));
    }
  }

 private:
  /// Neighbouring pairs flip the real part, nothing, and the imaginary part.
  static constexpr double kSigns[4] = {-0.0, 0.0, 0.0, -0.0};

  static HWY_INLINE Number sum_of_parts(Number a) { return hn::Add(a, hn::Reverse2(Tag{}, a)); }
  static HWY_INLINE Number times_i(Number a) {
    return hn::Xor(hn::Reverse2(Tag{}, a), hn::LoadU(Tag{}, kSigns));
  }
  /// Not fused, so that conj(a) a has no imaginary part and a / a is real.
  static HWY_INLINE Number product(Number a, Number x) {
    return hn::Add(hn::Mul(times_i(a), hn::DupOdd(x)), hn::Mul(a, hn::DupEven(x)));
  }
};
#endif

/// b(j) in the open frame.
template <class T>
HWY_INLINE typename Chain<T>::Number framed(const T& b, const PowerOfTwo& power, bool conjugate) {
  using C = Chain<T>;
  typename C::Number value = C::conjugated_if(conjugate, C::entry(b));
  for (const double factor : power.factors) value = C::scaled(value, factor);
  return value;
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
