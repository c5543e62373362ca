#include "guarded_steps.hpp"

#include <tuple>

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
  work.open = work.parked_end = work.segment_count = work.first_segment_in_reach = 0;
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
                                             Value<T> products, std::size_t first, const EntryOf& entry_of) {
  const System<T>& system = work.system;
  const std::size_t j = system.unknown(step);
  if (!is_finite(widen(work.b[j])) || !is_finite(system.pivot(j))) return std::nullopt;
  ExtendedSum<Value<T>> sum = work.right_side(step);
  sum.add(extend(products, -work.frame.exponent));
  for (std::size_t earlier = first; earlier < step; ++earlier) {
    const Value<T> a = system.coefficient(j, system.unknown(earlier));
    if (!is_finite(a)) return std::nullopt;
    sum.subtract_product(a, entry_of(earlier));
  }
  const Extended<Value<T>> pivot = extend(system.pivot(j));
  if (pivot.is_zero()) return extend(widen(step == work.last_zero_pivot ? T{1} : T{}));
  return sum.total() / pivot;
}

/// A block's triangle, solved in doubles that are shifted as they go. Only a step that still goes out of
/// range is done in extended range.
template <class T>
class ShiftingTriangle {
 public:
  using V = Value<T>;

  Extended<V> entries[kMostWidth];
  Spread spread;
  Spread pivots;

  bool solve(const WorkingVector<T>& work, const Block<T>& block) {
    const System<T>& system = work.system;
    exponent_ = work.frame.exponent;
    for (std::size_t k = 0; k < block.width; ++k) {
      const std::size_t step = block.step + k;
      const std::size_t j = system.unknown(step);
      const Extended<V> pivot = extend(system.unit ? widen(T{1}) : widen(block.columns[k][j]));
      const V sum = plain_sum(work, block, k);
      const V plain = shifted(sum / pivot.mantissa, -pivot.exponent);
      if (work.singular && step <= work.last_zero_pivot) {
        if (!is_finite(sum) || !is_finite(system.pivot(j))) return false;
        shifted_[k] = widen(step == work.last_zero_pivot ? T{1} : T{}) * power_of_two(exponent_);
        entries[k] = extend(shifted_[k], -exponent_);
      } else if (magnitude(sum) >= kSafeSum && is_usable(plain)) {
        entries[k] = extend(plain, -exponent_);
        shifted_[k] = plain;
      } else {
        const auto entry = substitute(work, step, work.values[j], block.step,
                                      [&](std::size_t earlier) { return entries[earlier - block.step]; });
        if (!entry) return false;
        entries[k] = *entry;
        shift_to(k, pivot.exponent);
      }
      spread.add(entries[k]);
      pivots.add(pivot);
    }
    return true;
  }

 private:
  static bool is_usable(V value) { return magnitude(value) >= 0x1p-1000 && magnitude(value) < kInfinity; }

  [[nodiscard]] V plain_sum(const WorkingVector<T>& work, const Block<T>& block, std::size_t k) const {
    const System<T>& system = work.system;
    const std::size_t j = system.unknown(block.step + k);
    V sum = shifted(work.values[j], exponent_ - work.frame.exponent) +
            work.parked_value(block.step + k, exponent_);
    if (!work.singular) sum = sum + shifted(Rescale(system.conjugated)(widen(work.b[j])), exponent_);
    for (std::size_t m = 0; m < k; ++m) {
      const T& a = system.transposed ? block.columns[k][system.unknown(block.step + m)] : block.columns[m][j];
      sum = sum - widen(a) * shifted_[m];
    }
    return sum;
  }

  /// Brings entry k and its row's sum into range, with more room on the side that they were leaving by. An
  /// earlier entry that is then out of range becomes NaN, so that it is not used.
  void shift_to(std::size_t k, std::int64_t pivot) {
    if (!entries[k].is_zero()) {
      const bool growing = entries[k].exponent + exponent_ + pivot / 2 > 0;
      exponent_ = (growing ? -400 : 400) - pivot / 2 - entries[k].exponent;
    }
    for (std::size_t m = 0; m <= k; ++m) {
      const std::int64_t exponent = entries[m].is_zero() ? 0 : entries[m].exponent + exponent_;
      shifted_[m] = entries[m].mantissa * (std::abs(exponent) < 1000 ? power_of_two(exponent) : NAN);
    }
  }

  std::int64_t exponent_ = 0;
  V shifted_[kMostWidth];  ///< The entries times 2^exponent_.
};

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
  // While every entry in the frame is zero, so is every product, at either level.
  const Level level = work.open_norm == 0 ? Level::high : work.frame.level;
  bool sound = true;
  bool turns_singular = false;
  for (std::size_t step = block.step; step < block.end(); ++step) {
    sound = sound && work.is_sound(work.values[system.unknown(step)], level);
    turns_singular = turns_singular || is_first_zero_pivot(work, step);
  }
  if (!sound && !close_frame(work, block)) return false;
  if (turns_singular) {
    // What is dropped must first be known to come from finite input.
    const Range later = system.unknowns({block.end(), system.transposed ? block.end() : system.n});
    const bool finite = std::all_of(work.values + later.first, work.values + later.last,
                                    [](Value<T> sum) { return is_finite(sum); });
    if ((!finite && (work.open == block.step || !close_frame(work, block))) || !start_null_vector(work))
      return false;
  }

  ShiftingTriangle<T> triangle;
  if (!triangle.solve(work, block)) return false;
  const auto& [entries, spread, pivots] = std::tie(triangle.entries, triangle.spread, triangle.pivots);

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
  const auto entry = substitute(work, step, {}, system.first_in_reach(step),
                                [&](std::size_t earlier) { return work.solved(earlier); });
  if (!entry) return false;
  Spread pivots;
  pivots.add(extend(system.pivot(system.unknown(step))));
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
