// Plain blocks that are one vector each. The four rows next to a triangle are taken out of its panel and stay
// in registers, so the rest of the panel runs while the next triangle waits for its pivots.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_COMPLEX_SWEEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_COMPLEX_SWEEP_INL
#undef TRISAFE_COMPLEX_SWEEP_INL
#else
#define TRISAFE_COMPLEX_SWEEP_INL
#endif

#include <hwy/highway.h>

#include "checked/invariants.hpp"
#include "panel/panel_loop-inl.hpp"
#include "sweep/acceptance-inl.hpp"
#include "sweep/complex_block-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

template <class T, bool kTransposed, bool kForward, bool kNorms>
class ComplexSweep {
 public:
  /// Solves full blocks from `step` on, and returns the first step that is left: n, or that of a block which
  /// is short or fails the test. The norms of that block are not written.
  static HWY_NOINLINE std::size_t run(WorkingVector<T>& work, std::size_t step, Real<T>* norms) {
    ComplexSweep sweep(work, norms);
    step = kTransposed ? sweep.by_rows(step) : sweep.by_columns(step);
    work.open_norm += hn::GetLane(hn::SumOfLanes(Tag{}, sweep.total_)) / 2;
    return step;
  }

 private:
  using B = ComplexBlock<T, kTransposed, kForward>;
  using Tag = typename B::Tag;
  using Vector = typename B::Vector;
  using BlockPanel = Panel<T, kTransposed, kNorms>;
  static constexpr std::size_t kFull = B::kFull;
  /// From a block's lowest row to the next block's.
  static constexpr std::ptrdiff_t kOnward = (kForward ? 1 : -1) * static_cast<std::ptrdiff_t>(kFull);

  TRISAFE_INLINE ComplexSweep(const WorkingVector<T>& work, Real<T>* norms)
      : work_(work),
        system_(with_known_direction(work.system, kTransposed, kForward)),
        b_(work.b),
        values_(work.values),
        norms_(norms),
        total_(hn::Zero(Tag{})) {}

