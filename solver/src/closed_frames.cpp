#include "closed_frames.hpp"

#include <utility>

namespace trisafe::detail {
namespace {

Level other_level(Level level) { return level == Level::high ? Level::low : Level::high; }

/// What takes a value from this level to the other.
std::int64_t shift_from(Level level) { return level == Level::high ? kLowShift : -kLowShift; }

/// Parks a row's products from a frame, given their repetition at the other level. If the first sum was small
/// and the second overflows, large terms cancelled, and beside those the first is good.
template <class T>
bool park_better(WorkingVector<T>& work, std::size_t current, std::size_t step, Frame frame, Value<T> first,
                 Value<T> second) {
  if (!work.is_sound(first, frame.level) && is_finite(second)) {
    work.park(current, step, second, frame.exponent + shift_from(frame.level));
    return true;
  }
  if (is_finite(first)) work.park(current, step, first, frame.exponent);
  return is_finite(first);
}

/// Forms the products of the open frame's steps before `end` again, at the other level, in the given rows.
template <class T>
void repeat_updates(WorkingVector<T>& work, std::size_t end, Range steps) {
  const System<T>& system = work.system;
  const double factor = power_of_two(shift_from(work.frame.level));
  const std::size_t first = system.first_in_reach(steps.first);
  const std::size_t past_boundary = (first - system.n) % work.full_width;
  Block<T> block;
  for (std::size_t step = std::max(work.open, first - std::min(first, past_boundary)); step < end;
       step = block.end()) {
    place_block(block, system, step, work.full_width);
    Value<T> factors[kMostWidth] = {};
    for (std::size_t k = 0; k < block.width; ++k) factors[k] = work.values[system.unknown(step + k)] * factor;
    work.panel(system, block, steps, work.values, factors, nullptr);
  }
}

/// Rows that are repeated together: enough for the vector loop to run at speed, and a multiple of any width.
constexpr std::size_t kRepeatedRows = 128;

/// Parks the rows of these steps, which are whole groups, except for those before `from`.
template <class T>
[[gnu::noinline]] bool park_with_repeat(WorkingVector<T>& work, std::size_t end, Range steps,
                                        std::size_t from) {
  if (!kIsDouble<T>) return false;
  const Range rows = work.system.unknowns(steps);
  Value<T> first[kRepeatedRows];
  for (std::size_t j = rows.first; j < rows.last; ++j)
    first[j - rows.first] = std::exchange(work.values[j], {});
  repeat_updates(work, end, steps);
  for (std::size_t step = steps.first; step < steps.last; ++step) {
    const std::size_t j = work.system.unknown(step);
    const Value<T> second = std::exchange(work.values[j], {});
    if (step >= from && !park_better(work, end, step, work.frame, first[j - rows.first], second))
      return false;
  }
  return true;
}

/// Whether the rows of these steps hold nothing but +0. The compiler makes vector code of this.
template <class T>
bool are_zero(const WorkingVector<T>& work, Range steps) {
  const Range rows = work.system.unknowns(steps);
  const auto* parts = reinterpret_cast<const double*>(work.values + rows.first);
  std::uint64_t bits = 0;
  for (std::size_t k = 0; k < (rows.last - rows.first) * sizeof(Value<T>) / sizeof(double); ++k)
    bits |= std::bit_cast<std::uint64_t>(parts[k]);
  return bits == 0;
}

/// The usual case, in loops with no branch: every row is sound, and what is parked already can be added in
/// the open frame. If not, nothing is changed.
template <class T>
bool park_in_bulk(WorkingVector<T>& work, Range steps) {
  const std::size_t known = std::clamp(work.parked_end, steps.first, steps.last);
  const Range merged = work.system.unknowns({steps.first, known});
  const Range fresh = work.system.unknowns({known, steps.last});
  Value<T>* __restrict const values = work.values;
  Value<T>* __restrict const parked = work.parked;
  std::int64_t* __restrict const exponents = work.exponents;
  const std::int64_t exponent = work.frame.exponent;
  const auto sum_at = [&](std::size_t j) {
    return values[j] +
           parked[j] * power_of_two(std::clamp<std::int64_t>(exponents[j] + exponent, -1023, 1023));
  };

  bool fine = true;
  const double least = work.frame.level == Level::high ? 0 : kSafeSum;
  for (std::size_t j = fresh.first; j < fresh.last; ++j)
    fine &= magnitude(values[j]) >= least && magnitude(values[j]) < kInfinity;
  for (std::size_t j = merged.first; j < merged.last; ++j) {
    fine &= std::abs(exponents[j] + exponent) <= 1022 && magnitude(values[j]) >= kSafeSum &&
            magnitude(sum_at(j)) < kInfinity;
  }
  if (!fine) return false;
  for (std::size_t j = merged.first; j < merged.last; ++j) parked[j] = sum_at(j);
  std::copy(values + fresh.first, values + fresh.last, parked + fresh.first);
  const Range rows = work.system.unknowns(steps);
  std::fill(exponents + rows.first, exponents + rows.last, -exponent);
  std::fill(values + rows.first, values + rows.last, Value<T>{});
  work.parked_end = std::max(work.parked_end, steps.last);
  return true;
}

/// For op(A) = A: parks every row from `end` on that the open frame's columns reach.
template <class T>
bool park_updates(WorkingVector<T>& work, std::size_t end) {
  const System<T>& system = work.system;
  const Frame frame = work.frame;
  std::size_t last = std::min(system.n, end + system.reach);
  // A solution that keeps leaving its frames usually comes from a matrix that is zero away from the diagonal.
  const std::size_t near = end + work.full_width;
  if (frame.level == Level::high && near < last && are_zero(work, {near, last})) last = near;
  if (park_in_bulk(work, {end, last})) return true;
  for (std::size_t step = end; step < last;) {
    const std::size_t j = system.unknown(step);
    const Value<T> sum = work.values[j];
    if (work.is_sound(sum, frame.level)) {
      work.park(end, step, sum, frame.exponent);
      work.values[j] = {};
      ++step;
      continue;
    }
    const std::size_t group = step - (step - end) % work.full_width;
    const std::size_t beyond =
        std::min({group + kRepeatedRows, system.n, last + (system.n - last) % work.full_width});
    if (!park_with_repeat(work, end, {group, beyond}, step)) return false;
    step = beyond;
  }
  return true;
}

template <class T>
bool reduce_entrywise(WorkingVector<T>& work, const Block<T>& block, Range steps) {
  const System<T>& system = work.system;
  for (std::size_t k = 0; k < block.width; ++k) {
    ExtendedSum<Value<T>> sum = work.parked_sum(block.step + k);
    for (std::size_t step = std::max(steps.first, system.first_in_reach(block.step + k)); step < steps.last;
         ++step) {
      const std::size_t i = system.unknown(step);
      const Value<T> a = widen(block.columns[k][i]);
      if (!is_finite(a)) return false;
      sum.subtract_product(a, {work.values[i], work.exponents[i]});
    }
    work.set_parked(block.step, block.step + k, sum.mantissa, sum.exponent);
  }
  return true;
}

/// Moves a segment to the other level, where it stays: the next columns are likely to be like these.
template <class T>
void change_level(WorkingVector<T>& work, Segment& segment, Range steps) {
  const std::int64_t shift = shift_from(segment.level);
  const Range rows = work.system.unknowns(steps);
  for (std::size_t i = rows.first; i < rows.last; ++i) {
    work.values[i] = work.values[i] * power_of_two(shift);
    work.exponents[i] -= shift;
  }
  segment.level = other_level(segment.level);
}

/// The steps of a segment, without the groups that have gone out of reach for good.
template <class T>
Range steps_in_reach(const WorkingVector<T>& work, const Block<T>& block, std::size_t index) {
  return {std::max(work.segments[index].first, work.system.first_in_reach(block.step) & -work.full_width),
          index + 1 < work.segment_count ? work.segments[index + 1].first : work.open};
}

template <class T>
bool reduce_segment(WorkingVector<T>& work, const Block<T>& block, std::size_t index, double* norms) {
  const System<T>& system = work.system;
  Segment& segment = work.segments[index];
  const Range steps = steps_in_reach(work, block, index);
  if (steps.first >= steps.last) return true;
  Value<T> first[kMostWidth];
  work.panel(system, block, steps, work.values, first, norms);
  if (segment.level == Level::entrywise) return reduce_entrywise(work, block, steps);

  const Frame frame{-work.exponents[system.unknown(steps.first)], segment.level};
  Value<T> second[kMostWidth] = {};
  if (!std::all_of(first, first + block.width,
                   [&](Value<T> sum) { return work.is_sound(sum, frame.level); })) {
    if (!kIsDouble<T>) return false;
    change_level(work, segment, steps);
    work.panel(system, block, steps, work.values, second, nullptr);
  }
  for (std::size_t k = 0; k < block.width; ++k) {
    if (!park_better(work, block.step, block.step + k, frame, first[k] * -1.0, second[k] * -1.0))
      return false;
  }
  return true;
}

/// Whether columns with these norms, times entries below 2^bound, are far below the rounding errors of what
/// is parked already.
template <class T>
bool are_negligible(const WorkingVector<T>& work, const Block<T>& block, const double* norms,
                    std::int64_t bound) {
  for (std::size_t k = 0; k < block.width; ++k) {
    if (norms[k] == 0) continue;
    const std::int64_t parked = work.parked_sum(block.step + k).exponent;
    if (!is_finite(norms[k]) || binary_exponent(norms[k]) + bound + 70 > parked) return false;
  }
  return true;
}

}  // namespace

template <class T>
void add_segment(WorkingVector<T>& work, std::size_t first, Level level) {
  const bool continues = level == Level::entrywise && work.segment_count > 0 &&
                         work.segments[work.segment_count - 1].level == Level::entrywise;
  if (!continues) work.segments[work.segment_count++] = {.first = first, .level = level, .bound = 0};
  work.segments[work.segment_count - 1].bound = work.closed_norm.exponent + 2;
}

template <class T>
bool close_frame(WorkingVector<T>& work, const Block<T>& block) {
  const System<T>& system = work.system;
  const std::size_t first = work.open;
  if (first == block.step) return true;
  if (!system.transposed && !park_updates(work, block.step)) return false;
  work.close_entries(block.step);
  if (!system.transposed) return true;

  add_segment(work, first, work.frame.level);
  const Range rows = system.unknowns({block.step, block.end()});
  const bool sound = std::all_of(work.values + rows.first, work.values + rows.last,
                                 [&](Value<T> sum) { return work.is_sound(sum, work.frame.level); });
  for (std::size_t step = block.step; step < block.end(); ++step) {
    const Value<T> sum = std::exchange(work.values[system.unknown(step)], {});
    if (sound) work.park(block.step, step, sum, work.frame.exponent);
  }
  return sound || reduce_segment(work, block, work.segment_count - 1, nullptr);
}

template <class T>
bool update_entrywise(WorkingVector<T>& work, const Block<T>& block) {
  const System<T>& system = work.system;
  for (std::size_t k = 0; k < block.width; ++k) {
    const Extended<Value<T>> entry = work.solved(block.step + k);
    for (std::size_t step = block.end(); step < std::min(system.n, block.step + k + 1 + system.reach);
         ++step) {
      const Value<T> a = widen(block.columns[k][system.unknown(step)]);
      if (magnitude(a) == 0) continue;
      if (!is_finite(a)) return false;
      ExtendedSum<Value<T>> sum = work.parked_sum(step);
      sum.subtract_product(a, entry);
      work.set_parked(block.end(), step, sum.mantissa, sum.exponent);
    }
  }
  return true;
}

// A solution that grows or decays steadily leaves many segments. The old ones then meet only zeros in A, or
// are too small to matter, which one loop over them all can show.
template <class T>
bool reduce_closed_frames(WorkingVector<T>& work, const Block<T>& block, double* norms) {
  constexpr std::size_t kRecent = 2;
  std::size_t& oldest = work.first_segment_in_reach;
  while (oldest < work.segment_count &&
         steps_in_reach(work, block, oldest).last <= work.system.first_in_reach(block.step)) {
    ++oldest;
  }
  const std::size_t count = work.segment_count;
  std::size_t recent = count - oldest > kRecent + 1 ? count - kRecent : oldest;
  if (work.closed_met_zeros) recent = count;
  double old_norms[kMostWidth] = {};
  if (recent > oldest) {
    Value<T> unused[kMostWidth];
    work.panel(work.system, block,
               {work.segments[oldest].first, recent < count ? work.segments[recent].first : work.open},
               work.values, unused, old_norms);
    for (std::size_t k = 0; norms != nullptr && k < block.width; ++k) norms[k] += old_norms[k];
  }
  for (std::size_t index = recent; index < count; ++index) {
    if (!reduce_segment(work, block, index, norms)) return false;
  }
  if (recent > oldest && !are_negligible(work, block, old_norms, work.segments[recent - 1].bound)) {
    for (std::size_t index = oldest; index < recent; ++index) {
      if (!reduce_segment(work, block, index, nullptr)) return false;
    }
  }
  work.closed_met_zeros = work.parked_end <= block.step;
  return true;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define TRISAFE_INSTANTIATE(T)                                        \
  template bool close_frame(WorkingVector<T>&, const Block<T>&);      \
  template bool update_entrywise(WorkingVector<T>&, const Block<T>&); \
  template void add_segment(WorkingVector<T>&, std::size_t, Level);   \
  template bool reduce_closed_frames(WorkingVector<T>&, const Block<T>&, double*);
// NOLINTEND(bugprone-macro-parentheses)
TRISAFE_FOR_EACH_TYPE(TRISAFE_INSTANTIATE)

}  // namespace trisafe::detail
