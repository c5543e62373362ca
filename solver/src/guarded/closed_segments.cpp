// Closed frames for the transposed sweep, where each later column goes back to them.
#include <utility>

#include "guarded/closed_frames.hpp"

namespace trisafe::detail {
namespace {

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
bool close_segment(WorkingVector<T>& work, const Block<T>& block) {
  const System<T>& system = work.system;
  const std::size_t first = work.open;
  work.close_entries(block.step);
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
  if (oldest == count) return true;
  const std::size_t recent = count - oldest > kRecent + 1 ? count - kRecent : oldest;
  double old_norms[kMostWidth] = {};
  if (recent > oldest) {
    Value<T> unused[kMostWidth];
    work.panel(work.system, block, {work.segments[oldest].first, work.segments[recent].first}, work.values,
               unused, old_norms);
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
  return true;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define TRISAFE_INSTANTIATE(T)                                      \
  template void add_segment(WorkingVector<T>&, std::size_t, Level); \
  template bool close_segment(WorkingVector<T>&, const Block<T>&);  \
  template bool reduce_closed_frames(WorkingVector<T>&, const Block<T>&, double*);
// NOLINTEND(bugprone-macro-parentheses)
TRISAFE_FOR_EACH_TYPE(TRISAFE_INSTANTIATE)

}  // namespace trisafe::detail
