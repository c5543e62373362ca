// Substitution by blocks: a triangle in registers with no guard at all, a look at the result, and a panel.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_BLOCK_SWEEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_BLOCK_SWEEP_INL
#undef TRISAFE_BLOCK_SWEEP_INL
#else
#define TRISAFE_BLOCK_SWEEP_INL
#endif

#include <hwy/highway.h>

#include "checked/invariants.hpp"
#include "guarded/closed_frames.hpp"
#include "guarded/guarded_steps.hpp"
#include "panel/panel_loop-inl.hpp"
#include "sweep/acceptance-inl.hpp"
#include "sweep/complex_sweep-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// With the direction known at compile time, a block's entries lie at constant offsets.
template <class T, bool kTransposed, bool kForward>
class BlockSweep {
 public:
  static TRISAFE_INLINE bool run(WorkingVector<T>& work, Real<T>* norms) {
    const std::size_t n = work.system.n;
    work.panel = panel_loop<T, kTransposed, kForward>;
    work.full_width = kFull;
    if (!kTransposed) std::fill_n(work.values, n, V{});
    for (std::size_t step = 0; step < n;) {
      if (is_plain(work, step)) {
        if constexpr (kBlockIsVector<T>) {
          step = norms != nullptr ? ComplexSweep<T, kTransposed, kForward, true>::run(work, step, norms)
                                  : ComplexSweep<T, kTransposed, kForward, false>::run(work, step, norms);
        } else if constexpr (kHasPlainBlocks) {
          if (!solve_blocks<true>(work, step, norms)) return false;
        }
      }
      if (step < n && !solve_blocks<false>(work, step, norms)) return false;
    }
    return true;
  }

 private:
  using C = Chain<T>;
  using V = Value<T>;
  using Number = typename C::Number;
  static constexpr std::size_t kFull = kWidth<T>;
  /// The targets for old processors do without this second copy of the code, which takes long to compile.
  static constexpr bool kHasPlainBlocks = HWY_NATIVE_FMA;

  /// What a triangle gave, as accepts_step() takes it.
  struct Attempt {
    V starts[kFull];
    V sums[kFull];
    V entries[kFull];
  };

  static constexpr std::ptrdiff_t offset(std::size_t k) { return offset_of<kForward>(k); }

  /// Whether the block at this step is a full one of a dense matrix, which no closed frame bears on, and one
  /// factor takes b into the frame.
  static TRISAFE_INLINE bool is_plain(const WorkingVector<T>& work, std::size_t step) {
    const std::size_t left = work.system.n - step;
    const bool full = left >= kFull && (kTransposed || left % kFull == 0);
    // ComplexSweep would leave each zero pivot's block unfinished.
    if constexpr (kBlockIsVector<T>) {
      if (work.singular && step <= work.last_zero_pivot) return false;
    }
    return kHasPlainBlocks && full && !work.b_factor.is_split && work.system.reach + 1 == work.system.n &&
           (kTransposed ? work.open == 0 : work.parked_end <= step);
  }

  /// The block loop. It moves `next` on until the blocks are no longer of the kind that `kPlain` says. That
  /// only tells the compiler what is_plain() has found, so that it can keep a plain block in registers.
  template <bool kPlain>
  static HWY_NOINLINE bool solve_blocks(WorkingVector<T>& work, std::size_t& next, Real<T>* norms) {
    const System<T> system = with_known_direction(work.system, kTransposed, kForward);
    std::size_t step = next;
    do {
      Block<T> block;
      place_columns(block, system, step, kPlain ? kFull : block_width(system, step, kFull), kFull);
      double column_norms[kFull] = {};
      double* const wanted_norms = norms != nullptr ? column_norms : nullptr;
      Number factors[kFull];
      TRISAFE_UNROLL
      for (Number& factor : factors) factor = C::load(V{});
      if constexpr (kTransposed) {
        if (!kPlain && work.segment_count > 0 && !reduce_closed_frames(work, block, wanted_norms))
          return false;
        walk_panel<kPlain>(work, system, block, {kPlain ? 0 : work.open, step}, factors, wanted_norms);
      }
      if (!kPlain) prefetch_band<kTransposed, kForward>(system, block);
      if constexpr (kChecked) check_rows(work, {step, block.end()});
      V parked[kFull];
      const bool any_parked = !kPlain && work.parked_end > step;
      for (std::size_t k = 0; any_parked && k < block.width; ++k)
        parked[k] = work.parked_value(step + k, work.frame.exponent);
      if (!solve_triangle<kPlain>(work, system, block, any_parked ? parked : nullptr, factors)) return false;
      if constexpr (kChecked) check_solved(work, {step, block.end()});
      if (!kTransposed)
        walk_panel<kPlain>(work, system, block, {block.end(), system.n}, factors, wanted_norms);
      if (norms != nullptr) store_norms(system, block, column_norms, norms);
      step = block.end();
    } while (kPlain ? is_plain(work, step) : step < system.n && !is_plain(work, step));
    next = step;
    return true;
  }

