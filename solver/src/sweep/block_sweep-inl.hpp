// Substitution by blocks: a triangle in registers with no guard at all, a look at the result, and a panel.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_BLOCK_SWEEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_BLOCK_SWEEP_INL
#undef TRISAFE_BLOCK_SWEEP_INL
#else
#define TRISAFE_BLOCK_SWEEP_INL
#endif

#include <hwy/highway.h>

#include "guarded/closed_frames.hpp"
#include "panel/panel_loop-inl.hpp"
#include "panel/zero_panel-inl.hpp"
#include "sweep/attempt-inl.hpp"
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
    work.is_zero_panel = is_zero_panel<T, kTransposed, kForward>;
    work.full_width = kFull;
    if (!kTransposed) std::fill_n(work.values, n, V{});
    for (std::size_t step = 0; step < n;) {
      if constexpr (kBlockIsVector<T>) {
        if (is_plain(work, step)) {
          step = norms != nullptr ? ComplexSweep<T, kTransposed, kForward, true>::run(work, step, norms)
                                  : ComplexSweep<T, kTransposed, kForward, false>::run(work, step, norms);
          if (step == n) break;
        }
      } else if constexpr (kHasPlainBlocks) {
        if (is_plain(work, step)) {
          if (!plain_blocks(work, step, norms)) return false;
          continue;
        }
      }
      if (!any_blocks(work, step, norms)) return false;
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

  static constexpr std::ptrdiff_t offset(std::size_t k) { return offset_of<kForward>(k); }

  /// Whether the block at this step is a full one of a dense matrix, which no closed frame bears on.
  static TRISAFE_INLINE bool is_plain(const WorkingVector<T>& work, std::size_t step) {
    const std::size_t left = work.system.n - step;
    const bool full = left >= kFull && (kTransposed || left % kFull == 0);
    // ComplexSweep takes b into the frame in one step, and would leave each zero pivot's block unfinished.
    if (kBlockIsVector<T> && (work.b_factor.is_split || (work.singular && step <= work.last_zero_pivot)))
      return false;
    return kHasPlainBlocks && full && work.system.reach + 1 == work.system.n &&
           (kTransposed ? work.open == 0 : work.parked_end <= step && !work.expects_zeros);
  }

  /// Solves plain blocks, with everything in registers, and moves `next` past them.
  static HWY_NOINLINE bool plain_blocks(WorkingVector<T>& work, std::size_t& next, Real<T>* norms) {
    const System<T> system = with_known_direction(work.system, kTransposed, kForward);
    std::size_t step = next;
    do {
      Block<T> block;
      place_columns(block, system, step, kFull, kFull);
      Number factors[kFull];
      double column_norms[kFull] = {};
      TRISAFE_UNROLL
      for (Number& factor : factors) factor = C::load(V{});
      const auto walk_panel = [&]() HWY_ATTR __attribute__((always_inline)) {
        if (norms != nullptr)
          return walk_dense_panel<T, kTransposed, kForward, true>(system, block, work.values, factors,
                                                                  column_norms);
        walk_dense_panel<T, kTransposed, kForward, false>(system, block, work.values, factors, nullptr);
      };
      if (kTransposed && step > 0) walk_panel();
      if (!solve_triangle(work, system, block, nullptr, factors)) return false;
      // A change of frame may have set this, and the panel below is not tested for zeros.
      if (!kTransposed) work.expects_zeros = false;
      if (!kTransposed && block.end() < system.n) walk_panel();
      if (norms != nullptr) store_norms(system, block, column_norms, norms);
      step += kFull;
    } while (is_plain(work, step));
    next = step;
    return true;
  }

  /// Solves blocks up to the next plain one, and moves `next` there.
  static HWY_NOINLINE bool any_blocks(WorkingVector<T>& work, std::size_t& next, Real<T>* norms) {
    const System<T> system = with_known_direction(work.system, kTransposed, kForward);
    Block<T> block;
    do {
      const std::size_t step = next;
      place_block(block, system, step, kFull);
      double column_norms[kFull] = {};
      double* const wanted_norms = norms != nullptr ? column_norms : nullptr;
      V stored[kFull] = {};
      if constexpr (kTransposed) {
        if (work.segment_count > 0 && !reduce_closed_frames(work, block, wanted_norms)) return false;
        if (work.open < step)
          panel_loop<T, true, kForward>(work.system, block, {work.open, step}, work.values, stored,
                                        wanted_norms);
      }
      prefetch_band<kTransposed, kForward>(system, block, work.expects_zeros);
      V parked[kFull];
      const bool any_parked = work.parked_end > step;
      for (std::size_t k = 0; any_parked && k < block.width; ++k)
        parked[k] = work.parked_value(step + k, work.frame.exponent);
      Number factors[kFull];
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kFull; ++k) factors[k] = C::load(stored[k]);
      if (!solve_triangle(work, system, block, any_parked ? parked : nullptr, factors)) return false;
      if (!kTransposed && block.end() < system.n) {
        TRISAFE_UNROLL
        for (std::size_t k = 0; k < kFull; ++k) C::store(factors[k], stored[k]);
        const std::size_t near = std::min(block.end() + kFull, system.n);
        work.expects_zeros =
            work.expects_zeros && is_zero_panel<T, false, kForward>(work.system, block, {near, system.n});
        panel_loop<T, false, kForward>(work.system, block,
                                       {block.end(), work.expects_zeros ? near : system.n}, work.values,
                                       stored, wanted_norms);
      }
      if (norms != nullptr) store_norms(system, block, column_norms, norms);
      next = block.end();
    } while (next < system.n && !is_plain(work, next));
    return true;
  }

  /// `factors` comes with the panel's products if it is transposed, and leaves with the solved entries.
  /// `parked` holds the closed frames' products in the open one, or is null.
  static TRISAFE_INLINE bool solve_triangle(WorkingVector<T>& work, const System<T>& system,
                                            const Block<T>& block, const V* parked, Number* factors) {
    const std::size_t width = block.width;
    const std::size_t j = system.unknown(block.step);
    V* const values = work.values + j;
    const T* const b = work.b + j;
    const PowerOfTwo b_factor = work.b_factor;
    Attempt<T, kTransposed, kForward> attempt;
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
      for (std::size_t m = 0; m + 1 < k; ++m)
        sum = C::minus_product(sum, C::entry(coefficient(m)), solved[m]);
      const T* const pivot = block.columns[k] + j + offset(k);
      if (k == 0) solved[k] = HWY_UNLIKELY(system.unit) ? sum : C::quotient(sum, C::entry(*pivot));
      if (k > 0) solved[k] = finish_step(sum, coefficient(k - 1), solved[k - 1], pivot, system.unit);
      C::store(sum, attempt.sums[k]);
      // A NaN shows in the total.
      total += C::size(solved[k]);
      least = std::min(least, C::size(solved[k]));
    }

    if (HWY_UNLIKELY(!(total <= work.most && least >= work.least_plain)) &&
        !(kIsDouble<T> && total <= work.most && least >= work.least && attempt.has_safe_sums(width))) {
      V stored[kFull];
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kFull; ++k) {
        C::store(solved[k], attempt.entries[k]);
        if (kTransposed) C::store(factors[k], stored[k]);
      }
      if (!(total < kInfinity ? attempt.look_closer(work, block.step, width, stored)
                              : attempt.hand_over(work, block.step, stored)))
        return false;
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
