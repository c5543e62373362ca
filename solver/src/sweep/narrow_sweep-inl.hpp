// Substitution row by row, for bands too narrow to fill a vector. Nothing but x is written on the way, and
// the newest entry stays in a register.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_NARROW_SWEEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_NARROW_SWEEP_INL
#undef TRISAFE_NARROW_SWEEP_INL
#else
#define TRISAFE_NARROW_SWEEP_INL
#endif

#include <hwy/highway.h>

#include "checked/invariants.hpp"
#include "guarded/guarded_steps.hpp"
#include "sweep/acceptance-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// Up to this reach, a row's products fit into the wait for the previous pivot.
template <class T>
inline constexpr std::size_t kNarrowReach = kIsComplex<T> ? 5 : 8;

/// The magnitudes of `count` entries beside a pivot, `side` apart.
template <class T>
TRISAFE_INLINE Real<T> norm_beside(const T* pivot, std::ptrdiff_t side, std::ptrdiff_t count) {
  double norm = 0;
  for (std::ptrdiff_t distance = 1; distance <= count; ++distance) {
    norm += Chain<T>::size(Chain<T>::entry(pivot[distance * side]));
  }
  return static_cast<Real<T>>(norm);
}

/// Solves from `step` on while no guard is needed, and returns the step that needs one, or n. The norms are
/// written up to and including that step. A kReach of 1 is the bidiagonal loop; 0 stands for any reach.
template <class T, std::ptrdiff_t kReach>
HWY_NOINLINE std::size_t solve_plain_rows(WorkingVector<T>& work, std::size_t first, Real<T>* norms) {
  using C = Chain<T>;
  const System<T> system = work.system;
  const auto n = static_cast<std::ptrdiff_t>(system.n);
  const std::ptrdiff_t reach = kReach != 0 ? kReach : static_cast<std::ptrdiff_t>(system.reach);
  const std::ptrdiff_t direction = system.forward() ? 1 : -1;
  // From a pivot to the coefficient of the previous step's unknown.
  const std::ptrdiff_t back = -direction * (system.transposed ? 1 : system.stride);
  const PowerOfTwo b_factor = work.b_factor;
  const Thresholds thresholds = work.thresholds;
  Value<T>* const values = work.values;
  const T* const b = work.b;

  auto step = static_cast<std::ptrdiff_t>(first);
  auto j = static_cast<std::ptrdiff_t>(system.unknown(first));
  typename C::Number newest = C::load(step > 0 ? values[j - direction] : Value<T>{});
  double total = 0;
  for (; step < n; ++step, j += direction) {
    const T* const pivot = system.origin + j * (system.stride + 1);
    const std::ptrdiff_t count = std::min(reach, step);
    if (norms != nullptr) {
      norms[j] = norm_beside(pivot, system.upper ? -1 : 1,
                             system.transposed ? count : std::min(reach, n - 1 - step));
    }
    const typename C::Number start = framed(b[j], b_factor, system.conjugated);
    typename C::Number sum = start;
    for (std::ptrdiff_t distance = count; distance > 1; --distance) {
      sum =
          C::minus_product(sum, C::entry(pivot[distance * back]), C::load(values[j - distance * direction]));
    }
    if (HWY_LIKELY(count > 0)) {
      newest = finish_step(sum, pivot[back], newest, pivot, system.unit);
    } else {
      newest = system.unit ? sum : C::quotient(sum, C::entry(*pivot));
    }
    const double size = C::size(newest);
    if (HWY_UNLIKELY(!accepts_nonzero<T>(thresholds, size, size, C::size(sum)))) {
      Value<T> seen[3];
      C::store(start, seen[0]);
      C::store(sum, seen[1]);
      C::store(newest, seen[2]);
      if (!accepts_step(work, static_cast<std::size_t>(step), static_cast<std::size_t>(j), seen[0], seen[1],
                        seen[2]))
        break;
    }
    C::store(newest, values[j]);
    total += size;
  }
  work.open_norm += total;
  return static_cast<std::size_t>(step);
}

/// For full and band storage only, where the diagonal's entries are evenly spaced.
template <class T>
TRISAFE_INLINE bool narrow_sweep(WorkingVector<T>& work, Real<T>* norms) {
  const auto solve_rows = work.system.reach == 1 ? solve_plain_rows<T, 1> : solve_plain_rows<T, 0>;
  for (std::size_t step = 0; step < work.system.n; ++step) {
    [[maybe_unused]] const std::size_t first = step;
    step = solve_rows(work, step, norms);
    if constexpr (kChecked) check_solved(work, {first, step});
    if (step == work.system.n) break;
    if (!solve_row_guarded(work, step)) return false;
    if constexpr (kChecked) check_solved(work, {step, step + 1});
  }
  return true;
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
