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
#include "frames/starting_frames.hpp"
#include "sweep/block_sweep-inl.hpp"
#include "sweep/narrow_sweep-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// Runs the substitution on `work`, and writes the column norms unless `norms` is null. Stops with false if A
/// or b holds a NaN or an infinity, if a wide frame does not do, or if a restart is wanted.
template <class T>
TRISAFE_INLINE bool sweep(WorkingVector<T>& work, Real<T>* norms) {
  const System<T>& system = work.system;
  static_assert(kNarrowReach<T> + 2 >= kWidth<T>, "a block's triangle must lie inside the band");
  if (!system.packed() && system.reach <= kNarrowReach<T>) return narrow_sweep(work, norms);
  if (system.transposed) {
    return system.forward() ? BlockSweep<T, true, true>::run(work, norms)
                            : BlockSweep<T, true, false>::run(work, norms);
  }
  return system.forward() ? BlockSweep<T, false, true>::run(work, norms)
                          : BlockSweep<T, false, false>::run(work, norms);
}

/// In one wide frame, or else in as many others as it takes.
template <class T>
HWY_NOINLINE bool sweep_widely(WorkingVector<T>& work, Real<T>* norms) {
  work.restart = {};
  if (const std::optional<Frame> wide = wide_frame(work.system, work.b)) {
    work.start_again(*wide, false);
    if (sweep(work, norms)) return true;
  }
  work.start_again(starting_frame(work.system, work.b), false);
  return sweep(work, norms);
}

/// A guess saves the rehearsal, which takes as long as the sweep of a narrow band.
template <class T>
HWY_NOINLINE bool sweep_graded(WorkingVector<T>& work, Real<T>* norms) {
  if (const std::optional<Frame> guess = frame_from_ends(work.system, work.b)) {
    work.set_frame(*guess);
    if (sweep(work, norms)) return true;
  }
  return sweep_widely(work, norms);
}

/// False if the input is not finite. Single precision has no wider frame to go to.
template <class T>
TRISAFE_INLINE bool sweep_in_few_frames(WorkingVector<T>& work, Real<T>* norms) {
  // Above this order the few changes that a graded matrix needs do not show.
  constexpr std::size_t kGradedOrder = 256;
  if constexpr (kIsDouble<T>) {
    if (work.system.n <= kGradedOrder && is_steeply_graded(work.system)) return sweep_graded(work, norms);
    work.restart.allowed = true;
  }
  work.set_frame(starting_frame(work.system, work.b));
  if (sweep(work, norms)) return true;
  if constexpr (kIsDouble<T>) return work.restart.wanted && sweep_widely(work, norms);
  return false;
}

/// x = 2^shift times the working vector, in these rows.
template <class T>
TRISAFE_INLINE void store_rows(const WorkingVector<T>& work, Range rows, std::int64_t shift,
                               T* __restrict x) {
  const Value<T>* __restrict const values = work.values;
  const PowerOfTwo power(shift);
  const Rescale last(work.system.conjugated, power.factors[2]);
  std::size_t i = rows.first;
  const hn::CappedTag<double, kParts<T> * kWidth<T>> d;
  const hn::Rebind<Real<T>, decltype(d)> stored;
  constexpr std::size_t kRows = hn::MaxLanes(d) / kParts<T>;
  const auto factor =
      hn::OddEven(hn::Set(d, kIsComplex<T> ? last.im_factor : last.re_factor), hn::Set(d, last.re_factor));
  const auto store_vector = [&](std::size_t row) HWY_ATTR {
    auto lanes = hn::LoadU(d, reinterpret_cast<const double*>(values + row));
    if (HWY_UNLIKELY(power.is_split))
      lanes = hn::Mul(hn::Mul(lanes, hn::Set(d, power.factors[0])), hn::Set(d, power.factors[1]));
    lanes = hn::Mul(lanes, factor);
    if constexpr (kIsComplex<T>) lanes = hn::Add(lanes, hn::Zero(d));
    if constexpr (kIsDouble<T>) {
      hn::StoreU(lanes, d, reinterpret_cast<double*>(x + row));
    } else {
      hn::StoreU(hn::DemoteTo(stored, lanes), stored, reinterpret_cast<float*>(x + row));
    }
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
HWY_NOINLINE void store_closed(const WorkingVector<T>& work, std::int64_t exponent, T* x) {
  const Range closed = work.system.unknowns({0, work.open});
  const std::int64_t* const exponents = work.exponents;
  for (std::size_t first = closed.first, last = first; first < closed.last; first = last) {
    const auto differ = [&](std::size_t count) {
      std::int64_t bits = 0;
      for (std::size_t k = 0; k < count; ++k) bits |= exponents[last + k] ^ exponents[first];
      return bits != 0;
    };
    while (last + kWidth<T> <= closed.last && !differ(kWidth<T>)) last += kWidth<T>;
    while (last < closed.last && !differ(1)) ++last;
    store_rows(work, {first, last}, exponents[first] + exponent, x);
  }
}

template <class T>
HWY_NOINLINE ExponentResult solve(const System<T>& system, T* x, Real<T>* norms, std::byte* workspace,
                                  Form form) {
  WorkingVector<T> work(system, x, workspace);
  work.takes_infinite_pivots = form == Form::drop_in_alone;
  const bool finite = sweep_in_few_frames(work, norms);
  if constexpr (kChecked) check_outcome(work, finite);
  if (!finite) {
    if (form == Form::drop_in) return {Status::non_finite_input, 0, 0};
    if (norms != nullptr) compute_column_norms(system, norms);
    return reject_non_finite(std::span(x, system.n));
  }
  const std::int64_t exponent = final_exponent(work, form);
  if (work.open > 0) store_closed(work, exponent, x);
  store_rows(work, system.unknowns({work.open, system.n}), exponent - work.frame.exponent, x);
  return finished(system, work.singular, exponent);
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
