// Substitution by blocks: a triangle in registers with no guard at all, a look at the result, and a panel.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_BLOCK_SWEEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_BLOCK_SWEEP_INL
#undef TRISAFE_BLOCK_SWEEP_INL
#else
#define TRISAFE_BLOCK_SWEEP_INL
#endif

#include <hwy/highway.h>

#include "closed_frames.hpp"
#include "guarded_steps.hpp"
#include "panel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// With the direction known at compile time, a block's entries lie at constant offsets.
template <class T, bool kTransposed, bool kForward>
class BlockSweep {
 public:
  static HWY_NOINLINE bool run(WorkingVector<T>& work, Real<T>* norms) {
    work.panel = panel_loop<T, kTransposed>;
    work.full_width = kFull;
    System<T> system = work.system;
    system.transposed = kTransposed;
    system.upper = kForward == kTransposed;
    if (!kTransposed) clear(work.values, system.n);
    Block<T> block;
    for (std::size_t step = 0; step < system.n; step = block.end()) {
      place_block(block, system, step, kFull);
      const std::size_t j = system.unknown(step);
      V factors[kFull];
      double column_norms[kFull] = {};
      double* const wanted_norms = norms != nullptr ? column_norms : nullptr;
      if constexpr (kTransposed) {
        if (HWY_UNLIKELY(work.segment_count > 0) && !reduce_closed_frames(work, block, wanted_norms))
          return false;
        if (work.open == step) std::fill_n(factors, kFull, V{});
        if (work.open < step)
          panel_loop<T, true>(work.system, block, {work.open, step}, work.values, factors, wanted_norms);
      }
      if (!solve_triangle(work, block, j, factors)) return false;
      if (!kTransposed && block.end() < system.n) {
        panel_loop<T, false>(work.system, block, {block.end(), system.n}, work.values, factors, wanted_norms);
      }
      if (norms != nullptr) store_norms(block, j, column_norms, norms);
    }
    return true;
  }

 private:
  using C = Chain<T>;
  using V = Value<T>;
  using Number = typename C::Number;
  static constexpr std::size_t kFull = kWidth<T>;

  /// From a block's first unknown to its k-th.
  static constexpr std::ptrdiff_t offset(std::size_t k) {
    return kForward ? static_cast<std::ptrdiff_t>(k) : -static_cast<std::ptrdiff_t>(k);
  }

  static HWY_INLINE void clear(V* values, std::size_t n) { std::fill_n(values, n, V{}); }

  /// `factors` comes with the panel's products if it is transposed, and leaves with the solved entries.
  static HWY_INLINE bool solve_triangle(WorkingVector<T>& work, const Block<T>& block, std::size_t j,
                                        V* factors) {
    const std::size_t width = block.width;
    V* const values = work.values + j;
    const T* const b = work.b + j;
    const PowerOfTwo b_factor = work.b_factor;
    const bool conjugated = kTransposed && work.system.conjugated;
    const bool unit = work.system.unit;
    V parked[kFull];
    const bool any_parked = work.any_parked;
    if (HWY_UNLIKELY(any_parked)) frame_parked(work, block, parked);

    V starts[kFull];
    V sums[kFull];
    Number solved[kFull];
    double total = 0;
    double least = kInfinity;
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k) solved[k] = C::load(V{});
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k) {
      if (k == width) break;
      Number sum = framed(b[offset(k)], b_factor, conjugated);
      if (HWY_UNLIKELY(any_parked)) sum = C::add(sum, C::load(parked[k]));
      C::store(sum, starts[k]);
      sum = kTransposed ? C::subtract(sum, C::load(factors[k])) : C::add(sum, C::load(values[offset(k)]));
      TRISAFE_UNROLL
      for (std::size_t m = 0; m < k; ++m) {
        const T& a = kTransposed ? (block.columns[k] + j)[offset(m)] : (block.columns[m] + j)[offset(k)];
        sum = C::minus_product(sum, C::entry(a), solved[m]);
      }
      C::store(sum, sums[k]);
      solved[k] = HWY_UNLIKELY(unit) ? sum : C::quotient(sum, C::entry((block.columns[k] + j)[offset(k)]));
      // A NaN shows in the total.
      total += C::size(solved[k]);
      least = std::min(least, C::size(solved[k]));
    }

    if (HWY_UNLIKELY(!(total <= work.most && least >= work.least_plain))) {
      V entries[kFull];
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kFull; ++k) C::store(solved[k], entries[k]);
      return look_closer(work, block, starts, sums, entries, factors);
    }
    work.open_norm += total;
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k) {
      if (!kTransposed) C::store(solved[k], factors[k]);
      if (k < width) C::store(solved[k], values[offset(k)]);
    }
    return true;
  }

  static HWY_NOINLINE void frame_parked(const WorkingVector<T>& work, const Block<T>& block, V* parked) {
    for (std::size_t k = 0; k < block.width; ++k) {
      const std::size_t j = work.system.unknown(block.step + k);
      parked[k] = shifted(work.parked[j], work.exponents[j] + work.frame.exponent);
    }
  }

  /// Zeros, and entries at the low level, are usually right too.
  static HWY_NOINLINE bool look_closer(WorkingVector<T>& work, const Block<T>& block, const V* starts,
                                       const V* sums, const V* entries, V* factors) {
    const std::size_t j = work.system.unknown(block.step);
    V* const values = work.values + j;
    double total = 0;
    for (std::size_t k = 0; k < block.width; ++k) {
      if (!work.admits(kForward ? j + k : j - k, starts[k], sums[k], entries[k])) {
        for (std::size_t m = 0; kTransposed && m < block.width; ++m) values[offset(m)] = factors[m] * -1.0;
        return solve_block_guarded(work, block, factors);
      }
      total += magnitude(entries[k]);
    }
    work.open_norm += total;
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k) {
      factors[k] = entries[k];
      if (k < block.width) values[offset(k)] = entries[k];
    }
    return true;
  }

  /// Adds the triangle's part to the panel's.
  static HWY_INLINE void store_norms(const Block<T>& block, std::size_t j, const double* panel_norms,
                                     Real<T>* norms) {
    const std::size_t width = block.width;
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
