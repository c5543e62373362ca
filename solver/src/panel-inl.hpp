// The vector loops: a block's columns of A against a stretch of the working vector.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_PANEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_PANEL_INL
#undef TRISAFE_PANEL_INL
#else
#define TRISAFE_PANEL_INL
#endif

#include <hwy/highway.h>

#include "pivot_chain-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

template <class T>
inline constexpr std::size_t kParts = kIsComplex<T> ? 2 : 1;

/// Columns in a full block, and rows in a group. A group fills whole vectors. A column holds kParts + 1
/// vectors in registers, so the 16 registers of narrow targets allow no more, and those with wide vectors
/// have 32.
template <class T>
inline constexpr std::size_t kWidth = std::clamp(HWY_LANES(double) / kParts<T>, kLeastWidth, kMostWidth);

/// The PanelLoop of this target, as a class for the sums that it keeps in registers.
template <class T, bool kTransposed, bool kNorms>
class Panel {
 public:
  static HWY_NOINLINE void run(const System<T>& system, const Block<T>& block, Range steps, Value<T>* values,
                               Value<T>* factors, double* norms) {
    Panel panel(block, values, factors);
    // Rows go in the order of the solve, so the entries on the pivot chain wait least. A band's far end
    // crosses up to two groups.
    const auto group = static_cast<std::ptrdiff_t>(kWidth<T>);
    const auto reach = static_cast<std::ptrdiff_t>(system.reach);
    const auto first = static_cast<std::ptrdiff_t>(block.step);
    const auto last = static_cast<std::ptrdiff_t>(block.end()) - 1;
    auto step = static_cast<std::ptrdiff_t>(steps.first);
    const auto end = static_cast<std::ptrdiff_t>(steps.last);
    const bool forward = system.forward();
    const std::ptrdiff_t turn = static_cast<std::ptrdiff_t>(system.n) - group;
    if constexpr (kTransposed) {
      step = std::max(step, (first - reach) & -group);
      for (; step < std::min(end, last - reach); step += group) {
        panel.ragged_group(forward ? step : turn - step, forward, reach - first + step, block.width);
      }
    }
    const std::ptrdiff_t whole_end = kTransposed ? end : std::min(end, first + reach - group + 2);
    const std::ptrdiff_t stride = forward ? group : -group;
    for (std::ptrdiff_t row = forward ? step : turn - step; step < whole_end; step += group, row += stride) {
      panel.whole_group(row);
    }
    if constexpr (!kTransposed) {
      for (; step < std::min(end, last + reach + 1); step += group) {
        panel.ragged_group(forward ? step : turn - step, forward, reach + first - step, block.width);
      }
    }
    panel.finish(factors, norms);
  }

 private:
#if HWY_TARGET == HWY_SCALAR
  HWY_INLINE Panel(const Block<T>& block, Value<T>* values, const Value<T>* factors)
      : columns_(block.columns), values_(values) {
    if (!kTransposed) std::copy_n(factors, kWidth<T>, factors_);
  }

  HWY_INLINE void use(std::ptrdiff_t i, std::size_t k) {
    const Value<T> a = widen(columns_[k][i]);
    if (kTransposed) factors_[k] = factors_[k] + a * values_[i];
    if (!kTransposed) values_[i] = values_[i] - a * factors_[k];
    if (kNorms) norms_[k] += magnitude(a);
  }

