#include "generators/edge.hpp"

#include <numeric>

#include "generators/angles.hpp"
#include "generators/edits.hpp"
#include "generators/values.hpp"
#include "oracle/estimates.hpp"

namespace trisafe::generators {
namespace {

using oracle::Complex;
using oracle::Entry;
using oracle::Problem;
using oracle::Wide;
using oracle::WideComplex;

/// Unknowns are named here by their step in the solve.
class Steering {
 public:
  Steering(Problem problem, Edge edge, Random& random)
      : problem_(std::move(problem)),
        format_(problem_.routine.format()),
        edge_(edge),
        random_(random),
        sizing_(draw_sizing(random)) {
    const int bits = random.between(1, random.one_in(2) ? 4 : format_.digits - 8);
    target_ = Wide(format_.largest) * Wide(1 + std::ldexp(edge.is_above ? 2 : -1, -bits));
    const oracle::System system(problem_);
    const oracle::WideVector x = rough_solution(system, problem_.b);
    for (const std::size_t i : system.order()) {
      x_.push_back(x[i]);
      pivots_.push_back(system.pivot(i));
    }
  }

  Problem run() && {
    const bool needs_terms = edge_.peak == Peak::product || edge_.peak == Peak::sum;
    // A term needs an entry of x before the last, and a place for its factor.
    const bool has_terms = problem_.triangle().reach() > 0 &&
                           std::any_of(x_.begin(), x_.end() - 1,
                                       [](const WideComplex& entry) { return !magnitude(entry).is_zero(); });
    // Where b cannot bring x there, one large term can.
    if ((needs_terms && has_terms) || (!steer_by_b() && has_terms)) steer_by_terms();
    oracle::drop_blanks(problem_.entries);
    return std::move(problem_);
  }

 private:
  [[nodiscard]] std::uint32_t unknown(std::size_t step) const {
    return static_cast<std::uint32_t>(problem_.upper() == problem_.transposed() ? step
                                                                                : x_.size() - 1 - step);
  }

  /// The entry of A that holds M(row, column).
  [[nodiscard]] Entry entry_for(std::size_t row, std::size_t column, Complex value) const {
    if (problem_.transposed()) std::swap(row, column);
    return {unknown(row), unknown(column), (problem_.conjugated() ? std::conj(value) : value) + Complex()};
  }

  [[nodiscard]] Complex rounded(const WideComplex& z) const { return fit(z.to_complex(), problem_.routine); }

  [[nodiscard]] Wide height_at(std::size_t step) const {
    const Wide own = size_by(sizing_, x_[step]);
    return edge_.peak == Peak::numerator
               ? std::max(own, size_by(sizing_, x_[step] * WideComplex(pivots_[step])))
               : own;
  }

  /// The greatest height, after the steps beyond the first that passes the target have been cut off.
  Wide cut_and_measure() {
    Wide peak;
    std::size_t steps = 0;
    for (; steps < x_.size() && (peak < target_ || steps < edge_.least_order); ++steps)
      peak = std::max(peak, height_at(steps));
    if (steps == x_.size()) return peak;
    std::vector<std::size_t> kept(steps);
    std::iota(kept.begin(), kept.end(), std::min(unknown(0), unknown(steps - 1)));
    problem_ = restricted(problem_, kept);
    x_.resize(steps);
    return peak;
  }

  /// Multiplies b and x by as much of `factor` as keeps b's largest part normal. False if that is not all of
  /// it.
  bool scale_b(Wide factor) {
    Wide largest;
    for (const Complex entry : problem_.b)
      largest = std::max(largest, size_by(Sizing::larger_part, WideComplex(entry)));
    const Wide least = Wide(1, format_.min_exponent) / largest;
    const Wide most = Wide(format_.largest) / largest;
    const Wide possible = std::clamp(factor, least, most);
    for (Complex& entry : problem_.b) entry = rounded(WideComplex(entry) * possible);
    for (WideComplex& entry : x_) entry = entry * possible;
    return !(most < factor);
  }

