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
#include "sweep/acceptance-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// The magnitudes of `count` entries beside a pivot, `side` apart.
template <class T>
TRISAFE_INLINE Real<T> norm_beside(const T* pivot, std::ptrdiff_t side, std::ptrdiff_t count) {
  double norm = 0;
  for (std::ptrdiff_t distance = 1; distance <= count; ++distance) {
    norm += Chain<T>::size(Chain<T>::entry(pivot[distance * side]));
  }
  return static_cast<Real<T>>(norm);
}

/// Solves from `first` on, and returns the step that fails the test, or n. A kReach of 1 is the bidiagonal
/// loop; 0 stands for any reach.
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
    if (HWY_UNLIKELY(!in_window(work, C::least_size(newest), size))) {
      if (!accepts_step(work, static_cast<std::size_t>(j), false, system.unit ? nullptr : pivot, start, sum,
                        newest))
        break;
    }
    C::store(newest, values[j]);
    total += size;
  }
  work.open_norm += total;
  if constexpr (kChecked) check_solved(work, {first, static_cast<std::size_t>(step)});
  return static_cast<std::size_t>(step);
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
