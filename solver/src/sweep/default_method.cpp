// The default method's entry: its workspace, its floating-point mode, and its vector target.
#include <strings.h>

#include <atomic>
#include <cstdlib>

#include "common/default_arithmetic.hpp"
#include "frames/working_vector.hpp"
#include "sweep/targets.hpp"
#include "trisafe/trisafe.h"

namespace trisafe::detail {
namespace {

/// The orders up to which the workspace lies on the stack, in 5 and in 19 KiB at most. The drop-in takes only
/// the first, since its caller's thread may have no more than 16 KiB.
constexpr std::size_t kSmallStackOrder = 100;
constexpr std::size_t kLargeStackOrder = 400;

std::atomic<const Target*> chosen_target = nullptr;

[[gnu::cold]] const Target& choose_widest() {
  const Target* none = nullptr;
  chosen_target.compare_exchange_strong(none, runnable_target(0));
  return *chosen_target;
}

const Target& target() {
  const Target* const chosen = chosen_target.load(std::memory_order_relaxed);
  return chosen != nullptr ? *chosen : choose_widest();
}

template <class T>
[[gnu::always_inline]] inline ExponentResult in_workspace(const System<T>& system, T* x, Real<T>* norms,
                                                          std::byte* workspace, Form form) {
  const Solve<T> solve = std::get<Solve<T>>(target().solves);
  const DefaultArithmetic arithmetic;
  return solve(system, x, norms, workspace, form);
}

/// Not inlined, so that the other ways take none of this stack.
template <std::size_t kOrder, class T>
[[gnu::noinline]] ExponentResult on_stack(const System<T>& system, T* x, Real<T>* norms, Form form) {
  std::byte workspace[WorkingVector<T>::bytes_for(kOrder)];
  return in_workspace(system, x, norms, workspace, form);
}

template <class T>
[[gnu::noinline]] ExponentResult on_heap(const System<T>& system, T* x, Real<T>* norms, Form form) {
  auto* const workspace = static_cast<std::byte*>(std::malloc(WorkingVector<T>::bytes_for(system.n)));
  if (workspace == nullptr) return {Status::out_of_memory, 0, 0};
  const ExponentResult result = in_workspace(system, x, norms, workspace, form);
  std::free(workspace);
  return result;
}

}  // namespace

template <class T>
ExponentResult default_method(const System<T>& system, T* x, Real<T>* norms, std::byte* workspace,
                              Form form) {
  if (workspace != nullptr) return in_workspace(system, x, norms, workspace, form);
  if (system.n <= kSmallStackOrder) return on_stack<kSmallStackOrder>(system, x, norms, form);
  const bool for_drop_in = form == Form::drop_in || system.takes_infinite_pivots;
  if (system.n <= kLargeStackOrder && !for_drop_in) return on_stack<kLargeStackOrder>(system, x, norms, form);
  return on_heap(system, x, norms, form);
}

template <class T>
void panel_method(const System<T>& system, const Columns<T>& x, std::byte* workspace, Form form) {
  const SolvePanel<T> solve = std::get<SolvePanel<T>>(target().panels);
  const DefaultArithmetic arithmetic;
  solve(system, x, workspace, form);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define TRISAFE_INSTANTIATE_DEFAULT(T)                                                      \
  template ExponentResult default_method(const System<T>&, T*, Real<T>*, std::byte*, Form); \
  template void panel_method(const System<T>&, const Columns<T>&, std::byte*, Form);
// NOLINTEND(bugprone-macro-parentheses)
TRISAFE_FOR_EACH_TYPE(TRISAFE_INSTANTIATE_DEFAULT)

}  // namespace trisafe::detail

const char* trisafe_vector_target(void) { return trisafe::detail::target().name(); }

const char* trisafe_runnable_target(int index) {
  const auto* const target = trisafe::detail::runnable_target(static_cast<std::size_t>(index));
  return target != nullptr ? target->name() : nullptr;
}

int trisafe_use_target(const char* name) {
  if (name != nullptr && strcasecmp(name, "EMU128") == 0) name = "SCALAR";  // Highway's name for it.
  for (std::size_t index = 0; const auto* const target = trisafe::detail::runnable_target(index); ++index) {
    if (name != nullptr && strcasecmp(name, target->name()) != 0) continue;
    trisafe::detail::chosen_target = target;
    return 0;
  }
  return -1;
}
