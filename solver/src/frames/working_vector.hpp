// The default method's state: the solution so far, and the sums of the equations still to be solved.
#pragma once

#include "frames/block.hpp"
#include "frames/frame.hpp"
#include "frames/restart.hpp"

namespace trisafe::detail {

/// Solved steps that share a frame, from `first` to where the next one starts.
struct Segment {
  std::size_t first;
  Level level;
  std::int64_t bound;  ///< Every entry in it, or before it, is below 2 to this power.
};

/// The steps from `open` on are solved in the current frame; the frames before it are closed, and their
/// products are "parked" with an exponent. An ordinary solve closes none, and touches no array but `values`.
///
///                       values[j]                          exponents[j]       parked[j]
///   solved, closed      mantissa of x(j)                   its exponent
///   solved, open        x(j) in the frame
///   not solved          minus the open frame's products    exponent of ->     minus the closed frames'
template <class T>
struct WorkingVector {
  using V = Value<T>;
  static constexpr std::size_t kAlignment = 64;

  const System<T>& system;
  const T* b;
  V* values;
  V* parked;
  std::int64_t* exponents;

  Frame frame{};
  Thresholds thresholds{};
  Restart restart;
  PowerOfTwo b_factor{0};  ///< Takes b into the frame.
  std::size_t open = 0;
  double open_norm = 0;  ///< The sum of the magnitudes that are not in `closed_norm` yet, in the frame.
  Extended<double> closed_norm{0, kZeroExponent};
  std::size_t parked_end = 0;  ///< No equation from this step on has anything parked.

  /// Only the transposed sweep goes back to closed frames, and lists them.
  Segment* segments;
  std::size_t segment_count = 0;
  std::size_t first_segment_in_reach = 0;

  /// Whether an infinite pivot gives a zero quotient. Otherwise it is refused like any input that is not
  /// finite.
  bool takes_infinite_pivots = false;

  /// With a zero pivot, b counts as zero, and x is zero before the last such pivot and 1 there.
  bool singular = false;
  std::size_t last_zero_pivot = 0;

  PanelLoop<T> panel = nullptr;
  std::size_t full_width = 0;

  /// Where the true size would overflow, one that nobody has.
  static constexpr std::size_t bytes_for(std::size_t n) {
    constexpr std::size_t kPerEntry = 2 * sizeof(V) + sizeof(std::int64_t) + sizeof(Segment) / kLeastWidth;
    constexpr std::size_t kFixed = kAlignment + kMostWidth * sizeof(V) + sizeof(Segment);
    return std::min(n, (SIZE_MAX - kFixed) / kPerEntry) * kPerEntry + kFixed;
  }

  WorkingVector(const System<T>& solved, const T* right_side, std::byte* workspace)
      : system(solved), b(right_side) {
    // A lower triangle's groups of rows are counted from the end, so it is the end that gets aligned.
    workspace += -reinterpret_cast<std::uintptr_t>(workspace) % kAlignment;
    values = reinterpret_cast<V*>(workspace) + (system.upper ? 0 : -system.n % kMostWidth);
    parked = values + system.n;
    exponents = reinterpret_cast<std::int64_t*>(parked + system.n);
    segments = reinterpret_cast<Segment*>(exponents + system.n);
  }

  void set_frame(Frame next) {
    frame = next;
    thresholds = thresholds_of<T>(frame.level);
    b_factor = PowerOfTwo(singular ? 0 : frame.exponent);
    if (singular) b_factor.factors[2] = 0;
  }

  /// A wide frame cannot be closed, since its sums might be wrong at either level.
  [[nodiscard]] bool is_wide() const { return kIsDouble<T> && frame.level == Level::wide; }

  /// Forgets all that has been solved. The rows of `values` are left to the caller.
  void start_again(Frame next, bool as_singular) {
    singular = as_singular;
    open = parked_end = segment_count = first_segment_in_reach = 0;
    open_norm = 0;
    closed_norm = {0, kZeroExponent};
    set_frame(next);
  }

  /// Whether a sum of products formed at this level is as good as in unbounded range.
  static bool is_sound(V sum, Level level) {
    return is_finite(sum) && (level == Level::high || magnitude(sum) >= kSafeSum);
  }

  [[nodiscard]] Extended<V> solved(std::size_t step) const {
    const std::size_t j = system.unknown(step);
    return extend(values[j], step < open ? exponents[j] : -frame.exponent);
  }

  /// The step's entry of b, which must be finite, less the closed frames' products.
  [[nodiscard]] ExtendedSum<V> right_side(std::size_t step) const {
    ExtendedSum<V> sum = parked_sum(step);
    if (!singular) sum.add(extend(Rescale(system.conjugated)(widen(b[system.unknown(step)]))));
    return sum;
  }

  [[nodiscard]] ExtendedSum<V> parked_sum(std::size_t step) const {
    if (step >= parked_end) return {};
    const Extended<V> sum = extend(parked[system.unknown(step)], exponents[system.unknown(step)]);
    return {sum.mantissa, sum.exponent};
  }
  /// 2^exponent times what is parked, as nearly as a double can hold it.
  [[nodiscard]] V parked_value(std::size_t step, std::int64_t exponent) const {
    const std::size_t j = system.unknown(step);
    return step < parked_end ? shifted(parked[j], exponents[j] + exponent) : V{};
  }
  /// `current` is the first step that is not solved.
  void set_parked(std::size_t current, std::size_t step, V mantissa, std::int64_t exponent) {
    for (parked_end = std::max(parked_end, current); parked_end <= step; ++parked_end) {
      parked[system.unknown(parked_end)] = {};
      exponents[system.unknown(parked_end)] = 0;
    }
    parked[system.unknown(step)] = mantissa;
    exponents[system.unknown(step)] = exponent;
  }
  /// Adds a finite term, which is 2^exponent times its true value.
  [[gnu::always_inline]] void park(std::size_t current, std::size_t step, V term, std::int64_t exponent) {
    if (magnitude(term) == 0) return;
    if (step >= parked_end) return set_parked(current, step, term, -exponent);
    ExtendedSum<V> sum = parked_sum(step);
    sum.add(extend(term, -exponent));
    set_parked(current, step, sum.mantissa, sum.exponent);
  }

  /// Gives the entries solved before `step` their exponent, so that the frame can change.
  void close_entries(std::size_t step) {
    const Range rows = system.unknowns({open, step});
    std::fill(exponents + rows.first, exponents + rows.last, -frame.exponent);
    closed_norm = norm();
    open_norm = 0;
    open = step;
  }

  /// Stores the entry of step `open` outside any frame.
  void append_closed(Extended<V> entry) {
    const std::size_t j = system.unknown(open++);
    values[j] = entry.mantissa;
    exponents[j] = entry.exponent;
    closed_norm = closed_norm + magnitude(entry);
  }

  /// The 1-norm of what has been solved.
  [[nodiscard]] Extended<double> norm() const { return closed_norm + extend(open_norm, -frame.exponent); }
};

}  // namespace trisafe::detail
