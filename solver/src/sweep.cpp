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
template <class T, bool kTransposed, bool kNorms>
class Sweep {
 public:
  static HWY_NOINLINE bool run(WorkingVector<T>& work, Real<T>* norms) {
    const System<T> system = work.system;
    const std::size_t rest = system.n % kPanelWidth;
    const std::size_t begin = kTransposed ? 0 : rest;
    const std::size_t end = begin + system.n - rest;
    if (!kTransposed && rest != 0 && !short_block(work, 0, rest, norms)) return false;
    for (std::size_t step = begin; step < end; step += kPanelWidth) {
      if (!full_block(system, work, step, norms)) return false;
    }
    return !kTransposed || rest == 0 || short_block(work, end, rest, norms);
  }

 private:
  using V = Value<T>;

  /// The rows of the panel beside the block of `width` unknowns that starts at `step`.
  static HWY_INLINE Rows panel_rows(const System<T>& system, std::size_t step, std::size_t width) {
    const std::size_t count = kTransposed ? step : system.n - step - width;
    return system.upper ? Rows{0, count} : Rows{system.n - count, system.n};
  }

  static HWY_INLINE bool full_block(const System<T>& system, WorkingVector<T>& work, std::size_t step,
                                    Real<T>* norms) {
    Panel<T, kPanelWidth, kNorms> panel{{}, panel_rows(system, step, kPanelWidth), system.forward()};
    V* const values = work.values;
    std::size_t unknowns[kPanelWidth];
    V block[kPanelWidth];
    double sums[kPanelWidth] = {};
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kPanelWidth; ++k) {
      unknowns[k] = system.unknown(step + k);
      panel.columns[k] = system.column(unknowns[k]);
      block[k] = values[unknowns[k]];
    }
    const bool has_panel = panel.rows.first != panel.rows.last;
    if (kTransposed && has_panel) panel.reduce(values, block, sums);

    // Solve the triangle in registers with no guard at all, and look afterwards whether one was needed.
    V solved[kPanelWidth];
    bool accepted = true;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kPanelWidth; ++k) {
      V sum = block[k];
#pragma GCC unroll 4
      for (std::size_t m = 0; m < k; ++m) {
        const V a = widen(kTransposed ? panel.columns[k][unknowns[m]] : panel.columns[m][unknowns[k]]);
        sum = sum - a * solved[m];
        if constexpr (kNorms) sums[kTransposed ? k : m] += magnitude(a);
      }
      const V pivot = widen(system.unit ? T{1} : panel.columns[k][unknowns[k]]);
      solved[k] = system.unit ? sum : sum / pivot;
      accepted &= work.accepts(pivot, solved[k]);
    }
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kPanelWidth; ++k) values[unknowns[k]] = accepted ? solved[k] : block[k];
    if (HWY_UNLIKELY(!accepted)) {
      if (!guarded_triangle(work, step, kPanelWidth, nullptr)) return false;
#pragma GCC unroll 4
      for (std::size_t k = 0; k < kPanelWidth; ++k) solved[k] = values[unknowns[k]];
    }

    if (!kTransposed && has_panel) panel.update(values, solved, sums);
    if constexpr (kNorms) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < kPanelWidth; ++k) norms[unknowns[k]] = static_cast<Real<T>>(sums[k]);
    }
    return true;
  }

  static HWY_NOINLINE bool short_block(WorkingVector<T>& work, std::size_t step, std::size_t width,
                                       Real<T>* norms) {
    const System<T>& system = work.system;
    double sums[kPanelWidth] = {};
    if (!kTransposed && !guarded_triangle(work, step, width, sums)) return false;
    for (std::size_t k = 0; k < width; ++k) {
      const std::size_t j = system.unknown(step + k);
      const Panel<T, 1, kNorms> panel{{system.column(j)}, panel_rows(system, step, width), system.forward()};
      if constexpr (kTransposed) {
        panel.reduce(work.values, &work.values[j], &sums[k]);
      } else {
        panel.update(work.values, &work.values[j], &sums[k]);
      }
    }
    if (kTransposed && !guarded_triangle(work, step, width, sums)) return false;
    if constexpr (kNorms) {
      for (std::size_t k = 0; k < width; ++k) norms[system.unknown(step + k)] = static_cast<Real<T>>(sums[k]);
    }
    return true;
  }

  /// Solves a block's triangle with a look at every pivot. Adds to its columns' `sums` unless that is null.
  static HWY_NOINLINE bool guarded_triangle(WorkingVector<T>& work, std::size_t step, std::size_t width,
                                            double* sums) {
    const System<T>& system = work.system;
    for (std::size_t k = 0; k < width; ++k) {
      const std::size_t j = system.unknown(step + k);
      V sum = work.values[j];
      for (std::size_t m = 0; m < k; ++m) {
        const std::size_t i = system.unknown(step + m);
        const V a = widen(kTransposed ? system.column(j)[i] : system.column(i)[j]);
        sum = sum - a * work.values[i];
        if (kNorms && sums != nullptr) sums[kTransposed ? k : m] += magnitude(a);
      }
      const V pivot = system.pivot(j);
      const V solved = sum / pivot;
      const bool accepted = work.accepts(pivot, solved);
      work.values[j] = accepted ? solved : sum;
      if (!accepted && !work.divide_guarded(step + k)) return false;
    }
    return true;
  }
};

template <class T>
bool run_sweep(WorkingVector<T>& work, Real<T>* norms) {
  if (work.system.transposed) {
    return norms != nullptr ? Sweep<T, true, true>::run(work, norms) : Sweep<T, true, false>::run(work, norms);
  }
  return norms != nullptr ? Sweep<T, false, true>::run(work, norms) : Sweep<T, false, false>::run(work, norms);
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
