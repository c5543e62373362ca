// The vector loops: a block's columns of A against a stretch of the working vector.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_PANEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_PANEL_INL
#undef TRISAFE_PANEL_INL
#else
#define TRISAFE_PANEL_INL
#endif

#include <hwy/highway.h>

#include "sweep/pivot_chain-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// GCC would load a vector again for each use. An unaligned one takes two of the cache's turns each time.
template <class Vector>
TRISAFE_INLINE void hold_in_register([[maybe_unused]] Vector& vector) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2 && HWY_COMPILER_GCC_ACTUAL
  asm("" : "+v"(vector.raw));
#endif
}

/// Adds the halves of a vector until two lanes are left: the sum of the even lanes, and that of the odd ones.
template <class D>
TRISAFE_INLINE auto fold(D /*d*/, hn::Vec<D> v) {
  if constexpr (hn::MaxLanes(D{}) > 2) {
    const hn::Half<D> half;
    return fold(half, hn::Add(hn::LowerHalf(half, v), hn::UpperHalf(half, v)));
  } else {
    return v;
  }
}

/// The sum of a's lanes, and that of b's, in two lanes.
template <class D>
TRISAFE_INLINE auto totals(D d, hn::Vec<D> a, hn::Vec<D> b) {
  return fold(d, hn::Add(hn::InterleaveLower(d, a, b), hn::InterleaveUpper(d, a, b)));
}

/// Adds those two sums to two neighbouring norms.
template <class D>
TRISAFE_INLINE void add_totals(D d, hn::Vec<D> a, hn::Vec<D> b, double* norms) {
  const auto two = totals(d, a, b);
  norms[0] += hn::GetLane(two);
  norms[1] += hn::GetLane(hn::DupOdd(two));
}

/// A block's columns, with what is kept in registers for each while groups of rows go by.
///   op(A) = A:    values[i] -= sum over k of columns[k][i] * factors[k]
///   transposed:   factors[k] = sum over i of columns[k][i] * values[i]
template <class T, bool kTransposed, bool kNorms>
class Panel {
  static constexpr std::size_t kGroupLanes = kParts<T> * kWidth<T>;
  using Tag = hn::CappedTag<double, kGroupLanes>;
  using Vector = hn::Vec<Tag>;
  static constexpr std::size_t kLanes = hn::MaxLanes(Tag{});
  /// Norms are summed in the matrix's own precision, which the contract allows. For floats that halves their
  /// cost, with one vector for every two of doubles.
  using NormTag = hn::Repartition<Real<T>, Tag>;
  static constexpr std::size_t kNormLanes = hn::MaxLanes(NormTag{});

 public:
  using Number = typename Chain<T>::Number;
  /// As many as fill a vector of the matrix's entries.
  static constexpr std::size_t kGroupsAtOnce = kNormLanes > kGroupLanes ? 2 : 1;