  bool steer_by_b() {
    Wide peak = cut_and_measure();
    // Where x is no larger than b, a smaller matrix makes it so.
    const Wide excess = oracle::largest_magnitude(problem_.b) * target_ / peak / Wide(format_.largest);
    if (Wide(1) < excess && !problem_.unit() && edge_.peak == Peak::solution) {
      const int more = random_.between(0, random_.pick({0, format_.digits, format_.max_exponent / 2}));
      const int bits =
          static_cast<int>(std::min<std::int64_t>(excess.exponent() + more, room_below_pivots()));
      for (Entry& entry : problem_.entries) entry.value = fit(scaled(entry.value, -bits), problem_.routine);
      for (Complex& pivot : pivots_) pivot = scaled(pivot, -bits);
      for (WideComplex& entry : x_) entry = entry * Wide(1, bits);
      peak = peak * Wide(1, bits);
    }
    return scale_b(target_ / peak);
  }

  /// How many halvings leave every pivot normal.
  [[nodiscard]] std::int64_t room_below_pivots() const {
    std::int64_t lowest = format_.max_exponent;
    for (const Complex pivot : pivots_) lowest = std::min(lowest, oracle::magnitude(pivot).exponent());
    return std::max<std::int64_t>(0, lowest - format_.min_exponent - 2);
  }

  /// Near the top, under LAPACK's own threshold, or anywhere that leaves room for an entry.
  Wide draw_level() {
    const int range = format_.max_exponent;
    const int near = random_.between(2, 5);
    const int anywhere = random_.between(16, range - 2);
    return Wide(1, random_.pick({range - near, range - near, range - format_.digits - near, anywhere}));
  }

  /// Gives one row terms that add up to the target, from entries of x that are well below it.
  void steer_by_terms() {
    std::vector<Wide> sizes;
    for (const WideComplex& entry : x_) sizes.push_back(magnitude(entry));
    const Wide top = *std::max_element(sizes.begin(), sizes.end() - 1);
    if (top.is_zero()) return;
    std::vector<std::size_t> high;
    for (std::size_t step = 0; step + 1 < x_.size(); ++step) {
      if (top < sizes[step] * Wide(0x1p10)) high.push_back(step);
    }
    const std::size_t least = edge_.peak == Peak::sum && high.size() > 1 ? 1 : 0;
    const std::size_t anywhere = least + random_.below(high.size() - least);
    const std::size_t last = random_.one_in(edge_.peak == Peak::sum ? 4 : 2) ? anywhere : high.size() - 1;
    const std::size_t row = high[last] + 1;
    high.resize(last + 1);
    std::erase_if(high, [&](std::size_t step) { return row - step > problem_.triangle().reach(); });
    if (edge_.peak != Peak::sum) high = {high[random_.below(high.size())]};
    scale_b(draw_level() / top);
    set_row(row, high);
  }

  void set_row(std::size_t row, std::span<const std::size_t> columns) {
    const WideComplex direction(draw_direction(draw_angle(random_), problem_.routine, random_));
    const WideComplex sum = direction * (target_ / size_by(sizing_, direction));
    const WideComplex term = sum * Wide(-1 / static_cast<double>(columns.size()));
    std::erase_if(problem_.entries, [&](const Entry& entry) {
      return (problem_.transposed() ? entry.column : entry.row) == unknown(row) &&
             (entry.row != entry.column || !problem_.unit());
    });
    for (const std::size_t column : columns)
      problem_.entries.push_back(entry_for(row, column, rounded(term / x_[column])));
    problem_.b[unknown(row)] = 0;
    if (!problem_.unit()) {
      // With a large pivot, x stays where it was, and only the row's own arithmetic can overflow.
      const bool keeps_x = edge_.peak != Peak::solution && !random_.one_in(3);
      const WideComplex pivot = keeps_x ? sum / x_[columns.back()] : WideComplex(1);
      problem_.entries.push_back(entry_for(row, row, rounded(pivot)));
    }
    oracle::sort_entries(problem_.entries);
  }

  Problem problem_;
  const oracle::Format& format_;
  Edge edge_;
  Random& random_;
  Sizing sizing_;
  Wide target_;
  oracle::WideVector x_;
  std::vector<Complex> pivots_;
};

}  // namespace

Edge draw_edge(Random& random, std::size_t least_order) {
  return {random.pick({Peak::solution, Peak::solution, Peak::product, Peak::sum}), !random.one_in(3),
          least_order};
}

Problem at_edge(Problem problem, Edge edge, Random& random) {
  return Steering(std::move(problem), edge, random).run();
}

}  // namespace trisafe::generators