  TRISAFE_INLINE std::size_t by_rows(std::size_t step) {
    typename B::Factors x;
    const Vector before = step > 0 ? values_at(lowest_row(step) - kOnward) : hn::Zero(Tag{});
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k) x.set(k, before);
    for (; step + kFull <= system_.n; step += kFull) {
      const std::ptrdiff_t row = lowest_row(step);
      const Block<T> block = block_at(step);
      const typename B::Pivots pivots(block, row, system_.unit);
      Vector sums = step > 0 ? pivots.minus_products(start_at(row), B::square(block, row - kOnward, false), x)
                             : pivots.by_conjugates(start_at(row));
      BlockPanel panel(block.columns, values_, x.re, x.im);
      if (step > kFull) {
        walk_groups<kForward>(panel, system_, block, 0, static_cast<std::ptrdiff_t>(step - kFull));
        sums = hn::Sub(sums, pivots.by_conjugates(panel.products_by_row(kForward)));
      }
      if (!solve_triangle(block, pivots, sums, x)) break;
      store_norms(panel, block, step > 0);
    }
    return step;
  }

  TRISAFE_INLINE std::size_t by_columns(std::size_t step) {
    std::ptrdiff_t row = lowest_row(step);
    Block<T> block = block_at(step);
    typename B::Factors x;
    const typename B::Pivots first(block, row, system_.unit);
    if (!solve_triangle(block, first, first.by_conjugates(sums_at(row)), x)) return step;
    for (step += kFull; step < system_.n; step += kFull) {
      row += kOnward;
      BlockPanel panel(block.columns, values_, x.re, x.im);
      const Block<T> next = block_at(step);
      const typename B::Pivots pivots(next, row, system_.unit);
      const Vector sums = pivots.minus_products(sums_at(row), B::square(block, row, false), x);
      walk_groups<kForward>(panel, system_, block, static_cast<std::ptrdiff_t>(step + kFull),
                            static_cast<std::ptrdiff_t>(system_.n));
      store_norms(panel, block, true);
      if (HWY_UNLIKELY(!solve_triangle(next, pivots, sums, x))) {
        // Whoever takes this block expects the whole panel in its rows.
        panel_loop<T, kTransposed, kForward>(work_.system, block_at(step - kFull), {step, step + kFull},
                                             values_, solved_at(row - kOnward).data(), nullptr);
        return step;
      }
      block = next;
    }
    store_norms(BlockPanel(block.columns, values_, x.re, x.im), block, false);
    return step;
  }

  [[nodiscard]] TRISAFE_INLINE Block<T> block_at(std::size_t step) const {
    Block<T> block;
    place_columns(block, system_, step, kFull, kFull);
    return block;
  }
  /// In the order of the steps.
  [[nodiscard]] TRISAFE_INLINE std::array<Value<T>, kFull> solved_at(std::ptrdiff_t row) const {
    std::array<Value<T>, kFull> entries;
    for (std::size_t k = 0; k < kFull; ++k) entries[k] = (values_ + row)[B::place(k)];
    return entries;
  }
  [[nodiscard]] TRISAFE_INLINE Vector sums_at(std::ptrdiff_t row) const {
    return hn::Add(start_at(row), values_at(row));
  }
  [[nodiscard]] TRISAFE_INLINE std::ptrdiff_t lowest_row(std::size_t step) const {
    return static_cast<std::ptrdiff_t>(kForward ? step : system_.n - kFull - step);
  }
  [[nodiscard]] TRISAFE_INLINE Vector values_at(std::ptrdiff_t row) const {
    return hn::LoadU(Tag{}, &values_[row].re);
  }
  /// b in the open frame.
  [[nodiscard]] TRISAFE_INLINE Vector start_at(std::ptrdiff_t row) const {
    const Vector start = hn::Mul(B::widened(B::entries(b_ + row)), hn::Set(Tag{}, work_.b_factor.factors[2]));
    return kTransposed && system_.conjugated ? hn::Mul(start, B::signs()) : start;
  }

  /// Stores a block's entries, unless one of them fails the test. `sums` are multiplied by the conjugates.
  TRISAFE_INLINE bool solve_triangle(const Block<T>& block, const typename B::Pivots& pivots, Vector sums,
                                     typename B::Factors& x) {
    const Tag d;
    const std::ptrdiff_t row = lowest_row(block.step);
    const Vector solved = pivots.solve(sums, B::square(block, row, true), x);
    const Vector sizes = B::sizes(solved);
    if (HWY_UNLIKELY(!hn::AllTrue(d, within(sizes, window_of<T>())))) {
      const Vector given = work_.singular ? hn::Zero(d) : B::sizes(B::widened(B::entries(b_ + row)));
      if (!hn::AllTrue(d, accepts<T>(sizes, residue<T>(B::sizes(sums), B::sizes(start_at(row)), given))))
        return false;
    }
    total_ = hn::Add(total_, sizes);
    hn::StoreU(solved, d, &values_[row].re);
    if constexpr (kChecked) check_solved(work_, {block.step, block.end()});
    return true;
  }

  /// Adds the triangle's part to the panel's, and that of the four rows next to it if the panel lacks them.
  TRISAFE_INLINE void store_norms(const BlockPanel& panel, const Block<T>& block,
                                  bool with_neighbours) const {
    if constexpr (kNorms) {
      const typename B::EntryTag d;
      const std::ptrdiff_t row = lowest_row(block.step);
      typename B::Entries parts[kFull];
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kFull; ++k) {
        auto part = hn::Abs(B::beside_pivot(block, row, k));
        if (with_neighbours)
          part =
              hn::Add(part, hn::Abs(B::entries(block.columns[k] + row + (kTransposed ? -kOnward : kOnward))));
        parts[B::place(k)] = hn::Add(part, panel.folded_norm(k));
      }
      const hn::Repartition<double, decltype(d)> pairs;
      const auto of_two = [&](std::size_t k) HWY_ATTR {
        return hn::BitCast(pairs, hn::Add(hn::InterleaveLower(d, parts[k], parts[k + 1]),
                                          hn::InterleaveUpper(d, parts[k], parts[k + 1])));
      };
      const auto four = hn::Add(hn::BitCast(d, hn::InterleaveLower(pairs, of_two(0), of_two(2))),
                                hn::BitCast(d, hn::InterleaveUpper(pairs, of_two(0), of_two(2))));
      const hn::Half<decltype(d)> half;
      hn::StoreU(hn::Add(hn::LowerHalf(half, four), hn::UpperHalf(half, four)), half, norms_ + row);
    }
  }

  const WorkingVector<T>& work_;
  const System<T> system_;
  const T* b_;
  Value<T>* values_;
  Real<T>* norms_;
  Vector total_;  ///< Each entry's magnitude is in both of its lanes.
};

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
