// The default method: sweep in doubles, choose the scale once, round once.
#include <cstdlib>
#include <memory>

#include "default_arithmetic.hpp"
#include "methods.hpp"
#include "starting_frames.hpp"
#include "sweep.hpp"

namespace trisafe::detail {
namespace {

/// Enough for n = 400 in every type.
constexpr std::size_t kStackBytes = 20480;

/// Up to these orders a wasted sweep costs about as much as a change of frame. A narrow band changes its
/// frame more cheaply.
constexpr std::size_t kRepeatableOrder = 64;
constexpr std::size_t kRepeatableNarrowOrder = 16;

/// For a small system that its first frame cannot hold: one wide frame, or else as many as it takes.
template <class T>
[[gnu::noinline]] bool sweep_widely(WorkingVector<T>& work, Real<T>* norms) {
  if (const std::optional<Frame> wide = wide_frame(work.system, work.b)) {
    work.keeps_frame = true;
    work.start_again(*wide);
    if (sweep(work, norms)) return true;
  }
  work.keeps_frame = false;
  work.start_again(starting_frame(work.system, work.b));
  return sweep(work, norms);
}

/// False if the input is not finite. Single precision has no wider frame to go to.
template <class T>
[[gnu::always_inline]] inline bool sweep_in_few_frames(WorkingVector<T>& work, Real<T>* norms) {
  const System<T>& system = work.system;
  if (kIsDouble<T> && system.n <= kRepeatableOrder) {
    if (is_steeply_graded(system)) return sweep_widely(work, norms);
    work.keeps_frame = system.reach > kMostWidth || system.n <= kRepeatableNarrowOrder;
  }
  work.set_frame(starting_frame(system, work.b));
  return sweep(work, norms) || (kIsDouble<T> && work.keeps_frame && sweep_widely(work, norms));
}

/// The e for which 2^e times the unscaled solution is returned.
template <class T>
std::int64_t choose_exponent(const WorkingVector<T>& work, Form form) {
  // The usual answer comes from a branch, so that storing x need not wait for its norm.
  const std::int64_t safe_norm = kWithHeadroom<T>.ceiling - 1 + work.frame.exponent;
  if (form == Form::scale && work.open == 0 && work.closed_norm.is_zero() && safe_norm > -1022 &&
      work.open_norm < power_of_two(std::min<std::int64_t>(safe_norm, 1023))) [[likely]] {
    return 0;
  }
  const Extended<double> norm = work.norm();
  if (norm.is_zero()) return 0;
  if (form == Form::scale) {
    return scale_exponent(norm, work.system.packed() ? kWholeRange<T> : kWithHeadroom<T>,
                          work.singular ? 1 : kSmallestExponent<T>);
  }
  const std::int64_t to_top = exponent_to_reach(norm, kRangeExponent<T>);
  if (to_top < 0) return to_top;
  for (std::size_t step = 0; step < work.system.n; ++step) {
    const Extended<Value<T>> entry = work.solved(step);
    if (!entry.is_zero() && entry.exponent < -kRangeExponent<T>) return to_top;
  }
  return 0;
}

template <class T>
[[gnu::always_inline]] inline void store_rows(const WorkingVector<T>& work, Range rows, std::int64_t shift,
                                              T* __restrict x) {
  const Value<T>* __restrict const values = work.values;
  const PowerOfTwo power(shift);
  const Rescale last(work.system.conjugated, power.factors[2]);
  if (power.is_split) {
    for (std::size_t i = rows.first; i < rows.last; ++i)
      x[i] = narrow<T>(last(values[i] * power.factors[0] * power.factors[1]));
  } else {
    for (std::size_t i = rows.first; i < rows.last; ++i) x[i] = narrow<T>(last(values[i]));
  }
}

template <class T>
[[gnu::noinline]] void store_closed(const WorkingVector<T>& work, std::int64_t exponent, T* x) {
  const Range closed = work.system.unknowns({0, work.open});
  for (std::size_t first = closed.first, last = first; first < closed.last; first = last) {
    while (last < closed.last && work.exponents[last] == work.exponents[first]) ++last;
    store_rows(work, {first, last}, work.exponents[first] + exponent, x);
  }
}

template <class T>
[[gnu::noinline]] ExponentResult solve_in(std::byte* workspace, const System<T>& system, T* x, Real<T>* norms,
                                          Form form) {
  WorkingVector<T> work(system, x, workspace);
  if (!sweep_in_few_frames(work, norms)) {
    if (norms != nullptr) compute_column_norms(system, norms);
    return reject_non_finite(std::span(x, system.n));
  }
  const std::int64_t exponent = choose_exponent(work, form);
  if (work.open > 0) store_closed(work, exponent, x);
  store_rows(work, system.unknowns({work.open, system.n}), exponent - work.frame.exponent, x);
  return finished(system, work.singular, exponent);
}

}  // namespace

template <class T>
ExponentResult default_method(const System<T>& system, T* x, Real<T>* norms, std::byte* workspace,
                              Form form) {
  const std::size_t bytes = WorkingVector<T>::bytes_for(system.n);
  std::byte stack[kStackBytes];
  std::unique_ptr<std::byte, void (*)(void*)> heap(nullptr, std::free);
  if (workspace == nullptr && bytes > kStackBytes) {
    heap.reset(static_cast<std::byte*>(std::malloc(bytes)));
    if (!heap) return {Status::out_of_memory, 0, 0};
    workspace = heap.get();
  }
  const DefaultArithmetic arithmetic;
  return solve_in(workspace != nullptr ? workspace : stack, system, x, norms, form);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define TRISAFE_INSTANTIATE(T) \
  template ExponentResult default_method(const System<T>&, T*, Real<T>*, std::byte*, Form);
// NOLINTEND(bugprone-macro-parentheses)
TRISAFE_FOR_EACH_TYPE(TRISAFE_INSTANTIATE)

}  // namespace trisafe::detail
