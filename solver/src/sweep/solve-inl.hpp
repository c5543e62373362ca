// The default method from end to end: sweep in doubles, choose the scale once, round once.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_SOLVE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_SOLVE_INL
#undef TRISAFE_SOLVE_INL
#else
#define TRISAFE_SOLVE_INL
#endif

#include <hwy/highway.h>

#include "frames/final_exponent.hpp"
#include "sweep/block_sweep-inl.hpp"
#include "sweep/narrow_sweep-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// The plain sweep from `step` on. It returns the first step that it has not accepted, or n, and writes
/// the column norms of those before it unless `norms` is null.
template <class T>
TRISAFE_INLINE std::size_t plain_sweep(WorkingVector<T>& work, std::size_t step, Real<T>* norms) {
  const System<T>& system = work.system;
  static_assert(kNarrowReach<T> + 2 >= kWidth<T>, "a block's triangle must lie inside the band");
  if (goes_by_rows(system))
    return system.reach == 1 ? solve_plain_rows<T, 1>(work, step, norms)
                             : solve_plain_rows<T, 0>(work, step, norms);
  if (system.transposed) {
    return system.forward() ? BlockSweep<T, true, true>::run(work, step, norms)
                            : BlockSweep<T, true, false>::run(work, step, norms);
  }
  return system.forward() ? BlockSweep<T, false, true>::run(work, step, norms)
                          : BlockSweep<T, false, false>::run(work, step, norms);
}

/// The two paths take turns. False if A or b holds a NaN or an infinity.
template <class T>
TRISAFE_INLINE bool sweep(WorkingVector<T>& work, Real<T>* norms) {
  work.set_frame(first_frame(work.system, work.b));
  for (std::size_t step = 0; step < work.system.n;) {
    step = plain_sweep(work, step, norms);
    if (step < work.system.n && !general_sweep(work, step, norms)) return false;
  }
  return true;
}

/// x = 2^exponent times the open entries.
template <class T>
TRISAFE_INLINE void store_open(const WorkingVector<T>& work, std::int64_t exponent, T* __restrict x) {
  const Range rows = work.system.unknowns({work.first_in_frame(), work.system.n});
  const Value<T>* __restrict const values = work.values;
  const PowerOfTwo power(exponent - work.frame.exponent);
  const Rescale last(work.system.conjugated, power.factors[2]);
  std::size_t i = rows.first;
  const hn::CappedTag<double, kParts<T> * kWidth<T>> d;
  constexpr std::size_t kRows = hn::MaxLanes(d) / kParts<T>;
  const auto store_vector = [&](std::size_t row) HWY_ATTR {
    auto lanes = hn::LoadU(d, reinterpret_cast<const double*>(values + row));
    if (HWY_UNLIKELY(power.is_split))
      lanes = hn::Mul(hn::Mul(lanes, hn::Set(d, power.factors[0])), hn::Set(d, power.factors[1]));
    store_entries(d, rescaled<T>(d, lanes, last), x + row);
  };
  // The vectors are those of the sweep's groups, so that each load meets one store. The last may overlap.
  if (rows.last - i >= kRows) {
    const std::size_t odd = (rows.last - i) % kRows;
    if (odd > 0) store_vector(work.system.upper ? rows.last - kRows : i);
    for (i += work.system.upper ? 0 : odd; i + kRows <= rows.last; i += kRows) store_vector(i);
    return;
  }
  for (; i < rows.last; ++i) x[i] = narrow<T>(last(values[i] * power.factors[0] * power.factors[1]));
}

template <class T>
HWY_NOINLINE ExponentResult solve(const System<T>& system, T* x, Real<T>* norms, std::byte* workspace,
                                  Form form) {
  WorkingVector<T> work(system, x, workspace);
  const bool finite = sweep(work, norms);
  if constexpr (kChecked) check_outcome(work, finite);
  if (!finite) {
    if (form == Form::drop_in) return {Status::non_finite_input, 0, 0};
    if (norms != nullptr) compute_column_norms(system, norms);
    return reject_non_finite(std::span(x, system.n));
  }
  const Extended<double> closed = work.first_in_frame() > 0 ? closed_norm(work) : extend(0.0);
  if constexpr (kChecked) check_norm(work, closed);
  const std::int64_t exponent = final_exponent(work, closed, form);
  if (work.first_in_frame() > 0) store_closed(work, exponent, x);
  store_open(work, exponent, x);
  work.stayed_in_frame(workspace) = work.general_run == 0 && !work.is_graded();
  return finished(system, work.singular, exponent);
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
