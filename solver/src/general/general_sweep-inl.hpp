// The general path: substitution in which every sum and every entry has an exponent of its own.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_GENERAL_SWEEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_GENERAL_SWEEP_INL
#undef TRISAFE_GENERAL_SWEEP_INL
#else
#define TRISAFE_GENERAL_SWEEP_INL
#endif

#include <hwy/highway.h>

#include "checked/invariants.hpp"
#include "general/passages-inl.hpp"
#include "panel/panel_loop-inl.hpp"
#include "sweep/acceptance-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// At a zero pivot: drops all that is solved and parked, so that the remaining steps solve op(A) x = 0. False
/// if a parked sum shows that the columns so far were not finite.
template <class T>
[[gnu::noinline]] bool start_null_vector(WorkingVector<T>& work, std::size_t step) {
  const System<T>& system = work.system;
  const ExtendedRows<T> rows = work.extended;
  bool finite = true;
  for_rows<T>(system.unknowns({step + 1, std::max(step + 1, work.parked_end)}),
              [&](auto d, std::size_t row)
                  HWY_ATTR { finite &= are_finite_lanes(d, load_lanes(d, rows, row).mantissa); });
  const Range dropped = system.unknowns({work.first_nonzero, step});
  std::fill(work.values + dropped.first, work.values + dropped.last, Value<T>{});
  rows.clear(dropped);
  work.first_nonzero = work.parked_end = step;
  work.singular = true;
  return finite;
}

/// Solves these steps one by one. The products of the entries before `first` are parked already. False if A
/// or b is not finite.
template <class T>
TRISAFE_INLINE bool solve_steps(WorkingVector<T>& work, const System<T>& system, Range steps,
                                std::size_t first) {
  const EntryTag<T> d;
  const ExtendedRows<T> rows = work.extended;
  static constexpr T kOne = 1;
  const std::ptrdiff_t direction = system.forward() ? 1 : -1;
  const std::ptrdiff_t curvature = system.transposed ? 0 : system.curvature;
  Lanes<EntryTag<T>> newest =
      load_lanes(d, rows, system.unknown(steps.first - (steps.first > first ? 1 : 0)));
  for (std::size_t step = steps.first; step < steps.last; ++step) {
    const std::size_t j = system.unknown(step);
    const Rescale given(system.conjugated, work.singular ? 0 : 1);
    auto sum = extended(d, rescaled<T>(d, load_entries(d, work.b + j), given));
    if (step < work.parked_end) sum = sum_of(d, {sum, load_lanes(d, rows, j)});

    // Along the equation, from its oldest entry to its pivot.
    const std::size_t oldest = std::max(first, system.first_in_reach(step));
    std::size_t i = system.unknown(oldest);
    const T* a = system.transposed ? system.column(j) + i : system.column(i) + j;
    std::ptrdiff_t gap =
        direction * (system.transposed ? 1 : system.gap_before(system.forward() ? i + 1 : i));
    const auto subtract = [&](Lanes<EntryTag<T>> x) TRISAFE_LAMBDA {
      sum = minus_products<T, 1>(
          d, sum, [&](std::size_t) TRISAFE_LAMBDA { return split(d, load_entries(d, a)); },
          [&](std::size_t) TRISAFE_LAMBDA { return x; });
      a += gap;
      gap += curvature;
    };
    for (std::size_t earlier = oldest + 1; earlier < step;
         ++earlier, i += static_cast<std::size_t>(direction))
      subtract(load_lanes(d, rows, i));
    if (oldest < step) subtract(newest);
    const T* const pivot = system.unit ? &kOne : a;
    newest = quotient<T>(d, sum, load_entries(d, pivot));

    // A mantissa seldom strays far, and the next step need not wait for this test.
    if (!hn::AllTrue(d, within(hn::Abs(newest.mantissa), {-kMantissa.top, kMantissa.top - 1}))) {
      if (HWY_UNLIKELY(!are_finite_lanes(d, newest.mantissa))) {
        const bool is_zero = *pivot == T{};
        if (!are_finite_lanes(d, sum.mantissa) ||
            !(is_zero ? start_null_vector(work, step) : system.gives_zero(widen(*pivot))))
          return false;
        newest = extended(d, is_zero ? load_entries(d, &kOne) : hn::Zero(d));
      }
      newest = normalised(d, newest);
    }
    store_lanes(d, newest, rows, j);
    if constexpr (kChecked) {
      work.close_before(step + 1);
      check_solved(work, {step, step + 1});
    }
  }
  work.close_before(steps.last);
  return true;
}