  HWY_INLINE void whole_group(std::ptrdiff_t row) {
    for (std::ptrdiff_t i = row; i < row + static_cast<std::ptrdiff_t>(kWidth<T>); ++i) {
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kWidth<T>; ++k) use(i, k);
    }
  }

  HWY_INLINE void ragged_group(std::ptrdiff_t row, bool forward, std::ptrdiff_t spare, std::size_t width) {
    constexpr auto kGroup = static_cast<std::ptrdiff_t>(kWidth<T>);
    for (std::ptrdiff_t place = 0; place < kGroup; ++place) {
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kWidth<T>; ++k) {
        const std::ptrdiff_t later = place - static_cast<std::ptrdiff_t>(k);
        if (k < width && (kTransposed ? -later : later) <= spare)
          use(row + (forward ? place : kGroup - 1 - place), k);
      }
    }
  }

  HWY_INLINE void finish(Value<T>* factors, double* norms) const {
    if (kTransposed) std::copy_n(factors_, kWidth<T>, factors);
    for (std::size_t k = 0; kNorms && k < kWidth<T>; ++k) norms[k] += norms_[k];
  }

  const T* const* columns_;
  Value<T>* __restrict values_;
  Value<T> factors_[kWidth<T>] = {};
  double norms_[kWidth<T>] = {};