  /// What a PanelLoop does.
  template <bool kPlain>
  static TRISAFE_INLINE void walk_panel(WorkingVector<T>& work, const System<T>& system,
                                        const Block<T>& block, Range steps, Number* factors, double* norms) {
    if (steps.first == steps.last) return;
    if constexpr (kPlain) {
      if (norms != nullptr)
        return walk_dense_panel<T, kTransposed, kForward, true>(system, block, steps, work.values, factors,
                                                                norms);
      walk_dense_panel<T, kTransposed, kForward, false>(system, block, steps, work.values, factors, nullptr);
    } else {
      V stored[kFull];
      TRISAFE_UNROLL
      for (std::size_t k = 0; !kTransposed && k < kFull; ++k) C::store(factors[k], stored[k]);
      panel_loop<T, kTransposed, kForward>(work.system, block, steps, work.values, stored, norms);
      TRISAFE_UNROLL
      for (std::size_t k = 0; kTransposed && k < kFull; ++k) factors[k] = C::load(stored[k]);
    }
  }

  /// `factors` comes with the panel's products if it is transposed, and leaves with the solved entries.
  /// `parked` holds the closed frames' products in the open one, or is null.
  template <bool kPlain>
  static TRISAFE_INLINE bool solve_triangle(WorkingVector<T>& work, const System<T>& system,
                                            const Block<T>& block, const V* parked, Number* factors) {
    const std::size_t width = block.width;
    const std::size_t j = system.unknown(block.step);
    V* const values = work.values + j;
    const T* const b = work.b + j;
    PowerOfTwo b_factor = work.b_factor;
    if (kPlain) b_factor.is_split = false;
    Attempt attempt;
    Number solved[kFull];
    double total = -0.0;
    double least = kInfinity;
    TRISAFE_UNROLL
    for (Number& entry : solved) entry = C::load(V{});
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k) {
      if (k == width) break;
      Number sum = framed(b[offset(k)], b_factor, kTransposed && system.conjugated);
      if (parked != nullptr) sum = C::add(sum, C::load(parked[k]));
      C::store(sum, attempt.starts[k]);
      sum = kTransposed ? C::subtract(sum, factors[k]) : C::add(sum, C::load(values[offset(k)]));
      const auto coefficient = [&](std::size_t m) -> const T& {
        return coefficient_of<kTransposed, kForward>(block, j, k, m);
      };
      TRISAFE_UNROLL
      for (std::size_t m = 0; m < kFull; ++m) {
        if (m + 1 < k) sum = C::minus_product(sum, C::entry(coefficient(m)), solved[m]);
      }
      const T* const pivot = block.columns[k] + j + offset(k);
      if (k == 0) solved[k] = HWY_UNLIKELY(system.unit) ? sum : C::quotient(sum, C::entry(*pivot));
      if (k > 0) solved[k] = finish_step(sum, coefficient(k - 1), solved[k - 1], pivot, system.unit);
      C::store(sum, attempt.sums[k]);
      // A NaN shows in the total.
      total += C::size(solved[k]);
      least = k == 0 ? total : std::min(least, C::size(solved[k]));
    }

    double least_sum = 0;
    if (kIsDouble<T> && work.thresholds.least_sum > 0) {
      least_sum = kInfinity;
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kFull; ++k) {
        if (k < width) least_sum = std::min(least_sum, C::size(C::load(attempt.sums[k])));
      }
    }
    if (HWY_UNLIKELY(!accepts_nonzero<T>(work.thresholds, least, total, least_sum))) {
      V stored[kFull];
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kFull; ++k) {
        C::store(solved[k], attempt.entries[k]);
        if (kTransposed) C::store(factors[k], stored[k]);
      }
      if (!look_closer(work, block.step, width, attempt, stored)) return false;
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kFull; ++k) factors[k] = C::load(stored[k]);
      return true;
    }
    work.open_norm += total;
    if (kTransposed && width == kFull) {
      store_group<T, kForward>(solved, kForward ? values : values - (kFull - 1));
      return true;
    }
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k) {
      factors[k] = solved[k];
      if (k < width) C::store(solved[k], values[offset(k)]);
    }
    return true;
  }

  /// Tests a block's entries one by one, since zeros are usually right too, and hands it on unless all pass.
  /// `factors` is as in solve_triangle.
  static HWY_NOINLINE bool look_closer(WorkingVector<T>& work, std::size_t step, std::size_t width,
                                       const Attempt& attempt, V* factors) {
    const System<T> system = with_known_direction(work.system, kTransposed, kForward);
    V* const values = work.values + system.unknown(step);
    double total = 0;
    for (std::size_t k = 0; k < width; ++k) {
      if (!accepts_step(work, step + k, system.unknown(step + k), attempt.starts[k], attempt.sums[k],
                        attempt.entries[k])) {
        for (std::size_t m = 0; kTransposed && m < width; ++m) values[offset(m)] = factors[m] * -1.0;
        Block<T> block;
        place_columns(block, system, step, width, kFull);
        return solve_block_guarded(work, block, factors);
      }
      total += magnitude(attempt.entries[k]);
    }
    work.open_norm += total;
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k) {
      factors[k] = attempt.entries[k];
      if (k < width) values[offset(k)] = attempt.entries[k];
    }
    return true;
  }

  /// Adds the triangle's part to the panel's.
  static TRISAFE_INLINE void store_norms(const System<T>& system, const Block<T>& block,
                                         const double* panel_norms, Real<T>* norms) {
    const std::size_t width = block.width;
    const std::size_t j = system.unknown(block.step);
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k) {
      if (k == width) break;
      double norm = panel_norms[k];
      TRISAFE_UNROLL
      for (std::size_t m = 0; m < kFull; ++m) {
        if (kTransposed ? m < k : m > k && m < width)
          norm += C::size(C::entry((block.columns[k] + j)[offset(m)]));
      }
      (norms + j)[offset(k)] = static_cast<Real<T>>(norm);
    }
  }
};

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
