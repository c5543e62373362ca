#include "results/distribution.hpp"

#include <algorithm>

namespace trisafe::results {

void Distribution::add(Measure value, std::uint64_t case_number) {
  if (std::isnan(value)) return;
  if (value == HUGE_VALF) {
    ++not_finite_;
    return;
  }
  if (count_++ == 0 || value > worst_ || (value == worst_ && case_number < worst_case_)) {
    worst_ = value;
    worst_case_ = case_number;
  }
  // Far values share coarser bins, which bounds how many there can be.
  const double width = std::abs(value) <= 64 ? 1.0 / 32 : std::abs(value) <= 4096 ? 1 : 4096;
  ++bins_[std::ceil(value / width) * width + 0.0];
}

double Distribution::quantile(double fraction) const {
  std::uint64_t seen = 0;
  for (const auto& [edge, count] : bins_) {
    seen += count;
    if (static_cast<double>(seen) >= fraction * static_cast<double>(count_))
      return std::min<double>(edge, worst_);
  }
  return worst_;
}

std::uint64_t Distribution::count_between(double low, double high) const {
  std::uint64_t total = 0;
  for (auto bin = bins_.upper_bound(low); bin != bins_.upper_bound(high); ++bin) total += bin->second;
  return total;
}

int Axis::cell(double value) const {
  if (value == HUGE_VAL) return kNotFinite;
  if (value < low || value > high) return value < low ? kBelow : kAbove;
  return std::min(kCells - 1, static_cast<int>((value - low) / (high - low) * kCells));
}

void Scatter::add(double x, double y, bool flagged) {
  if (std::isnan(x) || std::isnan(y)) return;
  Cell& cell = cells_[place(x_.cell(x), y_.cell(y))];
  ++cell.count;
  cell.flagged |= flagged;
  ++count_;
}

}  // namespace trisafe::results
