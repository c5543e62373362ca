// The vector loops: a few columns of A against a stretch of the working vector.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_PANEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_PANEL_INL
#undef TRISAFE_PANEL_INL
#else
#define TRISAFE_PANEL_INL
#endif

#include <hwy/highway.h>

#include "sweep.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// kWidth columns, over rows whose count is a multiple of kPanelWidth. No vector holds more than kPanelWidth
/// entries, so the loops have no remainder and never read past a column.
template <class T, std::size_t kWidth, bool kNorms>
struct Panel {
  static constexpr std::size_t kParts = kIsComplex<T> ? 2 : 1;
  using Tag = hn::CappedTag<double, kPanelWidth * kParts>;
  using Vector = hn::Vec<Tag>;
  /// The scalar target's single lane cannot hold a complex number.
  static constexpr bool kOneLane = hn::MaxLanes(Tag{}) == 1;

  const T* columns[kWidth];
  Rows rows;
  bool forward;  ///< Rows go in the order of the solve, so the entries on the pivot chain wait least.

  /// values[i] -= sum over k of columns[k][i] * solved[k], and norms[k] += that column's magnitudes.
  HWY_INLINE void update(Value<T>* values, const Value<T>* solved, double* norms) const {
    if constexpr (kOneLane) {
      for_each_entry(norms, [&](std::size_t i, std::size_t k, Value<T> a) { values[i] = values[i] - a * solved[k]; });
    } else {
      const Tag d;
      Vector re[kWidth];
      Vector im[kWidth];
      Vector sums[kWidth];
      for (std::size_t k = 0; k < kWidth; ++k) {
        sums[k] = hn::Zero(d);
        if constexpr (kIsComplex<T>) {
          re[k] = hn::Set(d, solved[k].re);
          im[k] = hn::OddEven(hn::Set(d, -solved[k].im), hn::Set(d, solved[k].im));
        } else {
          re[k] = hn::Set(d, solved[k]);
        }
      }
      double* lanes = reinterpret_cast<double*>(values);
      for (Walk walk = start(); walk.at != walk.end; walk.at += walk.stride) {
        Vector direct = hn::LoadU(d, lanes + walk.at);
        [[maybe_unused]] Vector crossed = hn::Zero(d);
#pragma GCC unroll 4
        for (std::size_t k = 0; k < kWidth; ++k) {
          const Vector a = load(k, walk.at);
          direct = hn::NegMulAdd(a, re[k], direct);
          if constexpr (kIsComplex<T>) crossed = k == 0 ? hn::Mul(a, im[k]) : hn::MulAdd(a, im[k], crossed);
          if constexpr (kNorms) sums[k] = hn::Add(sums[k], hn::Abs(a));
        }
        if constexpr (kIsComplex<T>) direct = hn::Sub(direct, hn::Reverse2(d, crossed));
        hn::StoreU(direct, d, lanes + walk.at);
      }
      add_norms(sums, norms);
    }
  }

  /// pending[k] -= sum over i of columns[k][i] * values[i], and norms[k] += that column's magnitudes.
  HWY_INLINE void reduce(const Value<T>* values, Value<T>* pending, double* norms) const {
    if constexpr (kOneLane) {
      for_each_entry(norms, [&](std::size_t i, std::size_t k, Value<T> a) { pending[k] = pending[k] - a * values[i]; });
    } else {
      const Tag d;
      Vector direct[kWidth];
      Vector crossed[kWidth];
      Vector sums[kWidth];
      for (std::size_t k = 0; k < kWidth; ++k) direct[k] = crossed[k] = sums[k] = hn::Zero(d);
      const double* lanes = reinterpret_cast<const double*>(values);
      for (Walk walk = start(); walk.at != walk.end; walk.at += walk.stride) {
        const Vector x = hn::LoadU(d, lanes + walk.at);
#pragma GCC unroll 4
        for (std::size_t k = 0; k < kWidth; ++k) {
          const Vector a = load(k, walk.at);
          direct[k] = hn::MulAdd(a, x, direct[k]);
          if constexpr (kIsComplex<T>) crossed[k] = hn::MulAdd(a, hn::Reverse2(d, x), crossed[k]);
          if constexpr (kNorms) sums[k] = hn::Add(sums[k], hn::Abs(a));
        }
      }
#pragma GCC unroll 4
      for (std::size_t k = 0; k < kWidth; ++k) {
        if constexpr (kIsComplex<T>) {
          const Pair same = sum_pairs(d, direct[k]);
          const Pair mixed = sum_pairs(d, crossed[k]);
          pending[k] = pending[k] - Pair{same.re - same.im, mixed.re + mixed.im};
        } else {
          pending[k] -= sum_lanes(direct[k]);
        }
      }
      add_norms(sums, norms);
    }
  }

 private:
  /// Positions in lanes.
  struct Walk {
    std::ptrdiff_t at;
    std::ptrdiff_t end;
    std::ptrdiff_t stride;
  };

  [[nodiscard]] HWY_INLINE Walk start() const {
    const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(Tag{}));
    const auto first = static_cast<std::ptrdiff_t>(rows.first * kParts);
    const auto last = static_cast<std::ptrdiff_t>(rows.last * kParts);
    return forward ? Walk{first, last, lanes} : Walk{last - lanes, first - lanes, -lanes};
  }

  [[nodiscard]] HWY_INLINE Vector load(std::size_t k, std::ptrdiff_t at) const {
    const Real<T>* parts = reinterpret_cast<const Real<T>*>(columns[k]) + at;
    if constexpr (kIsDouble<T>) {
      return hn::LoadU(Tag{}, parts);
    } else {
      return hn::PromoteTo(Tag{}, hn::LoadU(hn::Rebind<float, Tag>{}, parts));
    }
  }

  /// The sum of the even lanes and the sum of the odd ones.
  template <class D>
  static HWY_INLINE Pair sum_pairs(D d, hn::Vec<D> v) {
    if constexpr (hn::MaxLanes(D{}) > 2) {
      const hn::Half<D> half;
      return sum_pairs(half, hn::Add(hn::LowerHalf(half, v), UpperHalf(half, v)));
    } else {
      return {hn::GetLane(v), hn::GetLane(hn::Reverse2(d, v))};
    }
  }

  static HWY_INLINE double sum_lanes(Vector v) {
    const Pair sums = sum_pairs(Tag{}, v);
    return sums.re + sums.im;
  }

  static HWY_INLINE void add_norms(const Vector* sums, double* norms) {
    if constexpr (kNorms) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < kWidth; ++k) norms[k] += sum_lanes(sums[k]);
    }
  }

  template <class Use>
  HWY_INLINE void for_each_entry(double* norms, const Use& use) const {
    for (std::size_t i = rows.first; i < rows.last; ++i) {
      for (std::size_t k = 0; k < kWidth; ++k) {
        const Value<T> a = widen(columns[k][i]);
        use(i, k, a);
        if constexpr (kNorms) norms[k] += magnitude(a);
      }
    }
  }
};

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