#else
  static constexpr std::size_t kGroupLanes = kParts<T> * kWidth<T>;
  using Tag = hn::CappedTag<double, kGroupLanes>;
  using Vector = hn::Vec<Tag>;
  using TwoLanes = hn::FixedTag<double, 2>;
  static constexpr std::size_t kLanes = hn::MaxLanes(Tag{});

  HWY_INLINE Panel(const Block<T>& block, Value<T>* values, const Value<T>* factors)
      : lanes_(reinterpret_cast<double*>(values)) {
    const Tag d;
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kWidth<T>; ++k) {
      columns_[k] = reinterpret_cast<const Real<T>*>(block.columns[k]);
      direct_[k] = crossed_[k] = norms_[k] = hn::Zero(d);
      if constexpr (!kTransposed) {
        const auto* parts = reinterpret_cast<const double*>(factors + k);
        direct_[k] = hn::Set(d, parts[0]);
        if constexpr (kIsComplex<T>) crossed_[k] = hn::Set(d, parts[1]);
      }
    }
  }

  static HWY_INLINE Vector odd_signs() { return hn::OddEven(hn::Set(Tag{}, -0.0), hn::Zero(Tag{})); }

  [[nodiscard]] HWY_INLINE Vector load(std::size_t k, std::ptrdiff_t at) const {
    if constexpr (kIsDouble<T>) {
      return hn::LoadU(Tag{}, columns_[k] + at);
    } else {
      return hn::PromoteTo(Tag{}, hn::LoadU(hn::Rebind<float, Tag>{}, columns_[k] + at));
    }
  }

  /// One vector of rows, which starts at this lane. `entries_of(k)` gives column k's part of it.
  template <class EntriesOf>
  HWY_INLINE void use(std::ptrdiff_t at, const EntriesOf& entries_of) {
    const Tag d;
    Vector direct = hn::LoadU(d, lanes_ + at);
    Vector crossed = hn::Reverse2(d, direct);
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kWidth<T>; ++k) {
      const Vector a = entries_of(k);
      if constexpr (kTransposed) {
        direct_[k] = hn::MulAdd(a, direct, direct_[k]);
        if constexpr (kIsComplex<T>) crossed_[k] = hn::MulAdd(a, crossed, crossed_[k]);
      } else {
        direct = hn::NegMulAdd(a, direct_[k], direct);
        if constexpr (kIsComplex<T>)
          crossed = k == 0 ? hn::Mul(a, crossed_[k]) : hn::MulAdd(a, crossed_[k], crossed);
      }
      if constexpr (kNorms) norms_[k] = hn::Add(norms_[k], hn::Abs(a));
    }
    if constexpr (!kTransposed) {
      if constexpr (kIsComplex<T>) direct = hn::Add(direct, hn::Xor(hn::Reverse2(d, crossed), odd_signs()));
      hn::StoreU(direct, d, lanes_ + at);
    }
  }

  HWY_INLINE void whole_group(std::ptrdiff_t row) {
    TRISAFE_UNROLL
    for (std::size_t lane = 0; lane < kGroupLanes; lane += kLanes) {
      const std::ptrdiff_t at =
          row * static_cast<std::ptrdiff_t>(kParts<T>) + static_cast<std::ptrdiff_t>(lane);
      use(at, [&](std::size_t k) HWY_ATTR { return load(k, at); });
    }
  }

  /// A group that the band's edge crosses. Its first step is within reach of column 0 by `spare` steps. What
  /// lies beyond the edge is inside the array, between two columns of the band; it is loaded and dropped.
  HWY_INLINE void ragged_group(std::ptrdiff_t row, bool forward, std::ptrdiff_t spare, std::size_t width) {
    static constexpr double kRealRows[] = {0, 1, 2, 3, 4, 5, 6, 7};
    static constexpr double kComplexRows[] = {0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7};
    const Tag d;
    for (std::size_t lane = 0; lane < kGroupLanes; lane += kLanes) {
      const std::ptrdiff_t at =
          row * static_cast<std::ptrdiff_t>(kParts<T>) + static_cast<std::ptrdiff_t>(lane);
      const Vector rows = hn::LoadU(d, (kIsComplex<T> ? kComplexRows : kRealRows) + lane);
      const Vector places = forward ? rows : hn::Sub(hn::Set(d, kWidth<T> - 1.0), rows);
      Vector beyond = hn::Sub(kTransposed ? hn::Neg(places) : places, hn::Set(d, static_cast<double>(spare)));
      use(at, [&](std::size_t k) HWY_ATTR {
        if (k > 0 && k < width) beyond = hn::Add(beyond, hn::Set(d, kTransposed ? 1.0 : -1.0));
        return hn::IfThenZeroElse(hn::Gt(beyond, hn::Zero(d)), load(k, at));
      });
    }
  }

  /// The sum of the even lanes, and that of the odd ones.
  template <class D>
  static HWY_INLINE hn::Vec<TwoLanes> fold(D /*d*/, hn::Vec<D> v) {
    if constexpr (hn::MaxLanes(D{}) > 2) {
      const hn::Half<D> half;
      return fold(half, hn::Add(hn::LowerHalf(half, v), hn::UpperHalf(half, v)));
    } else {
      return v;
    }
  }

  /// The sum of a's lanes, and that of b's.
  static HWY_INLINE hn::Vec<TwoLanes> totals(Vector a, Vector b) {
    const Tag d;
    return fold(d, hn::Add(hn::InterleaveLower(d, a, b), hn::InterleaveUpper(d, a, b)));
  }

  HWY_INLINE void finish(Value<T>* factors, double* norms) const {
    auto* parts = reinterpret_cast<double*>(factors);
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kWidth<T>; ++k) {
      if constexpr (kTransposed && kIsComplex<T>) {
        // Lanes of `direct_` alternate Re a Re x and Im a Im x; those of `crossed_` hold the mixed products.
        hn::StoreU(totals(hn::Xor(direct_[k], odd_signs()), crossed_[k]), TwoLanes{}, parts + 2 * k);
      } else if (kTransposed && k % 2 == 1) {
        hn::StoreU(totals(direct_[k - 1], direct_[k]), TwoLanes{}, parts + k - 1);
      }
    }
    TRISAFE_UNROLL
    for (std::size_t k = 0; kNorms && k < kWidth<T>; k += 2) {
      hn::StoreU(hn::Add(hn::LoadU(TwoLanes{}, norms + k), totals(norms_[k], norms_[k + 1])), TwoLanes{},
                 norms + k);
    }
  }

  const Real<T>* columns_[kWidth<T>];
  double* lanes_;
  Vector direct_[kWidth<T>];   ///< The factors' real parts, or when transposed, sums of like parts' products.
  Vector crossed_[kWidth<T>];  ///< Their imaginary parts, or sums of unlike parts' products.
  Vector norms_[kWidth<T>];
#endif
};

template <class T, bool kTransposed>
HWY_INLINE void panel_loop(const System<T>& system, const Block<T>& block, Range steps, Value<T>* values,
                           Value<T>* factors, double* norms) {
  if (norms != nullptr) return Panel<T, kTransposed, true>::run(system, block, steps, values, factors, norms);
  Panel<T, kTransposed, false>::run(system, block, steps, values, factors, norms);
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
