#include "guarded/guarded_steps.hpp"

#include "guarded/closed_frames.hpp"

namespace trisafe::detail {
namespace {

/// One step in extended range. `products` is what the frame has added to the row, and `entry_of` gives the
/// entries from step `first` on, whose products are not in it. Nothing if the input is not finite.
template <class T, class EntryOf>
std::optional<Extended<Value<T>>> substitute(const WorkingVector<T>& work, std::size_t step,
                                             Value<T> products, std::size_t first, const EntryOf& entry_of) {
  const System<T>& system = work.system;
  const std::size_t j = system.unknown(step);
  if (!is_finite(widen(work.b[j]))) return std::nullopt;
  ExtendedSum<Value<T>> sum = work.right_side(step);
  if (magnitude(products) != 0) sum.add(extend(products, -work.frame.exponent));
  for (std::size_t earlier = first; earlier < step; ++earlier) {
    const Value<T> a = system.coefficient(j, system.unknown(earlier));
    if (!is_finite(a)) return std::nullopt;
    sum.subtract_product(a, entry_of(earlier));
  }
  if (!is_finite(system.pivot(j))) {
    if (!work.takes_infinite_pivots || magnitude(system.pivot(j)) != kInfinity) return std::nullopt;
    return extend(Value<T>{});
  }
  const Extended<Value<T>> pivot = extend(system.pivot(j));
  if (pivot.is_zero()) return extend(widen(step == work.last_zero_pivot ? T{1} : T{}));
  return sum / pivot;
}

/// At the first zero pivot: drops everything solved so far, so that the remaining steps solve op(A) x = 0.
/// False if b is not finite.
template <class T>
bool start_null_vector(WorkingVector<T>& work) {
  const System<T>& system = work.system;
  if (!are_finite(work.b, {0, system.n})) return false;
  work.last_zero_pivot = system.unknown(nearest_zero_pivot(system, !system.forward()));
  std::fill_n(work.values, system.n, Value<T>{});
  work.restart = {};
  work.start_again({kFirstExponent<T>, Level::high}, true);
  return true;
}

/// The same ahead of a block, if it holds that pivot. The open frame's products are all that can still show
/// whether the columns so far were finite.
template <class T>
bool heed_zero_pivots(WorkingVector<T>& work, const Block<T>& block) {
  const System<T>& system = work.system;
  if (work.singular || system.unit) return true;
  bool regular = true;
  for (std::size_t k = 0; k < block.width; ++k)
    regular &= block.columns[k][system.unknown(block.step + k)] != T{};
  if (regular) return true;
  const Range rows = system.unknowns({block.step, system.transposed ? block.end() : system.n});
  return (are_finite(work.values, rows) || close_frame(work, block)) && start_null_vector(work);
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
  if (!work.system.transposed) return update_entrywise(work, block);
  add_segment(work, block.step, Level::entrywise);
  return true;
}

}  // namespace

template <class T>
[[gnu::flatten]] bool solve_block_guarded(WorkingVector<T>& work, const Block<T>& block, Value<T>* factors) {
  const System<T>& system = work.system;
  if (!heed_zero_pivots(work, block)) return false;
  if (system.n <= kSmallOrderInBlocks && work.restart.at_once()) return false;
  // While every entry in the frame is zero, so is every product, at either level.
  const Level level = work.open_norm == 0 ? Level::high : work.frame.level;
  bool sound = true;
  for (std::size_t step = block.step; step < block.end(); ++step)
    sound = sound && work.is_sound(work.values[system.unknown(step)], level);
  if (!sound && !close_frame(work, block)) return false;

  Extended<Value<T>> entries[kMostWidth];
  Spread spread;
  Spread pivots;
  for (std::size_t k = 0; k < block.width; ++k) {
    const std::size_t j = system.unknown(block.step + k);
    const auto entry = substitute(work, block.step + k, work.values[j], block.step,
                                  [&](std::size_t earlier) { return entries[earlier - block.step]; });
    if (!entry) return false;
    entries[k] = *entry;
    spread.add(*entry);
    if (!entry->is_zero()) pivots.add(extend(system.pivot(j)));
  }

  std::fill_n(factors, work.full_width, Value<T>{});
  if (!sound || !fits<T>(work.frame, spread, pivots)) {
    if (work.is_wide()) return false;
    const std::optional<Frame> next =
        next_frame<T>(work.frame, spread, pivots, !sound && level == Level::high);
    if (work.restart.before_change(block.step, next ? next->exponent - work.frame.exponent : 0,
                                   next ? kBlockChangeCost : kEntrywiseBlockCost))
      return false;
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
  const bool turns_singular = !work.singular && magnitude(system.pivot(system.unknown(step))) == 0;
  if (turns_singular && !start_null_vector(work)) return false;
  if (system.n <= kSmallOrderInRows && work.restart.at_once()) return false;
  const auto entry = substitute(work, step, {}, system.first_in_reach(step),
                                [&](std::size_t earlier) { return work.solved(earlier); });
  if (!entry) return false;
  Spread pivots;
  if (!entry->is_zero()) pivots.add(extend(system.pivot(system.unknown(step))));
  Spread spread;
  spread.add(*entry);
  if (fits<T>(work.frame, spread, pivots)) {
    store_in_frame(work, step, *entry);
    return true;
  }

  if (work.is_wide()) return false;
  work.close_entries(step);
  work.append_closed(*entry);
  const std::size_t needed = system.first_in_reach(step + 1);
  for (std::size_t earlier = needed; earlier < step; ++earlier) spread.add(work.solved(earlier));
  const std::optional<Frame> next = next_frame<T>(work.frame, spread, pivots, false);
  if (work.restart.before_change(step, next ? next->exponent - work.frame.exponent : 0, kRowChangeCost))
    return false;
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
