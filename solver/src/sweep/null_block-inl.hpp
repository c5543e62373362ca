// The triangle of a block with a zero pivot.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_NULL_BLOCK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_NULL_BLOCK_INL
#undef TRISAFE_NULL_BLOCK_INL
#else
#define TRISAFE_NULL_BLOCK_INL
#endif

#include <hwy/highway.h>

#include "guarded/guarded_steps.hpp"
#include "guarded/null_vector.hpp"
#include "sweep/pivot_chain-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// As solve_block_guarded, for a block whose rows before its step `first` are known to be finite. Up to the
/// last zero pivot the other rows are only looked at for that.
template <class T, bool kTransposed, bool kForward>
TRISAFE_INLINE bool solve_null_block(WorkingVector<T>& work, const System<T>& system, const Block<T>& block,
                                     std::size_t first, Value<T>* factors) {
  using C = Chain<T>;
  if (!work.singular && !start_null_vector(work, system, block)) return false;
  const std::size_t j = system.unknown(block.step);
  const std::size_t last_zero = work.last_zero_pivot - block.step;
  std::size_t right = block.width;
  double total = 0;
  typename C::Number entries[kWidth<T>];
  TRISAFE_UNROLL
  for (std::size_t k = 0; k < kWidth<T>; ++k) {
    entries[k] = C::load(Value<T>{});
    if (k < first || k >= right) continue;
    typename C::Number sum = C::load((work.values + j)[offset_of<kForward>(k)]);
    TRISAFE_UNROLL
    for (std::size_t m = 0; m < k; ++m)
      sum =
          C::minus_product(sum, C::entry(coefficient_of<kTransposed, kForward>(block, j, k, m)), entries[m]);
    const typename C::Number pivot = C::entry(coefficient_of<kTransposed, kForward>(block, j, k, k));
    if (k <= last_zero) {
      if (C::size(C::add(sum, C::scaled(pivot, 0))) != 0) return false;
      if (k == last_zero) entries[k] = C::load(widen(T{1}) * power_of_two(work.frame.exponent));
    } else {
      entries[k] = C::quotient(sum, pivot);
      const double size = C::size(entries[k]);
      const bool in_window = size >= work.least && size <= work.most;
      const bool admitted =
          work.is_wide() ? in_window && C::size(sum) >= kSafeSum : in_window || size + C::size(sum) == 0;
      if (!admitted) right = k;
    }
    total += C::size(entries[k]);
  }
  TRISAFE_UNROLL
  for (std::size_t k = 0; k < kWidth<T>; ++k) {
    C::store(entries[k], factors[k]);
    if (k < block.width && right == block.width)
      C::store(entries[k], (work.values + j)[offset_of<kForward>(k)]);
  }
  if (right < block.width) return solve_block_guarded(work, block, right, factors);
  work.open_norm += total;
  return true;
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
