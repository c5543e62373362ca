// A block's panel in extended range: its columns of A against the closed entries, or against the parked sums.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_GENERAL_PANEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_GENERAL_PANEL_INL
#undef TRISAFE_GENERAL_PANEL_INL
#else
#define TRISAFE_GENERAL_PANEL_INL
#endif

#include <hwy/highway.h>

#include "general/lanes-inl.hpp"
#include "panel/panel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// The rows are taken in stretches, from the triangle outwards. Each is first read for the columns' norms,
/// and is passed over if those show that its products cannot change a sum.
template <class T, bool kTransposed>
class GeneralPanel {
 public:
  /// Parks the block's products in the rows of these steps, which are whole groups. If it is transposed, it
  /// parks those of these steps' entries in the block's own rows, in place of what was there. It leaves out
  /// what is beyond reach, and adds each column's magnitudes to `norms` unless that is null.
  static HWY_NOINLINE void run(WorkingVector<T>& work, const Block<T>& block, Range steps, double* norms) {
    const System<T>& system = work.system;
    if (kTransposed) steps.first = std::max(steps.first, system.first_in_reach(block.step) & -kFull);
    if (!kTransposed) steps.last = std::min(steps.last, block.end() + ((system.reach + kFull - 1) & -kFull));
    GeneralPanel panel(work, block);
    for (std::size_t length = kFull; steps.first < steps.last;
         length = std::min(4 * length, kLongestStretch)) {
      Range stretch = steps;
      length = std::min(length, steps.last - steps.first);
      if (kTransposed) steps.last = stretch.first = steps.last - length;
      if (!kTransposed) steps.first = stretch.last = steps.first + length;
      const std::size_t farthest = kTransposed ? block.end() - stretch.first : stretch.last - block.step;
      farthest > system.reach + 1 ? panel.take<true>(stretch) : panel.take<false>(stretch);
    }
    panel.finish(norms);
  }

 private:
  using D = GroupTag<T>;
  using Vector = hn::Vec<D>;
  using StoredTag = hn::Rebind<Real<T>, D>;
  static constexpr std::size_t kFull = kWidth<T>;
  static constexpr std::size_t kRows = hn::MaxLanes(D{}) / kParts<T>;
  /// Four terms are summed at once, which is what the registers hold.
  static constexpr std::size_t kAtOnce = 4 / kParts<T>;
  static constexpr std::size_t kLongestStretch = 16 * kFull;

