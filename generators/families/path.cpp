#include "generators/families/path.hpp"

namespace trisafe::generators {

Path::Path(Draft& draft, const PathStyle& style) : draft_(draft) {
  const int top = draft.format.max_exponent - 1 - style.headroom;
  const int bottom = draft.format.smallest_exponent();
  const bool is_level = style.pivots == PivotSizes::level;
  const bool pivots_are_fixed = is_level || draft.call.unit();
  const int pivot = draft.call.unit() ? 0 : style.usual_pivot;
  rise_of_b_ = top - (pivots_are_fixed ? pivot : bottom);
  fall_of_b_ = (pivots_are_fixed ? pivot : top) - bottom;
  rise_ = is_level ? kLevelRise : rise_of_b_;
}

int Path::draw_distance() {
  const oracle::Format& format = draft_.format;
  const int usual = draft_.random.pick(
      {format.digits, format.max_exponent, 2 * format.max_exponent, 1024, 1024, 1024, 1536, 2048});
  return draft_.random.between(usual * 5 / 8, usual * 5 / 4);
}

std::size_t Path::draw_length() {
  const auto most = draft_.random.pick<std::size_t>({1, 3, 3, 9, 9, 20, 1 + draft_.n / 6});
  return 1 + draft_.random.below(std::min(most, 1 + draft_.n / 4));
}

void Path::slope_to(int target) {
  const int start = height_;
  const int distance = std::abs(target - start);
  const int steepest = target > start ? rise_ : fall_of_b_;
  const int least = std::max(1, (distance + steepest - 1) / steepest);
  const int length = least + static_cast<int>(draw_length()) - 1;
  for (std::int64_t step = 1; step <= length && !is_complete(); ++step)
    add(Source::carried, start + static_cast<int>((target - start) * step / length));
}

void Path::jump_to(int target) {
  if (target > rise_of_b_ || target < -fall_of_b_) return slope_to(target);
  add(Source::fresh, target);
}

void Path::stay(std::size_t length, Source source) {
  for (std::size_t step = 0; step < length; ++step) add(source, height_);
}

void Path::add_far_entries(std::size_t first, std::size_t last) {
  if (first >= last || is_complete()) return;
  Random& random = draft_.random;
  std::size_t column = first + random.below(last - first);
  const std::size_t reach = std::min(draft_.n - size(), random.pick<std::size_t>({12, 24, 24, 48, draft_.n}));
  for (int count = random.between(1, 3); count > 0 && column < last; --count) {
    far_entries_.push_back({size() + random.below(reach), column});
    column += 1 + random.below(2);
  }
}

void Path::add(Source source, int exponent) {
  if (is_complete()) return;
  steps_.push_back({source, exponent});
  height_ = exponent;
  peak_ = std::max(peak_, exponent);
}

}  // namespace trisafe::generators
