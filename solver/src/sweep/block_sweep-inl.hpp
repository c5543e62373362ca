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
#include "general/general-inl.hpp"
#include "panel/panel_loop-inl.hpp"
#include "sweep/acceptance-inl.hpp"
#include "sweep/complex_sweep-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// With the direction known at compile time, a block's entries lie at constant offsets.
template <class T, bool kTransposed, bool kForward>
class BlockSweep {
 public:
  /// Solves from `step` on, and returns the first step of the block that fails the test, or n.
  static TRISAFE_INLINE std::size_t run(WorkingVector<T>& work, std::size_t step, Real<T>* norms) {
    const std::size_t n = work.system.n;
    if (!kTransposed && step == 0) std::fill_n(work.values, n, V{});
    while (step < n) {
      if (is_plain(work, step)) {
        if constexpr (kBlockIsVector<T>) {
          step = norms != nullptr ? ComplexSweep<T, kTransposed, kForward, true>::run(work, step, norms)
                                  : ComplexSweep<T, kTransposed, kForward, false>::run(work, step, norms);
        } else if constexpr (kHasPlainBlocks) {
          if (!solve_blocks<true>(work, step, norms)) break;
        }
      }
      if (step < n && !solve_blocks<false>(work, step, norms)) break;
    }
    return step;
  }

 private:
  using C = Chain<T>;
  using V = Value<T>;
  using Number = typename C::Number;
  static constexpr std::size_t kFull = kWidth<T>;
  /// The targets for old processors do without this second copy of the code, which takes long to compile.
  static constexpr bool kHasPlainBlocks = HWY_NATIVE_FMA;

  static constexpr std::ptrdiff_t offset(std::size_t k) { return offset_of<kForward>(k); }

  /// Whether the block at this step is a full one of a dense matrix, which no closed entry bears on, and one
  /// factor takes b into the frame.
  static TRISAFE_INLINE bool is_plain(const WorkingVector<T>& work, std::size_t step) {
    const std::size_t left = work.system.n - step;
    const bool full = left >= kFull && (kTransposed || left % kFull == 0);
    return kHasPlainBlocks && full && !work.b_factor.is_split && work.system.reach + 1 == work.system.n &&
           (kTransposed ? work.first_in_frame() == 0 : work.parked_end <= step);
  }

  /// The block loop. It moves `next` on until the blocks are no longer of the kind that `kPlain` says, or
  /// returns false at one that fails the test. `kPlain` only tells the compiler what is_plain() has found, so
  /// that it can keep a plain block in registers.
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
        if (!kPlain && work.first_in_frame() > system.first_in_reach(step))
          park_closed_products(work, block, wanted_norms);
        walk_panel<kPlain>(work, system, block, {kPlain ? 0 : work.first_in_frame(), step}, factors,
                           wanted_norms);
      }
      if (!kPlain) prefetch_band<kTransposed, kForward>(system, block);
      if constexpr (kChecked) check_rows(work, {step, block.end()});
      V parked[kFull];
      const bool any_parked = !kPlain && work.parked_end > step;
      if (any_parked) work.park_zeros_before(block.end());
      for (std::size_t k = 0; any_parked && k < block.width; ++k)
        parked[k] = work.extended.value(system.unknown(step + k), work.frame.exponent);
      if (!solve_triangle<kPlain>(work, system, block, any_parked ? parked : nullptr, factors)) {
        next = step;
        return false;
      }
      if constexpr (kChecked) check_solved(work, {step, block.end()});
      if (!kTransposed)
        walk_panel<kPlain>(work, system, block, {block.end(), system.n}, factors, wanted_norms);
      if (norms != nullptr) store_norms<kTransposed, kForward>(system, block, column_norms, norms);
      step = block.end();
    } while (kPlain ? is_plain(work, step) : step < system.n && !is_plain(work, step));
    next = step;
    return true;
  }

  /// What panel_loop() does.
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
  /// `parked` holds the closed entries' products in the frame, or is null.
  template <bool kPlain>
  static TRISAFE_INLINE bool solve_triangle(WorkingVector<T>& work, const System<T>& system,
                                            const Block<T>& block, const V* parked, Number* factors) {
    const std::size_t width = block.width;
    const std::size_t j = system.unknown(block.step);
    V* const values = work.values + j;
    const T* const b = work.b + j;
    PowerOfTwo b_factor = work.b_factor;
    if (kPlain) b_factor.is_split = false;
    const auto start = [&](std::size_t k) TRISAFE_LAMBDA {
      const Number given = framed(b[offset(k)], b_factor, kTransposed && system.conjugated);
      return parked != nullptr ? C::add(given, C::load(parked[k])) : given;
    };
    V sums[kFull];
    Number solved[kFull];
    double total = -0.0;
    double least = kInfinity;
    TRISAFE_UNROLL
    for (Number& entry : solved) entry = C::load(V{});
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k) {
      if (k == width) break;
      Number sum =
          kTransposed ? C::subtract(start(k), factors[k]) : C::add(start(k), C::load(values[offset(k)]));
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
      C::store(sum, sums[k]);
      // A NaN shows in the total.
      total += C::size(solved[k]);
      least = k == 0 ? C::least_size(solved[k]) : std::min(least, C::least_size(solved[k]));
    }

    if (HWY_UNLIKELY(!in_window(work, least, total))) {
      // Zeros are usually right too. The barrier keeps what their test needs out of the registers.
      asm volatile("" : : "r"(sums) : "memory");
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kFull; ++k) {
        if (k == width) break;
        const T* const pivot = system.unit ? nullptr : block.columns[k] + j + offset(k);
        if (!accepts_step(work, system.unknown(block.step + k), parked != nullptr, pivot, start(k),
                          C::load(sums[k]), solved[k]))
          return false;
      }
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
};

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
