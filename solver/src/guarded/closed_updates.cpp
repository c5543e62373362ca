// Closed frames for op(A) = A, whose products are spread over the rows still to be solved.
#include <utility>

#include "guarded/closed_frames.hpp"

namespace trisafe::detail {
namespace {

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
    place_columns(block, system, step, block_width(system, step, work.full_width), work.full_width);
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

}  // namespace

template <class T>
bool park_updates(WorkingVector<T>& work, std::size_t end) {
  const System<T>& system = work.system;
  const Frame frame = work.frame;
  std::size_t last = std::min(system.n, end + system.reach);

  // A solution that keeps leaving its frames often comes from a matrix that is zero away from the diagonal.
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

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define TRISAFE_INSTANTIATE(T)                                \
  template bool park_updates(WorkingVector<T>&, std::size_t); \
  template bool update_entrywise(WorkingVector<T>&, const Block<T>&);
// NOLINTEND(bugprone-macro-parentheses)
TRISAFE_FOR_EACH_TYPE(TRISAFE_INSTANTIATE)

}  // namespace trisafe::detail
