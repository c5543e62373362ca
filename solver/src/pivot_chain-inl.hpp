// The arithmetic between one pivot and the next. Its latency sets the speed of small solves.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_PIVOT_CHAIN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_PIVOT_CHAIN_INL
#undef TRISAFE_PIVOT_CHAIN_INL
#else
#define TRISAFE_PIVOT_CHAIN_INL
#endif

#include <hwy/highway.h>

#include "value.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The scalar target's single lane cannot hold a complex number.
inline constexpr bool kOneLane = HWY_TARGET == HWY_SCALAR;

/// One entry, in plain doubles.
template <class T, bool kInVector = kIsComplex<T> && !kOneLane>
struct Chain {
  using Number = Value<T>;

  static HWY_INLINE Number entry(const T& a) { return widen(a); }
  static HWY_INLINE Number load(const Value<T>& value) { return value; }
  static HWY_INLINE void store(Number a, Value<T>& value) { value = a; }
  static HWY_INLINE Number minus_product(Number sum, Number a, Number x) { return sum - a * x; }
  static HWY_INLINE Number quotient(Number sum, Number pivot) { return sum / pivot; }
  static HWY_INLINE double size(Number a) { return magnitude(a); }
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

  static HWY_INLINE Number minus_product(Number sum, Number a, Number x) {
    return hn::NegMulAdd(times_i(a), hn::DupOdd(x), hn::NegMulAdd(a, hn::DupEven(x), sum));
  }

  /// In single precision the reciprocal does not wait for the sum, and its rounding is far below a float's.
  static HWY_INLINE Number quotient(Number sum, Number pivot) {
    const Number squares = hn::Mul(pivot, pivot);
    const Number square = hn::Add(squares, hn::Reverse2(Tag{}, squares));
    const Number conjugate = hn::Xor(pivot, hn::Reverse2(Tag{}, real_sign()));
    if constexpr (kIsDouble<T>) {
      return hn::Div(product(conjugate, sum), square);
    } else {
      return hn::Mul(product(conjugate, sum), hn::Div(hn::Set(Tag{}, 1.0), square));
    }
  }

  static HWY_INLINE double size(Number a) {
    const Number parts = hn::Abs(a);
    return hn::GetLane(hn::Add(parts, hn::Reverse2(Tag{}, parts)));
  }

 private:
  static HWY_INLINE Number real_sign() {
    alignas(16) static constexpr double kSigns[2] = {-0.0, 0.0};
    return hn::Load(Tag{}, kSigns);
  }
  static HWY_INLINE Number times_i(Number a) { return hn::Xor(hn::Reverse2(Tag{}, a), real_sign()); }
  /// Not fused, so that conj(a) a has no imaginary part and a / a is real.
  static HWY_INLINE Number product(Number a, Number x) {
    return hn::Add(hn::Mul(times_i(a), hn::DupOdd(x)), hn::Mul(a, hn::DupEven(x)));
  }
};
#endif

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
