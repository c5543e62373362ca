// The default method's vector of doubles, and the guards that keep it in range.
#pragma once

#include "extended.hpp"
#include "system.hpp"

namespace trisafe::detail {

/// Single precision. A step multiplies by less than 2^129 n and divides by at least 2^-149, so nothing after
/// a solved entry below 2^600 can overflow. What lies 2^-600 below the largest entry cannot show in a float
/// answer's residual, so only the exponent form, which promises more, watches for underflow.
struct SingleRange {
  static constexpr double kSmallestPivot = 0x1p-149;
  static constexpr double kLargestPivot = 0x1p131;
  static constexpr double kLargestEntry = 0x1p600;
  static constexpr std::int64_t kRescaledExponent = 0;
  static constexpr double kFlushBelow = 0x1p-600;
  static constexpr double kSafeSum = 0x1p-850;  ///< As in DoubleRange.
  static constexpr double kSafeSumAfterRescale = 0x1p-400;
};

/// Double precision. Entries of A above 2^250 can still overflow a sum; the next pivot sees that.
struct DoubleRange {
  static constexpr double kSmallestPivot = 0x1p-150;  ///< The textbook quotient is safe between these two.
  static constexpr double kLargestPivot = 0x1p150;
  static constexpr double kLargestEntry = 0x1p760;
  static constexpr std::int64_t kRescaledExponent = 350;
  static constexpr double kFlushBelow = 0x1p-1000;
  /// b is first lifted to about here, which moves underflow far below what the answer can show.
  static constexpr std::int64_t kLiftedExponent = 400;
  /// A row whose sum is this large cannot feel products that underflowed, each off by 2^-1075.
  static constexpr double kSafeSum = 0x1p-650;
  /// Nor, at this size, flushed entries times any entry of A, each off by 2^(1025 - 1000).
  static constexpr double kSafeSumAfterRescale = 0x1p100;
};

template <class T>
using Range = std::conditional_t<kIsDouble<T>, DoubleRange, SingleRange>;

/// The magnitudes met in a block of steps. A NaN shows in the sums. Adding to -0 compiles to nothing.
struct Sizes {
  double entry_sum = -0.0;
  double pivot_sum = -0.0;
  double smallest_entry = kInfinity;
  double smallest_pivot = 1;

  void add_entry(double size) {
    entry_sum += size;
    smallest_entry = std::min(smallest_entry, size);
  }
  void add_pivot(double size) {
    pivot_sum += size;
    smallest_pivot = std::min(smallest_pivot, size);
  }
};

/// Solved entries hold x and the others partly reduced right-hand sides, for op(A) x = 2^exponent b.
template <class T>
struct WorkingVector {
  using V = Value<T>;

  const System<T>& system;
  V* values;
  std::int64_t exponent = 0;
  double solved_norm = 0;  ///< The sum of the solved entries' magnitudes.
  bool singular = false;

  // Double precision's answers use the whole range of a double, so a rescale would cost the entries
  // solved before it their digits; they move to the archive first, as they are, with their exponent.
  Extended<V>* archive;
  std::size_t archived_steps = 0;

  /// A row with a smaller sum may have been spoilt by underflow. Zero if that is not watched for.
  double safe_sum = Range<T>::kSafeSum;
  double smallest_doubtful_pivot = kInfinity;  ///< Over those rows.
  bool flushed = false;

  /// A complex float pivot needs no look of its own: if it is zero or not finite, the quotient is NaN.
  static constexpr bool kWatchesPivots = kIsDouble<T> || !kIsComplex<T>;

  /// Counts entries that were solved without guards, if they needed none.
  bool accept(const Sizes& sizes) {
    bool fine = sizes.entry_sum <= Range<T>::kLargestEntry &&
                (!kWatchesPivots || sizes.pivot_sum <= Range<T>::kLargestPivot);
    fine = fine && sizes.smallest_entry >= safe_sum / Range<T>::kSmallestPivot;
    if constexpr (kIsDouble<T>) fine = fine && sizes.smallest_pivot >= DoubleRange::kSmallestPivot;
    if (fine) solved_norm += sizes.entry_sum;
    return fine;
  }