  TRISAFE_INLINE Panel(const T* const* columns, Value<T>* values, const Number* factors)
      : lanes_(reinterpret_cast<double*>(values)) {
    const Tag d;
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kWidth<T>; ++k) {
      columns_[k] = reinterpret_cast<const Real<T>*>(columns[k]);
      direct_[k] = crossed_[k] = hn::Zero(d);
      norms_[k] = hn::Zero(NormTag{});
      if constexpr (!kTransposed && kIsComplex<T>) {
        direct_[k] = hn::Set(d, hn::GetLane(factors[k]));
        crossed_[k] = hn::Xor(hn::Set(d, hn::GetLane(hn::DupOdd(factors[k]))), even_signs());
      } else if constexpr (!kTransposed) {
        direct_[k] = hn::Set(d, factors[k]);
      }
    }
  }

  /// With the factors' parts in all lanes already.
  TRISAFE_INLINE Panel(const T* const* columns, Value<T>* values, const Vector* re, const Vector* im)
      : lanes_(reinterpret_cast<double*>(values)) {
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kWidth<T>; ++k) {
      columns_[k] = reinterpret_cast<const Real<T>*>(columns[k]);
      direct_[k] = kTransposed ? hn::Zero(Tag{}) : re[k];
      crossed_[k] = kTransposed ? hn::Zero(Tag{}) : hn::Xor(im[k], even_signs());
      norms_[k] = hn::Zero(NormTag{});
    }
  }

  /// Groups that lie side by side from `row` on.
  template <std::size_t kGroups>
  TRISAFE_INLINE void whole_groups(std::ptrdiff_t row, bool forward) {
    constexpr std::size_t kAll = kGroups * kGroupLanes;
    constexpr bool kNormsApart = kNorms && !kIsDouble<T> && kAll >= kNormLanes;
    TRISAFE_UNROLL
    for (std::size_t lane = 0; lane < kAll; lane += kLanes) {
      const std::ptrdiff_t at = lane_of(row, forward ? lane : kAll - kLanes - lane);
      use<kNorms && !kNormsApart>(at, [&](std::size_t k) HWY_ATTR { return load(k, at); });
    }
    TRISAFE_UNROLL
    for (std::size_t lane = 0; kNormsApart && lane < kAll; lane += kNormLanes) {
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kWidth<T>; ++k)
        norms_[k] = hn::Add(norms_[k], hn::Abs(hn::LoadU(NormTag{}, columns_[k] + lane_of(row, lane))));
    }
  }

  /// A group that the band's edge crosses. Its first step is within reach of column 0 by `spare` steps. What
  /// lies beyond the edge is inside the array, between two columns of the band; it is loaded and dropped.
  TRISAFE_INLINE void ragged_group(std::ptrdiff_t row, bool forward, std::ptrdiff_t spare,
                                   std::size_t width) {
    static constexpr Real<T> kRealRows[] = {0, 1, 2, 3, 4, 5, 6, 7};
    static constexpr Real<T> kComplexRows[] = {0, 0, 1, 1, 2, 2, 3, 3};
    const EntryTag d;
    for (std::size_t lane = 0; lane < kGroupLanes; lane += kLanes) {
      const std::ptrdiff_t at = lane_of(row, lane);
      const Entries rows = hn::LoadU(d, (kIsComplex<T> ? kComplexRows : kRealRows) + lane);
      const Entries places = forward ? rows : hn::Sub(hn::Set(d, Real<T>{kWidth<T> - 1}), rows);
      Entries beyond =
          hn::Sub(kTransposed ? hn::Neg(places) : places, hn::Set(d, static_cast<Real<T>>(spare)));
      use<kNorms>(at, [&](std::size_t k) HWY_ATTR {
        if (k > 0 && k < width) beyond = hn::Add(beyond, hn::Set(d, Real<T>{kTransposed ? 1 : -1}));
        return hn::IfThenElseZero(hn::Le(beyond, hn::Zero(d)), load(k, at));
      });
    }
  }

  TRISAFE_INLINE void finish(Number* factors, double* norms) const {
    TRISAFE_UNROLL
    for (std::size_t k = 0; kTransposed && k < kWidth<T>; k += 2 / kParts<T>) {
      if constexpr (kIsComplex<T>) {
        // Lanes of `direct_` alternate Re a Re x and Im a Im x; those of `crossed_` hold the mixed products.
        factors[k] = totals(Tag{}, hn::Xor(direct_[k], odd_signs()), crossed_[k]);
      } else {
        const auto two = totals(Tag{}, direct_[k], direct_[k + 1]);
        factors[k] = hn::GetLane(two);
        factors[k + 1] = hn::GetLane(hn::DupOdd(two));
      }
    }
    TRISAFE_UNROLL
    for (std::size_t k = 0; kNorms && k < kWidth<T>; k += 2)
      add_totals(NormTag{}, norms_[k], norms_[k + 1], norms + k);
  }

  /// For a complex block that is one vector: the transposed panel's sums, in the order of the block's rows.
  [[nodiscard]] TRISAFE_INLINE Vector products_by_row(bool forward) const {
    const Tag d;
    const auto partial = [&](std::size_t row) HWY_ATTR {
      const std::size_t k = forward ? row : kWidth<T> - 1 - row;
      const Vector direct = hn::Xor(direct_[k], odd_signs());
      return hn::Add(hn::InterleaveLower(d, direct, crossed_[k]),
                     hn::InterleaveUpper(d, direct, crossed_[k]));
    };
    const auto halves = [&](Vector lower, Vector upper) HWY_ATTR {
      return hn::Add(hn::ConcatLowerLower(d, upper, lower), hn::ConcatUpperUpper(d, upper, lower));
    };
    const Vector even = halves(partial(0), partial(2));
    const Vector odd = halves(partial(1), partial(3));
    return hn::Add(hn::OddEvenBlocks(odd, even), hn::SwapAdjacentBlocks(hn::OddEvenBlocks(even, odd)));
  }

  /// For single precision: lanes whose sum is column k's norm, as many as in a vector of doubles.
  [[nodiscard]] TRISAFE_INLINE auto folded_norm(std::size_t k) const {
    const hn::Half<NormTag> half;
    return hn::Add(hn::LowerHalf(half, norms_[k]), hn::UpperHalf(half, norms_[k]));
  }

 private:
  /// A vector's worth of A, as it is stored.
  using EntryTag = hn::Rebind<Real<T>, Tag>;
  using Entries = hn::Vec<EntryTag>;

  static constexpr std::ptrdiff_t lane_of(std::ptrdiff_t row, std::size_t lane) {
    return row * static_cast<std::ptrdiff_t>(kParts<T>) + static_cast<std::ptrdiff_t>(lane);
  }
  static TRISAFE_INLINE Vector even_signs() { return hn::OddEven(hn::Zero(Tag{}), hn::Set(Tag{}, -0.0)); }
  static TRISAFE_INLINE Vector odd_signs() { return hn::OddEven(hn::Set(Tag{}, -0.0), hn::Zero(Tag{})); }

  [[nodiscard]] TRISAFE_INLINE Entries load(std::size_t k, std::ptrdiff_t at) const {
    return hn::LoadU(EntryTag{}, columns_[k] + at);
  }

  /// One vector of rows, which starts at this lane. `entries_of(k)` gives column k's part of it.
  template <bool kAddsNorms, class EntriesOf>
  TRISAFE_INLINE void use(std::ptrdiff_t at, const EntriesOf& entries_of) {
    const Tag d;
    Vector direct = hn::LoadU(d, lanes_ + at);
    Vector crossed = hn::Reverse2(d, direct);
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kWidth<T>; ++k) {
      const Vector a = widened<kAddsNorms>(k, entries_of(k));
      if constexpr (kTransposed) {
        direct_[k] = hn::MulAdd(a, direct, direct_[k]);
        if constexpr (kIsComplex<T>) crossed_[k] = hn::MulAdd(a, crossed, crossed_[k]);
      } else {
        direct = hn::NegMulAdd(a, direct_[k], direct);
        if constexpr (kIsComplex<T>)
          crossed = k == 0 ? hn::Mul(a, crossed_[k]) : hn::MulAdd(a, crossed_[k], crossed);
      }
    }
    if constexpr (!kTransposed) {
      if constexpr (kIsComplex<T>) direct = hn::Add(direct, hn::Reverse2(d, crossed));
      hn::StoreU(direct, d, lanes_ + at);
    }
  }

  template <bool kAddsNorms>
  TRISAFE_INLINE Vector widened(std::size_t k, Entries entries) {
    if constexpr (kIsDouble<T>) {
      if constexpr (kAddsNorms || kIsComplex<T>) hold_in_register(entries);
      if constexpr (kAddsNorms) norms_[k] = hn::Add(norms_[k], hn::Abs(entries));
      return entries;
    } else {
      if constexpr (kAddsNorms)
        norms_[k] = hn::Add(norms_[k], hn::ZeroExtendVector(NormTag{}, hn::Abs(entries)));
      return hn::PromoteTo(Tag{}, entries);
    }
  }

  const Real<T>* columns_[kWidth<T>];
  double* lanes_;
  Vector direct_[kWidth<T>];   ///< The factors' real parts, or when transposed, sums of like parts' products.
  Vector crossed_[kWidth<T>];  ///< Their imaginary parts, - and + in turn, or sums of unlike parts' products.
  hn::Vec<NormTag> norms_[kWidth<T>];
};

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