/// After a run of general steps: whether a frame has been opened for the last `count` of them. Each search
/// makes the next run longer, until a frame has lasted.
template <class T>
bool ends_in_frame(WorkingVector<T>& work, std::size_t count) {
  constexpr std::size_t kLongestRun = 128;
  work.general_run = std::min(4 * work.general_run, kLongestRun);
  return work.open < work.system.n && open_frame(work, count);
}

template <class T, bool kTransposed, bool kForward>
HWY_NOINLINE bool solve_general_blocks(WorkingVector<T>& work, std::size_t& step, Real<T>* norms) {
  const System<T> system = with_known_direction(work.system, kTransposed, kForward);
  for (std::size_t run_end = step + work.general_run; step == work.open && step < system.n;) {
    Block<T> block;
    place_columns(block, system, step, block_width(system, step, kWidth<T>), kWidth<T>);
    double panel_norms[kWidth<T>] = {};
    double* const wanted_norms = norms != nullptr ? panel_norms : nullptr;
    if (kTransposed && step > 0) GeneralPanel<T, true>::run(work, block, {0, step}, wanted_norms);
    if constexpr (kChecked) check_rows(work, {step, block.end()});
    if (!solve_steps(work, system, {step, block.end()}, step)) return false;
    step = block.end();
    if (step >= run_end && !ends_in_frame(work, block.width)) run_end = step + work.general_run;
    if (!kTransposed && step < system.n) {
      if (step == work.open) {
        GeneralPanel<T, false>::run(work, block, {step, system.n}, wanted_norms);
      } else {
        Value<T> factors[kWidth<T>] = {};
        for (std::size_t k = 0; k < block.width; ++k)
          factors[k] = work.values[system.unknown(block.step + k)];
        panel_loop<T, false, kForward>(work.system, block, {step, system.n}, work.values, factors,
                                       wanted_norms);
      }
    }
    if (norms != nullptr) store_norms<kTransposed, kForward>(system, block, panel_norms, norms);
  }
  return true;
}

template <class T>
HWY_NOINLINE bool solve_general_rows(WorkingVector<T>& work, std::size_t& step, Real<T>* norms) {
  const System<T> system = work.system;
  do {
    const Range steps{step, std::min(system.n, step + work.general_run)};
    const Range rows = system.unknowns(steps);
    for (std::size_t j = rows.first; norms != nullptr && j < rows.last; ++j)
      norms[j] = static_cast<Real<T>>(norm_of(system.column(j), system.off_diagonal(j)));
    if (!solve_steps(work, system, steps, 0)) return false;
    step = steps.last;
  } while (!ends_in_frame(work, system.reach) && step < system.n);
  return true;
}

template <class T>
bool general_sweep(WorkingVector<T>& work, std::size_t& step, Real<T>* norms) {
  // A frame that lasts fewer steps costs more than it saves.
  constexpr std::size_t kWorthwhileSteps = 24;
  const System<T>& system = work.system;
  if (work.general_run == 0 || step - work.open >= kWorthwhileSteps) work.general_run = 1;
  close_frame(work, step);
  if (goes_by_rows(system)) return solve_general_rows(work, step, norms);
  if (system.transposed) {
    return system.forward() ? solve_general_blocks<T, true, true>(work, step, norms)
                            : solve_general_blocks<T, true, false>(work, step, norms);
  }
  return system.forward() ? solve_general_blocks<T, false, true>(work, step, norms)
                          : solve_general_blocks<T, false, false>(work, step, norms);
}

template <class T>
void park_closed_products(WorkingVector<T>& work, const Block<T>& block, double* norms) {
  GeneralPanel<T, true>::run(work, block, {0, work.open}, norms);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#undef TRISAFE_INSTANTIATE_GENERAL
#define TRISAFE_INSTANTIATE_GENERAL(T)                                             \
  template bool general_sweep(WorkingVector<T>&, std::size_t&, Real<T>*);          \
  template void park_closed_products(WorkingVector<T>&, const Block<T>&, double*); \
  template Extended<double> closed_norm(const WorkingVector<T>&);                  \
  template void store_closed(const WorkingVector<T>&, std::int64_t, T*);
// NOLINTEND(bugprone-macro-parentheses)
TRISAFE_FOR_EACH_TYPE(TRISAFE_INSTANTIATE_GENERAL)

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
