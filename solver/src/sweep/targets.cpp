// Only Highway's headers are used. Its library, which has the usual dispatch, runs a timer when it is loaded:
// that would slow the start of every program under the drop-in, and stops one under Valgrind.
#ifdef TRISAFE_AVX512_ON_AVX2
#include "checked/avx512_on_avx2.hpp"
#endif

#include "sweep/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sweep/targets.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "sweep/solve-inl.hpp"

namespace trisafe::detail::HWY_NAMESPACE {

/// Defined in columns/panel_targets.cpp.
template <class T>
void solve_panel(const System<T>& system, const Columns<T>& x, std::byte* workspace, Form form);

constexpr Target kTarget{
    [] { return HWY_TARGET == HWY_EMU128 ? "SCALAR" : hwy::TargetName(HWY_TARGET); },
    {solve<float>, solve<double>, solve<std::complex<float>>, solve<std::complex<double>>},
    {solve_panel<float>, solve_panel<double>, solve_panel<std::complex<float>>,
     solve_panel<std::complex<double>>}};

}  // namespace trisafe::detail::HWY_NAMESPACE

#if HWY_ONCE
namespace trisafe::detail {

const Target* runnable_target(std::size_t index) {
  const Target* const baseline = &HWY_STATIC_DISPATCH(kTarget);
#if HWY_ARCH_X86
  __builtin_cpu_init();
  const bool sse4 =
      __builtin_cpu_supports("ssse3") && __builtin_cpu_supports("sse4.1") && __builtin_cpu_supports("sse4.2");
  const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                    __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
#ifdef TRISAFE_AVX512_ON_AVX2
  const bool avx3 = avx2;
#else
  const bool avx3 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                    __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
#endif
  const std::pair<const Target*, bool> wider[] = {
      {HWY_CHOOSE_AVX3(kTarget), avx3}, {HWY_CHOOSE_AVX2(kTarget), avx2}, {HWY_CHOOSE_SSE4(kTarget), sse4}};
  for (const auto& [target, runs] : wider) {
    if (target != nullptr && target != baseline && runs && index-- == 0) return target;
  }
#endif
  return index == 0 ? baseline : nullptr;
}

}  // namespace trisafe::detail
#endif