  TRISAFE_INLINE GeneralPanel(WorkingVector<T>& work, const Block<T>& block)
      : work_(work),
        block_(block),
        rows_(work.extended),
        upper_(work.system.upper),
        negligible_(exponents_of(D{}, kZeroLevel)) {
    const D d;
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k) {
      norms_[k] = hn::Zero(d);
      own_[k] = {hn::Zero(d), exponents_of(d, kBiasedZero)};
      if (!kTransposed && k < block.width) own_[k] = in_all_lanes(work.system.unknown(block.step + k));
    }
  }

  [[nodiscard]] TRISAFE_INLINE Lanes<D> in_all_lanes(std::size_t j) const {
    if constexpr (kIsComplex<T>) {
      return {hn::LoadDup128(D{}, rows_.mantissas + 2 * j),
              hn::LoadDup128(hn::RebindToSigned<D>{}, rows_.exponents + 2 * j)};
    } else {
      return {hn::Set(D{}, rows_.mantissas[j]), exponents_of(D{}, rows_.exponents[j])};
    }
  }

  /// Column k, from this row on. What lies beyond a band's edge is inside the array, between two columns; it
  /// is loaded and dropped.
  template <bool kRagged>
  [[nodiscard]] TRISAFE_INLINE hn::Vec<StoredTag> entries(std::size_t k, std::size_t row) const {
    const auto loaded = load_stored(D{}, block_.columns[k] + row);
    if constexpr (kRagged) {
      using Bits = hwy::MakeSigned<Real<T>>;
      static constexpr Bits kKept[24] = {0, 0, 0, 0, 0, 0, 0, 0, -1, -1, -1, -1, -1, -1, -1, -1};
      const auto to_edge = static_cast<std::ptrdiff_t>(kParts<T> * (edges_[k] - row));
      const Bits* const kept = kKept + (upper_ ? 8 : 16) - std::clamp<std::ptrdiff_t>(to_edge, 0, 8);
      return hn::And(loaded, hn::BitCast(StoredTag{}, hn::LoadU(hn::RebindToSigned<StoredTag>{}, kept)));
    } else {
      return loaded;
    }
  }
  template <bool kRagged>
  [[nodiscard]] TRISAFE_INLINE Split<D> coefficients(std::size_t k, std::size_t row) const {
    return split<Real<T>>(D{}, as_doubles(D{}, entries<kRagged>(k, row)));
  }

  template <bool kRagged>
  TRISAFE_INLINE void take(Range steps) {
    const System<T>& system = work_.system;
    const Range rows = system.unknowns(steps);
    TRISAFE_UNROLL
    for (std::size_t k = 0; kRagged && k < kFull; ++k) {
      const std::size_t j = system.unknown(block_.step + std::min(k, block_.width - 1));
      edges_[k] = upper_ ? j - system.reach : j + system.reach + 1;
    }
    if (is_negligible<kRagged>(rows)) return;
    has_products_ = true;
    if constexpr (kTransposed) {
      add_to_own_rows<kRagged>(rows);
    } else {
      work_.park_zeros_before(steps.last);
      add_to_later_rows<kRagged>(rows);
    }
  }

  /// Sums the norms too. A NaN or an infinity is never negligible.
  template <bool kRagged>
  TRISAFE_INLINE bool is_negligible(Range rows) {
    const D d;
    hn::Vec<StoredTag> sums[kFull];
    TRISAFE_UNROLL
    for (auto& sum : sums) sum = hn::Zero(StoredTag{});
    Exponents<D> largest = exponents_of(d, kBiasedZero);
    // Downwards or upwards as the stretches go, which the processor's prefetcher can follow.
    for (std::size_t done = 0; done < rows.last - rows.first; done += kRows) {
      const std::size_t row = upper_ ? rows.last - kRows - done : rows.first + done;
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kFull; ++k) sums[k] = hn::Add(sums[k], hn::Abs(entries<kRagged>(k, row)));
      if (kTransposed) largest = larger(d, largest, load_lanes(d, rows_, row).exponent);
    }
    auto stored_total = sums[0];
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k) {
      norms_[k] = hn::Add(norms_[k], as_doubles(d, sums[k]));
      if (k > 0) stored_total = hn::Add(stored_total, sums[k]);
    }
    const Vector total = as_doubles(d, stored_total);
    if (!kTransposed) return hn::AllTrue(d, hn::Eq(total, hn::Zero(d)));
    Lanes<D> bounds[kParts<T>];
    put_minus_product<T>(d, split(d, total), {total, largest}, bounds);
    const Exponents<D> bound = larger(d, bounds[0].exponent, bounds[kParts<T> - 1].exponent);
    return hn::AllTrue(
        d, hn::And(hn::Lt(total, hn::Set(d, kInfinity)), hn::RebindMask(d, hn::Lt(bound, negligible_))));
  }

  template <bool kRagged, std::size_t kCount>
  TRISAFE_INLINE void add_vectors(std::size_t row) {
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k) {
      own_[k] = minus_products<T, kCount>(
          D{}, own_[k],
          [&](std::size_t v) TRISAFE_LAMBDA { return coefficients<kRagged>(k, row + v * kRows); },
          [&](std::size_t v) TRISAFE_LAMBDA { return load_lanes(D{}, rows_, row + v * kRows); });
    }
  }

  template <bool kRagged>
  TRISAFE_INLINE void add_to_own_rows(Range rows) {
    const D d;
    for (; rows.first + kAtOnce * kRows <= rows.last; rows.first += kAtOnce * kRows)
      add_vectors<kRagged, kAtOnce>(rows.first);
    for (; rows.first < rows.last; rows.first += kRows) add_vectors<kRagged, 1>(rows.first);
    Exponents<D> least = normalised(d, own_[0]).exponent;
    TRISAFE_UNROLL
    for (std::size_t k = 1; k < kFull; ++k) least = smaller(d, least, normalised(d, own_[k]).exponent);
    negligible_ = larger(d, hn::Sub(least, exponents_of(d, kNegligibleBits)), exponents_of(d, kZeroLevel));
  }

  template <bool kRagged>
  TRISAFE_INLINE void add_to_later_rows(Range rows) {
    for (std::size_t row = rows.first; row < rows.last; row += kRows) {
      Lanes<D> sum = load_lanes(D{}, rows_, row);
      TRISAFE_UNROLL
      for (std::size_t first = 0; first < kFull; first += kAtOnce) {
        sum = minus_products<T, kAtOnce>(
            D{}, sum, [&](std::size_t k) TRISAFE_LAMBDA { return coefficients<kRagged>(first + k, row); },
            [&](std::size_t k) TRISAFE_LAMBDA { return own_[first + k]; });
      }
      store_lanes(D{}, sum, rows_, row);
    }
  }

  TRISAFE_INLINE void finish(double* norms) {
    const D d;
    if (kTransposed && has_products_) {
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kFull; ++k) {
        if (k < block_.width)
          store_lanes(EntryTag<T>{}, folded<EntryTag<T>>(d, own_[k]), rows_,
                      work_.system.unknown(block_.step + k));
      }
      work_.parked_end = block_.end();
    }
    if (norms == nullptr) return;
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; k += 2) add_totals(d, norms_[k], norms_[k + 1], norms + k);
  }

  WorkingVector<T>& work_;
  const Block<T>& block_;
  const ExtendedRows<T> rows_;
  const bool upper_;
  std::size_t edges_[kFull];  ///< The row at which each column of a band starts, or before which it ends.
  Lanes<D> own_[kFull];       ///< The block's entries, or when transposed, its rows' sums lane by lane.
  Vector norms_[kFull];
  Exponents<D>
      negligible_;  ///< A product with a lower exponent is zero, or far below the sums' rounding errors.
  bool has_products_ = false;
};

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
