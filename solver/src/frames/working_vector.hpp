// The default method's state: the solution so far, and the sums of the equations still to be solved.
#pragma once

#include "frames/block.hpp"
#include "frames/frame.hpp"

namespace trisafe::detail {

/// A number in extended range for each row. Each part of it is mantissa * 2^(exponent - kBias).
template <class T>
struct ExtendedRows {
  double* mantissas;
  std::int64_t* exponents;

  void clear(Range rows) const {
    std::fill(mantissas + kParts<T> * rows.first, mantissas + kParts<T> * rows.last, 0.0);
    std::fill(exponents + kParts<T> * rows.first, exponents + kParts<T> * rows.last, kBiasedZero);
  }
  /// For a finite number.
  [[nodiscard]] Extended<double> part(std::size_t row, std::size_t which) const {
    return extend(mantissas[kParts<T> * row + which], exponents[kParts<T> * row + which] - kBias);
  }
  /// 2^shift times the number, as nearly as doubles can hold it.
  [[nodiscard]] Value<T> value(std::size_t row, std::int64_t shift) const {
    const auto plain = [&](std::size_t at) { return shifted(mantissas[at], exponents[at] - kBias + shift); };
    if constexpr (kIsComplex<T>) {
      return {plain(2 * row), plain(2 * row + 1)};
    } else {
      return plain(row);
    }
  }
};

/// The steps from `open` on are solved in the frame. Those before it are closed, and their products are
/// "parked" in extended range. An ordinary solve closes nothing, and touches no array but `values`.
///
///                      values[j]                          extended, row j
///   solved, closed                                        x(j)
///   solved, open       x(j) in the frame
///   not solved         minus the open entries' products   minus the closed entries' products
template <class T>
struct WorkingVector {
  using V = Value<T>;
  static constexpr std::size_t kAlignment = 64;

  const System<T>& system;
  const T* b;
  V* values;
  ExtendedRows<T> extended;

  Frame frame{};
  PowerOfTwo b_factor{0};  ///< Takes b into the frame.
  std::size_t open = 0;
  double open_norm = 0;        ///< The sum of the open entries' magnitudes, in the frame.
  std::size_t parked_end = 0;  ///< No equation from this step on has anything parked.
  /// The steps that the general path takes before it next looks for a frame. Zero until it has been entered.
  std::size_t general_run = 0;

  /// After a zero pivot b counts as zero. x is 1 at the latest such step, `first_nonzero`. Before it, x is
  /// zero in both arrays.
  bool singular = false;
  std::size_t first_nonzero = 0;

  /// Where the true size would overflow, one that nobody has.
  static constexpr std::size_t bytes_for(std::size_t n) {
    constexpr std::size_t kPerEntry = 3 * sizeof(V);
    return padded(std::min(n, SIZE_MAX / kPerEntry - 2 * kMostWidth)) * kPerEntry + kAlignment;
  }

  /// A solve leaves word in its workspace of whether it stayed in its first frame.
  static bool& stayed_in_frame(std::byte* workspace) { return *reinterpret_cast<bool*>(workspace); }

  WorkingVector(const System<T>& solved, const T* right_side, std::byte* workspace)
      : system(solved), b(right_side) {
    // A lower triangle's groups of rows are counted from the end, so it is the end that gets aligned.
    workspace += -reinterpret_cast<std::uintptr_t>(workspace) % kAlignment;
    const std::size_t rows = padded(system.n);
    values = reinterpret_cast<V*>(workspace) + (system.upper ? 0 : rows - system.n);
    extended = {reinterpret_cast<double*>(values + rows), reinterpret_cast<std::int64_t*>(values + 2 * rows)};
  }

  void set_frame(Frame next) {
    frame = next;
    b_factor = PowerOfTwo(singular ? kZeroExponent : frame.exponent);
  }

  [[nodiscard]] bool is_graded() const { return kIsDouble<T> && frame.graded; }

  /// From this step on, `values` has every entry.
  [[nodiscard]] std::size_t first_in_frame() const { return open > first_nonzero ? open : 0; }

  /// For steps whose entries are in extended range by now.
  void close_before(std::size_t step) {
    open = step;
    parked_end = std::max(parked_end, step);
  }

  /// Lets the equations before this step have something parked.
  void park_zeros_before(std::size_t step) {
    if (step <= parked_end) return;
    extended.clear(system.unknowns({parked_end, step}));
    parked_end = step;
  }

  /// The real or the imaginary part of a solved entry.
  [[nodiscard]] Extended<double> solved(std::size_t step, std::size_t part) const {
    const std::size_t j = system.unknown(step);
    return step < open ? extended.part(j, part) : extend(part_of(values[j], part), -frame.exponent);
  }

 private:
  static constexpr std::size_t padded(std::size_t n) { return (n + kMostWidth - 1) & -kMostWidth; }
};

}  // namespace trisafe::detail
