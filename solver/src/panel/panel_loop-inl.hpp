// The walks over a panel's groups of rows. They go in the order of the solve, so that the entries on the
// pivot chain wait least.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_PANEL_LOOP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_PANEL_LOOP_INL
#undef TRISAFE_PANEL_LOOP_INL
#else
#define TRISAFE_PANEL_LOOP_INL
#endif

#include <hwy/highway.h>

#include "panel/panel-inl.hpp"
#include "panel/prefetch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// Whole groups, for the steps from `step` up to `end`. Returns the step after the last of them.
template <bool kForward, class T, bool kTransposed, bool kNorms>
TRISAFE_INLINE std::ptrdiff_t walk_groups(Panel<T, kTransposed, kNorms>& panel, const System<T>& system,
                                          const Block<T>& block, std::ptrdiff_t step, std::ptrdiff_t end) {
  constexpr std::size_t kAtOnce = Panel<T, kTransposed, kNorms>::kGroupsAtOnce;
  constexpr auto kGroup = static_cast<std::ptrdiff_t>(kWidth<T>);
  constexpr auto kRows = kGroup * static_cast<std::ptrdiff_t>(kAtOnce);
  const auto n = static_cast<std::ptrdiff_t>(system.n);
  const Prefetcher<T, kTransposed, kForward> prefetch(system, block);
  const auto row = [&] { return kForward ? step : n - kRows - step; };
  if (HWY_UNLIKELY(prefetch.gains())) {
    for (; step + kRows - kGroup < end; step += kRows) {
      prefetch(block, step, row());
      panel.template whole_groups<kAtOnce>(row(), kForward);
    }
  } else {
    for (; step + kRows - kGroup < end; step += kRows) panel.template whole_groups<kAtOnce>(row(), kForward);
  }
  if (kRows == kGroup || step >= end) return step;
  panel.template whole_groups<1>(kForward ? step : n - kGroup - step, kForward);
  return step + kGroup;
}

/// A full block's panel, where nothing is out of reach.
template <class T, bool kTransposed, bool kForward, bool kNorms>
TRISAFE_INLINE void walk_dense_panel(const System<T>& system, const Block<T>& block, Range steps,
                                     Value<T>* values, typename Chain<T>::Number* factors, double* norms) {
  Panel<T, kTransposed, kNorms> panel(block.columns, values, factors);
  walk_groups<kForward>(panel, system, block, static_cast<std::ptrdiff_t>(steps.first),
                        static_cast<std::ptrdiff_t>(steps.last));
  panel.finish(factors, norms);
}

/// A band's far edge crosses up to two groups.
template <class T, bool kTransposed, bool kForward, bool kNorms>
HWY_NOINLINE void walk_any_panel(const System<T>& system, const Block<T>& block, Range steps,
                                 Value<T>* values, Value<T>* factors, double* norms) {
  constexpr auto kGroup = static_cast<std::ptrdiff_t>(kWidth<T>);
  typename Chain<T>::Number numbers[kWidth<T>];
  TRISAFE_UNROLL
  for (std::size_t k = 0; k < kWidth<T>; ++k)
    numbers[k] = Chain<T>::load(kTransposed ? Value<T>{} : factors[k]);
  Panel<T, kTransposed, kNorms> panel(block.columns, values, numbers);
  const auto reach = static_cast<std::ptrdiff_t>(system.reach);
  const auto first = static_cast<std::ptrdiff_t>(block.step);
  const auto last = static_cast<std::ptrdiff_t>(block.end()) - 1;
  const auto end = static_cast<std::ptrdiff_t>(steps.last);
  const std::ptrdiff_t turn = static_cast<std::ptrdiff_t>(system.n) - kGroup;
  auto step = static_cast<std::ptrdiff_t>(steps.first);
  if constexpr (kTransposed) {
    for (step = std::max(step, (first - reach) & -kGroup); step < std::min(end, last - reach);
         step += kGroup) {
      panel.ragged_group(kForward ? step : turn - step, kForward, reach - first + step, block.width);
    }
    walk_groups<kForward>(panel, system, block, step, end);
  } else {
    step = walk_groups<kForward>(panel, system, block, step, std::min(end, first + reach - kGroup + 2));
    for (; step < std::min(end, last + reach + 1); step += kGroup) {
      panel.ragged_group(kForward ? step : turn - step, kForward, reach + first - step, block.width);
    }
  }
  panel.finish(numbers, norms);
  TRISAFE_UNROLL
  for (std::size_t k = 0; kTransposed && k < kWidth<T>; ++k) Chain<T>::store(numbers[k], factors[k]);
}

/// A block's panel in the rows of the given steps. It leaves out what is beyond reach, and adds each column's
/// magnitudes to `norms` unless that is null. `factors` has one entry for each column of a full block.
template <class T, bool kTransposed, bool kForward>
TRISAFE_INLINE void panel_loop(const System<T>& system, const Block<T>& block, Range steps, Value<T>* values,
                               Value<T>* factors, double* norms) {
  if (norms != nullptr)
    return walk_any_panel<T, kTransposed, kForward, true>(system, block, steps, values, factors, norms);
  walk_any_panel<T, kTransposed, kForward, false>(system, block, steps, values, factors, norms);
}

/// Writes a block's column norms, adding the triangle's part to the panel's.
template <bool kTransposed, bool kForward, class T>
TRISAFE_INLINE void store_norms(const System<T>& system, const Block<T>& block, const double* panel_norms,
                                Real<T>* norms) {
  const std::size_t width = block.width;
  const std::size_t j = system.unknown(block.step);
  TRISAFE_UNROLL
  for (std::size_t k = 0; k < kWidth<T>; ++k) {
    if (k == width) break;
    double norm = panel_norms[k];
    TRISAFE_UNROLL
    for (std::size_t m = 0; m < kWidth<T>; ++m) {
      if (kTransposed ? m < k : m > k && m < width)
        norm += Chain<T>::size(Chain<T>::entry((block.columns[k] + j)[offset_of<kForward>(m)]));
    }
    (norms + j)[offset_of<kForward>(k)] = static_cast<Real<T>>(norm);
  }
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
