// The default method's entry: its workspace, its floating-point mode, and the widest vectors that the
// processor has.
#include <cstdlib>
#include <memory>

#include "common/default_arithmetic.hpp"
#include "common/methods.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sweep/default_method.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "sweep/solve-inl.hpp"

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define TRISAFE_SOLVE(T, function)                                                                          \
  HWY_NOINLINE ExponentResult function(const System<T>& system, T* x, Real<T>* norms, std::byte* workspace, \
                                       Form form) {                                                         \
    return solve(system, x, norms, workspace, form);                                                        \
  }

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

// Highway dispatches to plain functions only.
TRISAFE_SOLVE(float, solve_s)
TRISAFE_SOLVE(double, solve_d)
TRISAFE_SOLVE(std::complex<float>, solve_c)
TRISAFE_SOLVE(std::complex<double>, solve_z)
const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trisafe::detail {
namespace {

/// Enough for n = 400 in every type.
constexpr std::size_t kStackBytes = 20480;

template <class T, class Solve>
[[gnu::always_inline]] inline ExponentResult run(Solve solve, const System<T>& system, T* x, Real<T>* norms,
                                                 std::byte* workspace, Form form) {
  const std::size_t bytes = WorkingVector<T>::bytes_for(system.n);
  std::byte stack[kStackBytes];
  std::unique_ptr<std::byte, void (*)(void*)> heap(nullptr, std::free);
  if (workspace == nullptr && bytes > kStackBytes) {
    heap.reset(static_cast<std::byte*>(std::malloc(bytes)));
    if (!heap) return {Status::out_of_memory, 0, 0};
    workspace = heap.get();
  }
  const DefaultArithmetic arithmetic;
  return solve(system, x, norms, workspace != nullptr ? workspace : stack, form);
}

}  // namespace

#define TRISAFE_DISPATCH(T, function)                                                                \
  HWY_EXPORT(function);                                                                              \
  template <>                                                                                        \
  ExponentResult default_method(const System<T>& system, T* x, Real<T>* norms, std::byte* workspace, \
                                Form form) {                                                         \
    return run(HWY_DYNAMIC_DISPATCH(function), system, x, norms, workspace, form);                   \
  }
// NOLINTEND(bugprone-macro-parentheses)

TRISAFE_DISPATCH(float, solve_s)
TRISAFE_DISPATCH(double, solve_d)
TRISAFE_DISPATCH(std::complex<float>, solve_c)
TRISAFE_DISPATCH(std::complex<double>, solve_z)

HWY_EXPORT(target_name);
const char* default_method_target() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace trisafe::detail
#endif