  /// Solves the triangle of `width` steps from `first` on, whatever its pivots are. False if a NaN or an
  /// infinity is in the way.
  [[gnu::noinline]] bool solve_guarded(std::size_t first, std::size_t width) {
    for (std::size_t step = first; step < first + width; ++step) {
      const std::size_t j = system.unknown(step);
      V sum = values[j];
      for (std::size_t earlier = first; earlier < step; ++earlier) {
        const std::size_t i = system.unknown(earlier);
        sum = sum - widen(system.transposed ? system.column(j)[i] : system.column(i)[j]) * values[i];
      }
      Sizes sizes;
      sizes.add_pivot(magnitude(system.pivot(j)));
      values[j] = sum / system.pivot(j);
      sizes.add_entry(magnitude(values[j]));
      if (accept(sizes)) continue;
      values[j] = sum;
      if (!divide(step, sum)) return false;
      solved_norm += magnitude(values[j]);
    }
    return true;
  }

  /// Moves the entries of all steps before `step` to the archive, as parts of the unscaled solution.
  void archive_before(std::size_t step) {
    for (std::size_t done = archived_steps; done < step; ++done) {
      const std::size_t j = system.unknown(done);
      archive[j] = {values[j], -exponent};
    }
    archived_steps = step;
  }

 private:
  bool divide(std::size_t step, V sum) {
    const std::size_t j = system.unknown(step);
    const V pivot = system.pivot(j);
    if (!is_finite(sum) || !is_finite(pivot)) return false;
    if (larger_part(pivot) == 0) return start_null_vector(j);

    const Extended<V> solved = extend(sum) / extend(pivot);
    if (safe_sum != 0 && (larger_part(sum) < safe_sum || solved.exponent < -900)) {
      smallest_doubtful_pivot = std::min(smallest_doubtful_pivot, larger_part(pivot));
    }
    // A little early, so that the next block's sum is not refused as well.
    std::int64_t shift = 0;
    if (solved.exponent >= binary_exponent(Range<T>::kLargestEntry) - 8) {
      shift = Range<T>::kRescaledExponent - solved.exponent;
      rescale(step, shift);
    }
    values[j] = solved.value(shift);
    return true;
  }

  /// With x(j) = 1 and all else zero, the remaining steps solve op(A) x = 0.
  bool start_null_vector(std::size_t j) {
    if (!std::all_of(values, values + system.n, [](V value) { return is_finite(value); })) return false;
    std::fill_n(values, system.n, V{});
    exponent = kIsDouble<T> ? DoubleRange::kLiftedExponent : 0;
    values[j] = widen(T{1}) * power_of_two(exponent);
    solved_norm = 0;
    singular = true;
    archived_steps = 0;
    if (safe_sum != 0) safe_sum = Range<T>::kSafeSum;
    smallest_doubtful_pivot = kInfinity;
    return true;
  }

  /// Entries near the bottom of the range become zero, since subnormals slow many processors a hundredfold.
  void rescale(std::size_t step, std::int64_t shift) {
    if constexpr (kIsDouble<T>) archive_before(step);
    if (safe_sum != 0) safe_sum = Range<T>::kSafeSumAfterRescale;
    const double negligible = shifted(Range<T>::kFlushBelow, -shift);
    const double first_half = power_of_two(shift / 2);
    const double second_half = power_of_two(shift - shift / 2);
    bool dropped = false;
    for (std::size_t i = 0; i < system.n; ++i) {
      const double size = magnitude(values[i]);
      dropped |= size < negligible && size != 0;
      values[i] = size < negligible ? V{} : values[i] * first_half * second_half;
    }
    flushed |= dropped;
    solved_norm = solved_norm * first_half * second_half;
    exponent += shift;
  }
};

}  // namespace trisafe::detail
