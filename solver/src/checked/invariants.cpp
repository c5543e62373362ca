#include "checked/invariants.hpp"

#include <cstdio>
#include <cstdlib>

namespace trisafe::detail {
namespace {

using Size = Extended<double>;

void require(bool holds, const char* invariant, std::size_t step) {
  if (holds) return;
  if (check_settings().on_failure != nullptr) check_settings().on_failure(invariant, step);
  std::fprintf(stderr, "trisafe: the invariant '%s' is broken at step %zu\n", invariant, step);
  std::abort();
}

/// A sum with the sizes of its terms, which are what its rounding errors are relative to.
template <class V>
struct Tally {
  Extended<V> sum = extend(V{});
  Size sizes = extend(0.0);
  double terms = 0;
  bool finite = true;

  void add(Extended<V> term) {
    if (term.is_zero()) return;
    sum = sum + term;
    sizes = sizes + magnitude(term);
    ++terms;
  }
  void add_product(V a, Extended<V> x) {
    finite = finite && is_finite(a);
    if (finite && magnitude(a) != 0 && !x.is_zero()) add(extend(a) * x);
  }
  /// Up to the rounding errors of the solver and of this sum, for complex numbers too.
  [[nodiscard]] bool vanishes() const {
    return finite && (sizes * extend((terms + 4) * 0x1p-51) - magnitude(sum)).mantissa >= 0;
  }
};

/// The products of an equation with the entries of some earlier steps.
template <class T>
Tally<Value<T>> products(const WorkingVector<T>& work, std::size_t step, Range earlier) {
  const System<T>& system = work.system;
  Tally<Value<T>> tally;
  for (std::size_t other = std::max(earlier.first, system.first_in_reach(step)); other < earlier.last;
       ++other) {
    const Value<T> a = system.coefficient(system.unknown(step), system.unknown(other));
    if (magnitude(a) != 0) tally.add_product(a, work.solved(other));
  }
  return tally;
}

template <class T>
bool is_in_window(Value<T> entry, Level level) {
  const Window window = window_of<T>(level);
  const double size = magnitude(entry);
  return size == 0 || (size >= power_of_two(window.bottom) && size <= power_of_two(window.top));
}

template <class T>
void check_window(const WorkingVector<T>& work, Range steps) {
  for (std::size_t step = std::max(steps.first, work.open); step < steps.last; ++step) {
    require(work.frame.level != Level::entrywise &&
                is_in_window<T>(work.values[work.system.unknown(step)], work.frame.level),
            "window", step);
  }
}

template <class T>
void check_segments(const WorkingVector<T>& work, std::size_t current) {
  const System<T>& system = work.system;
  require(work.segment_count <= system.n / kLeastWidth + 1 && (work.open == 0) == (work.segment_count == 0),
          "segments", current);
  // Entries that have gone out of reach keep the level that their segment had then.
  std::size_t last = work.open;
  for (std::size_t index = work.segment_count; index-- > 0 && last > system.first_in_reach(current);) {
    const Segment& segment = work.segments[index];
    require(segment.first < last && segment.first % work.full_width == 0 &&
                (index > 0 || segment.first == 0) && index >= work.first_segment_in_reach &&
                (index == 0 || work.segments[index - 1].bound <= segment.bound),
            "segments", current);
    for (std::size_t step = std::max(segment.first, system.first_in_reach(current)); step < last; ++step) {
      const std::size_t j = system.unknown(step);
      const bool in_frame = work.exponents[j] == work.exponents[system.unknown(last - 1)] &&
                            is_in_window<T>(work.values[j], segment.level);
      require((in_frame || segment.level == Level::entrywise) &&
                  magnitude(work.solved(step)).exponent < segment.bound,
              "segments", step);
    }
    last = segment.first;
  }
}

template <class T>
bool gives_zero(const WorkingVector<T>& work, Value<T> pivot) {
  return work.takes_infinite_pivots && !is_finite(pivot) && magnitude(pivot) == kInfinity;
}

template <class T>
bool meets_equation(const WorkingVector<T>& work, std::size_t step) {
  const System<T>& system = work.system;
  const std::size_t j = system.unknown(step);
  const Extended<Value<T>> entry = work.solved(step);
  const Value<T> pivot = system.pivot(j);
  Tally<Value<T>> row = products(work, step, {0, step});
  row.add_product(Rescale(system.conjugated, -1)(widen(work.b[j])),
                  extend(widen(work.singular ? T{} : T{1})));
  if (gives_zero(work, pivot)) return row.finite && entry.is_zero();
  row.add_product(pivot, entry);
  if (!work.singular || step > work.last_zero_pivot) return magnitude(pivot) != 0 && row.vanishes();
  const Extended<Value<T>> wanted = extend(widen(step == work.last_zero_pivot ? T{1} : T{}));
  return row.vanishes() && (entry - wanted).is_zero();
}

}  // namespace

CheckSettings& check_settings() {
  thread_local CheckSettings settings;
  return settings;
}

Window narrowed(Window window) {
  const CheckSettings& settings = check_settings();
  const std::int64_t spare = window.top - window.bottom - settings.window_width;
  if (settings.window_width == 0 || spare < 0) return window;
  const std::int64_t bottom = window.bottom + spare * settings.window_place / UINT8_MAX;
  return {bottom, bottom + settings.window_width};
}

template <class T>
void check_rows(const WorkingVector<T>& work, Range steps) {
  const System<T>& system = work.system;
  if (system.transposed) check_segments(work, steps.first);
  for (std::size_t step = steps.first; step < steps.last; ++step) {
    Tally<Value<T>> closed = products(work, step, {0, work.open});
    closed.add(work.parked_sum(step).total());
    require(closed.vanishes(), "rows", step);
    // The transposed sweep has the open frame's products in registers.
    if (system.transposed) continue;
    const Value<T> row = work.values[system.unknown(step)];
    Tally<Value<T>> open = products(work, step, {work.open, steps.first});
    if (!work.is_sound(row, work.open_norm == 0 ? Level::high : work.frame.level)) {
      require(open.finite ? kIsDouble<T> && open.terms + work.open_norm > 0 : !is_finite(row), "rows", step);
      continue;
    }
    open.add(extend(row, -work.frame.exponent));
    require(open.vanishes(), "rows", step);
  }
}

template <class T>
void check_solved(const WorkingVector<T>& work, Range steps) {
  check_window(work, {work.system.first_in_reach(steps.first), steps.last});
  for (std::size_t step = steps.first; step < steps.last; ++step)
    require(meets_equation(work, step), "equation", step);
}

template <class T>
void check_outcome(const WorkingVector<T>& work, bool finite) {
  const System<T>& system = work.system;
  bool takes_all = are_finite(work.b, {0, system.n});
  for (std::size_t j = 0; j < system.n; ++j) {
    takes_all = takes_all && are_finite(system.column(j), system.off_diagonal(j)) &&
                (is_finite(system.pivot(j)) || gives_zero(work, system.pivot(j)));
  }
  require(finite == takes_all, "refusal", system.n);
  if (!finite) return;
  check_window(work, {0, system.n});
  Tally<double> norm;
  for (std::size_t step = 0; step < system.n; ++step) norm.add(magnitude(work.solved(step)));
  norm.add_product(-1, work.norm());
  require(norm.vanishes(), "norm", system.n);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define TRISAFE_INSTANTIATE_CHECKS(T)                         \
  template void check_rows(const WorkingVector<T>&, Range);   \
  template void check_solved(const WorkingVector<T>&, Range); \
  template void check_outcome(const WorkingVector<T>&, bool);
// NOLINTEND(bugprone-macro-parentheses)
TRISAFE_FOR_EACH_TYPE(TRISAFE_INSTANTIATE_CHECKS)

}  // namespace trisafe::detail
