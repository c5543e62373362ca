// How good the answers of an old build and a new one are, on the same cases.
#pragma once

#include "results/distribution.hpp"

namespace trisafe::results {

/// One measure, of which less is better, over the cases in which both builds have it.
struct PairedMeasure {
  /// A case is better or worse if the two differ by more than one bit. An error below one unit of roundoff
  /// counts as one unit.
  void add(Measure old_value, Measure new_value, std::uint64_t case_number);

  Distribution before;
  Distribution after;
  std::uint64_t better = 0;
  Distribution worse;  ///< By how many bits.
};

struct Quality {
  /// Only cases of the sample are measured, since failures are measured in any case and would be too many.
  void add(const Record& record, const Result& old, const Result& now, bool is_in_sample);

  PairedMeasure bits_lost;  ///< Over the cases that both builds solved, and either scaled.
  PairedMeasure normwise;
  PairedMeasure componentwise;
  /// Regular systems that got s = 0 and so have no bits to count, among all cases that both builds solved.
  std::uint64_t gave_up_before = 0;
  std::uint64_t gave_up_after = 0;
};

}  // namespace trisafe::results
