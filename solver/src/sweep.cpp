#include "sweep.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sweep.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "block_sweep-inl.hpp"
#include "narrow_sweep-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

template <class T>
HWY_INLINE bool run_sweep(WorkingVector<T>& work, Real<T>* norms) {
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

// Highway dispatches to plain functions only.
bool sweep_s(WorkingVector<float>& work, float* norms) { return run_sweep(work, norms); }
bool sweep_d(WorkingVector<double>& work, double* norms) { return run_sweep(work, norms); }
bool sweep_c(WorkingVector<std::complex<float>>& work, float* norms) { return run_sweep(work, norms); }
bool sweep_z(WorkingVector<std::complex<double>>& work, double* norms) { return run_sweep(work, norms); }
const char* target_name() { return hwy::TargetName(HWY_TARGET); }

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

HWY_EXPORT(target_name);
const char* sweep_target() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace trisafe::detail
#endif
