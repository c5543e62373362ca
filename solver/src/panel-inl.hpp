// The vector loops: a few columns of A against a stretch of the working vector.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_PANEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_PANEL_INL
#undef TRISAFE_PANEL_INL
#else
#define TRISAFE_PANEL_INL
#endif

#include <hwy/highway.h>

#include "pivot_chain-inl.hpp"
#include "sweep.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// kWidth columns, over rows whose count is a multiple of kPanelWidth. The loops take that many rows at a
/// time, so they have no remainder and never read past a column.
template <class T, std::size_t kWidth>
struct Panel {
  using Number = typename Chain<T>::Number;

  const T* columns[kWidth];
  Rows rows;
  bool forward;      ///< Rows go in the order of the solve, so the entries on the pivot chain wait least.
  bool from_memory;  ///< Prefetching gains a little on a matrix too large for the caches, and costs on any
                     ///< other.

  /// values[i] -= sum over k of columns[k][i] * solved[k]. Unless it is null, norms[k] = that column's
  /// magnitudes.
  HWY_INLINE void update(Value<T>* values, const Number* solved, Real<T>* norms) const {
    if constexpr (kOneLane) {
      for_each_entry(
          norms, [&](std::size_t i, std::size_t k, Value<T> a) { values[i] = values[i] - a * solved[k]; });
    } else {
      const Tag d;
      Vector re[kWidth];
      Vector im[kWidth];
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kWidth; ++k) {
        if constexpr (kIsComplex<T>) {
          re[k] = hn::Set(d, hn::GetLane(solved[k]));
          im[k] =
              hn::Xor(hn::Set(d, hn::GetLane(DupOdd(solved[k]))), hn::OddEven(hn::Set(d, -0.0), hn::Zero(d)));
        } else {
          re[k] = hn::Set(d, solved[k]);
        }
      }
      double* lanes = reinterpret_cast<double*>(values);
      for_each_vector(norms, [&](std::ptrdiff_t at) HWY_ATTR {
        Vector direct = hn::LoadU(d, lanes + at);
        [[maybe_unused]] Vector crossed = hn::Zero(d);
        TRISAFE_UNROLL
        for (std::size_t k = 0; k < kWidth; ++k) {
          const Vector a = load(k, at);
          direct = hn::NegMulAdd(a, re[k], direct);
          if constexpr (kIsComplex<T>) crossed = k == 0 ? hn::Mul(a, im[k]) : hn::MulAdd(a, im[k], crossed);
        }
        if constexpr (kIsComplex<T>) direct = hn::Sub(direct, hn::Reverse2(d, crossed));
        hn::StoreU(direct, d, lanes + at);
      });
    }
  }

  /// pending[k] -= sum over i of columns[k][i] * values[i]. Unless it is null, norms[k] = that column's
  /// magnitudes.
  HWY_INLINE void reduce(const Value<T>* values, Number* pending, Real<T>* norms) const {
    if constexpr (kOneLane) {
      for_each_entry(
          norms, [&](std::size_t i, std::size_t k, Value<T> a) { pending[k] = pending[k] - a * values[i]; });
    } else {
      const Tag d;
      Vector direct[kWidth];
      Vector crossed[kWidth];
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kWidth; ++k) direct[k] = crossed[k] = hn::Zero(d);
      const double* lanes = reinterpret_cast<const double*>(values);
      for_each_vector(norms, [&](std::ptrdiff_t at) HWY_ATTR {
        const Vector x = hn::LoadU(d, lanes + at);
        TRISAFE_UNROLL
        for (std::size_t k = 0; k < kWidth; ++k) {
          const Vector a = load(k, at);
          direct[k] = hn::MulAdd(a, x, direct[k]);
          if constexpr (kIsComplex<T>) crossed[k] = hn::MulAdd(a, hn::Reverse2(d, x), crossed[k]);
        }
      });
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kWidth; ++k) {
        if constexpr (kIsComplex<T>) {
          // Lanes of `direct` alternate Re a Re x and Im a Im x; those of `crossed` hold the mixed products.
          const Vector subtracted =
              hn::Xor(InterleaveUpper(d, direct[k], crossed[k]), hn::OddEven(hn::Zero(d), hn::Set(d, -0.0)));
          pending[k] =
              hn::Sub(pending[k], fold<2>(d, hn::Add(InterleaveLower(d, direct[k], crossed[k]), subtracted)));
        } else {
          pending[k] -= hn::GetLane(fold<1>(d, direct[k]));
        }
      }
    }
  }

 private:
  static constexpr std::ptrdiff_t kParts = kIsComplex<T> ? 2 : 1;
  static constexpr std::ptrdiff_t kGroupLanes = kParts * static_cast<std::ptrdiff_t>(kPanelWidth);
  static constexpr std::ptrdiff_t kPrefetchBytes = 384;
  static constexpr std::ptrdiff_t kStretch = 32;  ///< In groups of kPanelWidth rows.
  using Tag = hn::CappedTag<double, kGroupLanes>;
  using Vector = hn::Vec<Tag>;
  /// Norms are summed in the matrix's own precision, which the contract allows and which halves their cost.
  using NormTag = hn::CappedTag<Real<T>, kGroupLanes>;

  [[nodiscard]] HWY_INLINE const Real<T>* parts(std::size_t k) const {
    return reinterpret_cast<const Real<T>*>(columns[k]);
  }

  [[nodiscard]] HWY_INLINE Vector load(std::size_t k, std::ptrdiff_t at) const {
    if constexpr (kIsDouble<T>) {
      return hn::LoadU(Tag{}, parts(k) + at);
    } else {
      return hn::PromoteTo(Tag{}, hn::LoadU(hn::Rebind<float, Tag>{}, parts(k) + at));
    }
  }

  /// In integers, since a prefetch may point outside the array, where pointer arithmetic may not go.
  HWY_INLINE void prefetch(std::ptrdiff_t at, std::ptrdiff_t bytes_ahead) const {
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kWidth; ++k)
      __builtin_prefetch(
          std::bit_cast<const void*>(std::bit_cast<std::intptr_t>(parts(k) + at) + bytes_ahead));
  }

  /// Adds the halves of a vector until kLanes are left.
  template <std::size_t kLanes, class D>
  static HWY_INLINE auto fold(D /*d*/, hn::Vec<D> v) {
    if constexpr (hn::MaxLanes(D{}) > kLanes) {
      const hn::Half<D> half;
      return fold<kLanes>(half, hn::Add(hn::LowerHalf(half, v), UpperHalf(half, v)));
    } else {
      return v;
    }
  }

  /// Calls `use` with the position, in lanes, of each vector of the panel's rows. The norms get a loop of
  /// their own over each stretch, while it is in the first-level cache: one loop for both would need more
  /// than sixteen registers, and a running sum kept in memory halves the speed.
  template <class Use>
  HWY_INLINE void for_each_vector(Real<T>* norms, const Use& use) const {
    const NormTag dn;
    hn::Vec<NormTag> sums[kWidth];
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kWidth; ++k) sums[k] = hn::Zero(dn);
    const std::ptrdiff_t stride = forward ? kGroupLanes : -kGroupLanes;
    const std::ptrdiff_t ahead = forward ? kPrefetchBytes : -kPrefetchBytes;
    std::ptrdiff_t start =
        static_cast<std::ptrdiff_t>(forward ? rows.first : rows.last - kPanelWidth) * kParts;
    for (auto left = static_cast<std::ptrdiff_t>((rows.last - rows.first) / kPanelWidth); left > 0;
         left -= kStretch) {
      const std::ptrdiff_t end = start + std::min(left, kStretch) * stride;
      std::ptrdiff_t group = start;
      do {
        if (HWY_UNLIKELY(from_memory)) prefetch(group, ahead);
        TRISAFE_UNROLL
        for (std::ptrdiff_t at = 0; at < kGroupLanes; at += static_cast<std::ptrdiff_t>(hn::Lanes(Tag{})))
          use(group + at);
      } while ((group += stride) != end);
      for (group = start; norms != nullptr && group != end; group += stride) {
        TRISAFE_UNROLL
        for (std::ptrdiff_t at = 0; at < kGroupLanes; at += static_cast<std::ptrdiff_t>(hn::Lanes(dn))) {
          TRISAFE_UNROLL
          for (std::size_t k = 0; k < kWidth; ++k)
            sums[k] = hn::Add(sums[k], hn::Abs(hn::LoadU(dn, parts(k) + group + at)));
        }
      }
      start = end;
    }
    if (norms == nullptr) return;
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kWidth; ++k) norms[k] = hn::GetLane(fold<1>(dn, sums[k]));
  }

  template <class Use>
  HWY_INLINE void for_each_entry(Real<T>* norms, const Use& use) const {
    for (std::size_t i = rows.first; i < rows.last; ++i) {
      for (std::size_t k = 0; k < kWidth; ++k) {
        const Value<T> a = widen(columns[k][i]);
        use(i, k, a);
        if (norms != nullptr) norms[k] += static_cast<Real<T>>(magnitude(a));
      }
    }
  }
};

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
