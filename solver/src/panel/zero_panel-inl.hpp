// A solution that keeps leaving its frames usually comes from a matrix that is zero away from the diagonal.
// Seeing that takes no arithmetic, and no conversion of floats.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_ZERO_PANEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_ZERO_PANEL_INL
#undef TRISAFE_ZERO_PANEL_INL
#else
#define TRISAFE_ZERO_PANEL_INL
#endif

#include <hwy/highway.h>

#include "panel/prefetch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// This target's ZeroTest.
template <class T, bool kTransposed, bool kForward>
HWY_NOINLINE bool is_zero_panel(const System<T>& any_system, const Block<T>& block, Range steps) {
  const System<T> system = with_known_direction(any_system, kTransposed, kForward);
  const hn::ScalableTag<Real<T>> d;
  constexpr std::size_t kRows = std::max<std::size_t>(hn::MaxLanes(d) / kParts<T>, 1);
  const auto in_reach = [&](std::size_t k) {
    const std::size_t own = block.step + std::min(k, block.width - 1);
    return kTransposed ? Range{std::max(steps.first, system.first_in_reach(own)), steps.last}
                       : Range{steps.first, std::min(steps.last, own + 1 + system.reach)};
  };
  // The rows that every column reaches.
  const Range shared = in_reach(kTransposed ? kWidth<T> - 1 : 0);
  if (shared.last < shared.first + std::max(kRows, kWidth<T>)) {
    for (std::size_t k = 0; k < block.width; ++k) {
      for (auto [step, end] = in_reach(k); step < end; ++step) {
        if (block.columns[k][system.unknown(step)] != T{}) return false;
      }
    }
    return true;
  }

  auto seen = hn::Zero(d);
  const auto look = [&](const auto& first_step) HWY_ATTR __attribute__((always_inline)) {
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kWidth<T>; ++k) {
      const std::size_t row = system.unknowns({first_step(k), first_step(k) + kRows}).first;
      const auto* parts = reinterpret_cast<const Real<T>*>(block.columns[k] + row);
      seen = hn::Or(seen, hn::LoadU(d, parts));
      if constexpr (kOneLane && kIsComplex<T>) seen = hn::Or(seen, hn::LoadU(d, parts + 1));
    }
  };
  // Vectors may overlap. Fewer than kWidth rows of a column lie beyond the shared ones.
  const auto look_at_edge = [&]() HWY_ATTR __attribute__((always_inline)) {
    for (std::size_t skip = 0; skip < kWidth<T>; skip += kRows)
      look([&](std::size_t k) {
        return kTransposed ? in_reach(k).first + skip : in_reach(k).last - skip - kRows;
      });
  };
  const Prefetcher<T, kTransposed, kForward> prefetch(system, block);
  const bool ragged = system.reach + 1 < system.n;
  if (kTransposed && ragged) look_at_edge();
  for (std::size_t step = shared.first; step + kRows < shared.last; step += kRows) {
    if (prefetch.gains())
      prefetch(block, static_cast<std::ptrdiff_t>(step), static_cast<std::ptrdiff_t>(system.unknown(step)));
    look([&](std::size_t) { return step; });
  }
  look([&](std::size_t) { return shared.last - kRows; });
  if (!kTransposed && ragged) look_at_edge();
  return hn::AllTrue(d, hn::Eq(seen, hn::Zero(d)));
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
