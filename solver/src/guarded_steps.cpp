#include "guarded_steps.hpp"

#include "closed_frames.hpp"

namespace trisafe::detail {
namespace {

/// Drops everything solved so far, so that the remaining steps solve op(A) x = 0.
template <class T>
[[gnu::noinline]] bool start_null_vector(WorkingVector<T>& work) {
  const System<T>& system = work.system;
  if (!std::all_of(work.b, work.b + system.n, [](T entry) { return is_finite(widen(entry)); })) return false;
  work.last_zero_pivot = system.n - 1;
  while (magnitude(system.pivot(system.unknown(work.last_zero_pivot))) != 0) --work.last_zero_pivot;
  std::fill_n(work.values, system.n, Value<T>{});
  work.singular = true;
  work.any_parked = false;
  work.open = work.segment_count = work.first_segment_in_reach = 0;
  work.open_norm = 0;
  work.closed_norm = extend(0.0);
  work.set_frame({kFirstExponent<T>, Level::high});
  return true;
}

template <class T>
bool is_first_zero_pivot(const WorkingVector<T>& work, std::size_t step) {
  return !work.singular && magnitude(work.system.pivot(work.system.unknown(step))) == 0;
}

/// One step in extended range. `products` is what the frame has added to the row, and `entry_of` gives the
/// entries from step `first` on, whose products are not in it. Nothing if the input is not finite.
template <class T, class EntryOf>
std::optional<Extended<Value<T>>> substitute(const WorkingVector<T>& work, std::size_t step,
                                             Value<T> products, std::size_t first, const EntryOf& entry_of,
                                             Spread& pivots) {
  const System<T>& system = work.system;
  const std::size_t j = system.unknown(step);
  if (!is_finite(widen(work.b[j])) || !is_finite(system.pivot(j))) return std::nullopt;
  ExtendedSum<Value<T>> sum = work.right_side(j);
  sum.add(extend(products, -work.frame.exponent));
  for (std::size_t earlier = first; earlier < step; ++earlier) {
    const Value<T> a = system.coefficient(j, system.unknown(earlier));
    if (!is_finite(a)) return std::nullopt;
    sum.subtract_product(a, entry_of(earlier));
  }
  const Extended<Value<T>> pivot = extend(system.pivot(j));
  pivots.add(pivot);
  if (pivot.is_zero()) return extend(widen(step == work.last_zero_pivot ? T{1} : T{}));
  return sum.total() / pivot;
}

template <class T>
Value<T> store_in_frame(WorkingVector<T>& work, std::size_t step, Extended<Value<T>> entry) {
  const Value<T> value = entry.value(work.frame.exponent);
  work.values[work.system.unknown(step)] = value;
  work.open_norm += magnitude(value);
  return value;
}

/// Keeps a block whose entries span more than a window, and starts a frame that suits the last of them.
template <class T>
bool store_entrywise(WorkingVector<T>& work, const Block<T>& block, const Extended<Value<T>>* entries) {
  std::int64_t latest = 0;
  for (std::size_t k = 0; k < block.width; ++k) {
    work.append_closed(entries[k]);
    if (!entries[k].is_zero()) latest = entries[k].exponent;
  }
  work.set_frame({kFirstExponent<T> - latest, Level::high});
  work.start_parking(block.end());
  if (!work.system.transposed) return update_entrywise(work, block);
  add_segment(work, block.step, Level::entrywise);
  return true;
}

}  // namespace

template <class T>
[[gnu::flatten]] bool solve_block_guarded(WorkingVector<T>& work, const Block<T>& block, Value<T>* factors) {
  const System<T>& system = work.system;
  // While every entry in the frame is zero, so is every product, at either level.
  const Level level = work.open_norm == 0 ? Level::high : work.frame.level;
  bool sound = true;
  bool turns_singular = false;
  for (std::size_t step = block.step; step < block.end(); ++step) {
    sound = sound && work.is_sound(work.values[system.unknown(step)], level);
    turns_singular = turns_singular || is_first_zero_pivot(work, step);
  }
  if ((!sound || turns_singular) && !close_frame(work, block)) return false;
  if (turns_singular && !start_null_vector(work)) return false;

  Extended<Value<T>> entries[kMostWidth];
  const auto entry_of = [&](std::size_t step) { return entries[step - block.step]; };
  Spread spread;
  Spread pivots;
  for (std::size_t step = block.step; step < block.end(); ++step) {
    const auto entry =
        substitute(work, step, work.values[system.unknown(step)], block.step, entry_of, pivots);
    if (!entry) return false;
    entries[step - block.step] = *entry;
    spread.add(*entry);
  }

  std::fill_n(factors, work.full_width, Value<T>{});
  if (!sound || !fits<T>(work.frame, spread, pivots)) {
    const std::optional<Frame> next =
        next_frame<T>(work.frame, spread, pivots, !sound && level == Level::high);
    if ((work.open_norm != 0 || !next) && !close_frame(work, block)) return false;
    if (!next) return store_entrywise(work, block, entries);
    work.set_frame(*next);
  }
  for (std::size_t k = 0; k < block.width; ++k) factors[k] = store_in_frame(work, block.step + k, entries[k]);
  return true;
}

template <class T>
[[gnu::flatten]] bool solve_row_guarded(WorkingVector<T>& work, std::size_t step) {
  const System<T>& system = work.system;
  if (is_first_zero_pivot(work, step) && !start_null_vector(work)) return false;
  Spread pivots;
  const auto entry = substitute(
      work, step, {}, system.first_in_reach(step), [&](std::size_t earlier) { return work.solved(earlier); },
      pivots);
  if (!entry) return false;
  Spread spread;
  spread.add(*entry);
  if (fits<T>(work.frame, spread, pivots)) {
    store_in_frame(work, step, *entry);
    return true;
  }

  work.close_entries(step);
  work.append_closed(*entry);
  const std::size_t needed = system.first_in_reach(step + 1);
  for (std::size_t earlier = needed; earlier < step; ++earlier) spread.add(work.solved(earlier));
  const std::optional<Frame> next = next_frame<T>(work.frame, spread, pivots, false);
  work.set_frame(next.value_or(Frame{work.frame.exponent, Level::entrywise}));
  if (!next) return true;
  // These entries are open again, but stay counted in the closed norm.
  for (std::size_t earlier = needed; earlier <= step; ++earlier) {
    work.values[system.unknown(earlier)] = work.solved(earlier).value(next->exponent);
  }
  work.open = needed;
  return true;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define TRISAFE_INSTANTIATE(T)                                                      \
  template bool solve_block_guarded(WorkingVector<T>&, const Block<T>&, Value<T>*); \
  template bool solve_row_guarded(WorkingVector<T>&, std::size_t);
// NOLINTEND(bugprone-macro-parentheses)
TRISAFE_FOR_EACH_TYPE(TRISAFE_INSTANTIATE)

}  // namespace trisafe::detail
