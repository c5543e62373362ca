#include "guarded/guarded_steps.hpp"

#include <tuple>

#include "guarded/closed_frames.hpp"
#include "guarded/null_vector.hpp"

namespace trisafe::detail {
namespace {

/// For a finite pivot that is not zero.
inline double plain_quotient(double sum, double pivot) { return sum / pivot; }
inline Pair plain_quotient(Pair sum, Pair pivot) {
  const Extended<Pair> divisor = extend(pivot);
  return shifted(sum / divisor.mantissa, -divisor.exponent);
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

  /// The first `right` entries are known, in the open frame.
  bool solve(const WorkingVector<T>& work, const Block<T>& block, const V* known, std::size_t right) {
    const System<T>& system = work.system;
    exponent_ = work.frame.exponent;
    for (std::size_t k = 0; k < block.width; ++k) {
      const V pivot = system.unit ? widen(T{1}) : widen(block.columns[k][system.unknown(block.step + k)]);
      if (k < right) {
        keep(k, known[k]);
      } else if (!is_finite(pivot) || !solve_step(work, block, k, pivot)) {
        return false;
      }
      spread.add(entries[k]);
      pivots.add(extend(pivot));
    }
    return true;
  }

 private:
  void keep(std::size_t k, V entry) {
    shifted_[k] = entry;
    entries[k] = extend(entry, -exponent_);
  }

  bool solve_step(const WorkingVector<T>& work, const Block<T>& block, std::size_t k, V pivot) {
    const std::size_t step = block.step + k;
    const V sum = plain_sum(work, block, k);
    if (work.singular && step <= work.last_zero_pivot) {
      keep(k, widen(step == work.last_zero_pivot ? T{1} : T{}) * power_of_two(exponent_));
      return is_finite(sum);
    }
    if (const V plain = plain_quotient(sum, pivot); work.is_right(sum, plain)) {
      keep(k, plain);
      return true;
    }
    const auto entry = substitute(work, step, work.values[work.system.unknown(step)], block.step,
                                  [&](std::size_t earlier) { return entries[earlier - block.step]; });
    if (!entry) return false;
    entries[k] = *entry;
    shift_to(k, extend(pivot).exponent);
    return true;
  }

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
[[gnu::flatten]] bool solve_block_guarded(WorkingVector<T>& work, const Block<T>& block, std::size_t right,
                                          Value<T>* factors) {
  if (work.is_wide() || (work.system.n <= kSmallOrderInBlocks && work.restart.at_once())) return false;
  const System<T>& system = work.system;
  // While every entry in the frame is zero, so is every product, at either level.
  const Level level = work.open_norm == 0 ? Level::high : work.frame.level;
  bool sound = true;
  for (std::size_t step = block.step; step < block.end(); ++step)
    sound = sound && work.is_sound(work.values[system.unknown(step)], level);
  if (!sound && !close_frame(work, block)) return false;

  ShiftingTriangle<T> triangle;
  if (!triangle.solve(work, block, factors, right)) return false;
  const auto& [entries, spread, pivots] = std::tie(triangle.entries, triangle.spread, triangle.pivots);

  std::fill_n(factors, work.full_width, Value<T>{});
  if (!sound || !fits<T>(work.frame, spread, pivots)) {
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
  if (turns_singular && !start_null_vector(work, system)) return false;
  if (!work.singular && system.n <= kSmallOrderInRows && work.restart.at_once()) return false;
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
#define TRISAFE_INSTANTIATE(T)                                                                   \
  template bool solve_block_guarded(WorkingVector<T>&, const Block<T>&, std::size_t, Value<T>*); \
  template bool solve_row_guarded(WorkingVector<T>&, std::size_t);
// NOLINTEND(bugprone-macro-parentheses)
TRISAFE_FOR_EACH_TYPE(TRISAFE_INSTANTIATE)

}  // namespace trisafe::detail
