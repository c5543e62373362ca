#include "sweep.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sweep.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "panel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// Substitution by blocks of unknowns. A block's columns are a small triangle on the diagonal and a panel
/// beside it. The block that is short of kPanelWidth holds the longest columns, which leaves every panel a
/// multiple of kPanelWidth rows.
template <class T, bool kTransposed>
class Sweep {
 public:
  static HWY_INLINE bool run(WorkingVector<T>& work, Real<T>* norms) {
    const System<T>& system = work.system;
    const std::size_t rest = system.n % kPanelWidth;
    const std::size_t begin = kTransposed ? 0 : rest;
    const std::size_t end = begin + system.n - rest;
    if (!kTransposed && rest != 0 && !short_block(work, 0, rest, norms)) return false;
    if (!(system.upper ? full_blocks<true>(work, begin, end, norms)
                       : full_blocks<false>(work, begin, end, norms)))
      return false;
    return !kTransposed || rest == 0 || short_block(work, end, rest, norms);
  }

 private:
  static constexpr std::size_t kCachedBytes = std::size_t{16} << 20;
  using C = Chain<T>;
  using Number = typename C::Number;

  /// With the triangle known at compile time, a block's entries lie at constant offsets.
  template <bool kUpper>
  static HWY_NOINLINE bool full_blocks(WorkingVector<T>& work, std::size_t begin, std::size_t end,
                                       Real<T>* norms) {
    System<T> system = work.system;
    system.upper = kUpper;
    system.transposed = kTransposed;
    for (std::size_t step = begin; step < end; step += kPanelWidth) {
      if (!block<kPanelWidth>(system, work, step, norms)) return false;
    }
    return true;
  }

  static HWY_NOINLINE bool short_block(WorkingVector<T>& work, std::size_t step, std::size_t width,
                                       Real<T>* norms) {
    static_assert(kPanelWidth == 4);
    if (width == 1) return block<1>(work.system, work, step, norms);
    return width == 2 ? block<2>(work.system, work, step, norms) : block<3>(work.system, work, step, norms);
  }

  template <std::size_t kWidth>
  static HWY_INLINE bool block(const System<T>& system, WorkingVector<T>& work, std::size_t step,
                               Real<T>* norms) {
    const std::size_t height = kTransposed ? step : system.n - step - kWidth;
    Panel<T, kWidth> panel{{},
                           system.upper ? Rows{0, height} : Rows{system.n - height, system.n},
                           system.forward(),
                           system.n * system.n * sizeof(T) / 2 > kCachedBytes};
    Value<T>* const values = work.values;
    const std::size_t first = system.unknown(step);
    std::size_t unknowns[kWidth];
    Number sums[kWidth];
    Real<T> panel_norms[kWidth] = {};
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kWidth; ++k) {
      unknowns[k] = system.forward() ? first + k : first - k;
      panel.columns[k] =
          k == 0 ? system.column(first) : system.next_column(panel.columns[k - 1], unknowns[k - 1]);
      sums[k] = C::load(values[unknowns[k]]);
    }
    if (kTransposed && height != 0) panel.reduce(values, sums, norms != nullptr ? panel_norms : nullptr);

    // Solve the triangle in registers with no guard at all, and look afterwards whether one was needed.
    Number solved[kWidth];
    Sizes sizes;
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kWidth; ++k) {
      solved[k] = sums[k];
      TRISAFE_UNROLL
      for (std::size_t m = 0; m < k; ++m) {
        const T& a = kTransposed ? panel.columns[k][unknowns[m]] : panel.columns[m][unknowns[k]];
        solved[k] = C::minus_product(solved[k], C::entry(a), solved[m]);
      }
      if (HWY_LIKELY(!system.unit)) {
        const Number pivot = C::entry(panel.columns[k][unknowns[k]]);
        solved[k] = C::quotient(solved[k], pivot);
        if constexpr (WorkingVector<T>::kWatchesPivots) sizes.add_pivot(C::size(pivot));
      }
      sizes.add_entry(C::size(solved[k]));
    }
    if (HWY_LIKELY(work.accept(sizes))) {
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kWidth; ++k) C::store(solved[k], values[unknowns[k]]);
    } else {
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kWidth; ++k) C::store(sums[k], values[unknowns[k]]);
      if (!work.solve_guarded(step, kWidth)) return false;
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kWidth; ++k) solved[k] = C::load(values[unknowns[k]]);
    }

    if (!kTransposed && height != 0) panel.update(values, solved, norms != nullptr ? panel_norms : nullptr);
    if (norms == nullptr) return true;
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kWidth; ++k) {
      Real<T> norm = panel_norms[k];
      TRISAFE_UNROLL
      for (std::size_t m = 0; m < kWidth; ++m) {
        if (kTransposed ? m < k : m > k) norm += own_magnitude(panel.columns[k][unknowns[m]]);
      }
      norms[unknowns[k]] = norm;
    }
    return true;
  }
};

template <class T>
bool run_sweep(WorkingVector<T>& work, Real<T>* norms) {
  return work.system.transposed ? Sweep<T, true>::run(work, norms) : Sweep<T, false>::run(work, norms);
}

// Highway dispatches to plain functions only.
bool sweep_s(WorkingVector<float>& work, float* norms) { return run_sweep(work, norms); }
bool sweep_d(WorkingVector<double>& work, double* norms) { return run_sweep(work, norms); }
bool sweep_c(WorkingVector<std::complex<float>>& work, float* norms) { return run_sweep(work, norms); }
bool sweep_z(WorkingVector<std::complex<double>>& work, double* norms) { return run_sweep(work, norms); }

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trisafe::detail {

#define TRISAFE_DISPATCH(T, function)                       \
  HWY_EXPORT(function);                                     \
  template <>                                               \
  bool sweep<T>(WorkingVector<T> & work, Real<T> * norms) { \
    return HWY_DYNAMIC_DISPATCH(function)(work, norms);     \
  }

TRISAFE_DISPATCH(float, sweep_s)
TRISAFE_DISPATCH(double, sweep_d)
TRISAFE_DISPATCH(std::complex<float>, sweep_c)
TRISAFE_DISPATCH(std::complex<double>, sweep_z)

}  // namespace trisafe::detail
#endif
