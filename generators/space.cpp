#include "generators/space.hpp"

#include <algorithm>
#include <mutex>
#include <vector>

namespace trisafe::generators::space {
namespace {

bool implies(bool condition, bool consequence) { return !condition || consequence; }

bool fits_routine(const Point& p, oracle::Routine routine) {
  const bool is_band = routine.storage == oracle::Storage::band;
  return (is_band ? !p.is(Width::no_band) : p.may_be(Width::no_band) && !p.is(Order::past_65536)) &&
         (routine.storage == oracle::Storage::packed ? p.may_be(Stride::packed) : !p.is(Stride::packed)) &&
         implies(!routine.is_complex(), p.may_be(Parts::real) && p.may_be(Slant::none));
}

bool agrees_with_options(const Point& p) {
  return implies(p.is(Diag::U, Diag::u), p.may_be(Pivot::unread, Pivot::poisoned)) &&
         implies(p.is(Diag::N, Diag::n), !p.is(Pivot::unread, Pivot::poisoned)) &&
         implies(p.is(Normin::N, Normin::n), p.may_be(Norms::computed)) &&
         implies(p.is(Normin::Y, Normin::y), !p.is(Norms::computed)) &&
         implies(p.is(Entries::overflowing), p.may_be(Norms::computed, Norms::infinite));
}

bool has_room(const Point& p) {
  const auto order = p.get<Order>();
  const auto width = p.get<Width>();
  const bool band_is_cut = width >= Width::one && width <= Width::past_512 && order <= Order::past_65536;
  if (band_is_cut && bandwidths_of(width).low + 1 >= orders_of(order).high) return false;
  return implies(p.is(Order::empty, Order::one),
                 !p.is(Width::whole) && !p.is(Stride::far_bytes, Stride::far_entries)) &&
         implies(p.is(Order::empty, Order::one) || p.is(Width::zero), p.may_be(Entries::none)) &&
         implies(p.is(Width::one), !p.is(Entries::overflowing)) &&
         implies(p.is(Order::empty), p.may_be(Pivot::unread, Pivot::ones) && p.may_be(Parts::real) &&
                                         p.may_be(RightSide::zero) && p.may_be(Norms::computed, Norms::sums));
}

/// A wide or far band of such an order takes half a gigabyte. And LAPACK's guarded solve goes over all of x
/// at each column, which would take ten seconds for one call.
bool is_affordable(const Point& p) {
  return implies(p.is(Order::past_65536),
                 p.may_be(Width::zero, Width::one, Width::few, Width::tens) &&
                     !p.is(Stride::far_bytes, Stride::far_entries) &&
                     p.may_be(Pivot::unread, Pivot::poisoned, Pivot::ones, Pivot::units) &&
                     p.may_be(Entries::none, Entries::faint) &&
                     p.may_be(RightSide::dense, RightSide::first, RightSide::lone, RightSide::zero) &&
                     p.may_be(Norms::computed, Norms::sums, Norms::least));
}

bool fits_columns(const Point& p, oracle::Routine routine) {
  if (!routine.has_columns())
    return p.may_be(Count::absent) && p.may_be(XStride::absent) && p.may_be(Work::absent);
  return !p.is(Count::absent) && !p.is(XStride::absent) && !p.is(Work::absent) &&
         implies(p.is(Count::zero), p.may_be(Limit::none) && p.may_be(Slant::none)) &&
         // LAPACK takes a second for the largest orders with more columns than this.
         implies(p.is(Order::past_2048), !p.is(Count::past_256, Count::past_1024)) &&
         implies(p.is(Order::past_256), !p.is(Count::past_1024));
}

/// Only a regular system with an ordinary solution can be brought to the edge, and a term needs an entry. A
/// sum needs several entries of x of like size.
bool can_reach_limit(const Point& p) {
  const bool needs_sum = p.is(Limit::sum_below, Limit::sum_above);
  return p.may_be(Limit::none) ||
         (!p.is(Order::empty, Order::one, Order::past_65536) && !p.is(Width::zero) &&
          implies(needs_sum, !p.is(Width::one) && !(p.is(Entries::faint) && p.is(RightSide::first))) &&
          !p.is(Pivot::tiny, Pivot::subnormal, Pivot::huge, Pivot::zero) &&
          p.may_be(Entries::faint, Entries::plain, Entries::general) &&
          p.may_be(RightSide::dense, RightSide::first) && !p.is(Norms::huge, Norms::infinite));
}

/// A unit diagonal cannot turn with its row, and the slant is lost on pivots that have an angle of their own.
bool can_slant(const Point& p) {
  return p.may_be(Slant::none) ||
         (!p.is(Order::empty, Order::past_65536) && !p.is(Diag::U, Diag::u) && p.may_be(Parts::both) &&
          p.may_be(Pivot::ones, Pivot::units) && !p.is(Entries::huge, Entries::overflowing));
}

/// Builds the list point by point, each the best of a few that hold a pair which is still missing.
class Covering {
 public:
  /// It covers the pairs whose second dimension lies in this range.
  Covering(oracle::Routine routine, std::size_t from, std::size_t end)
      : routine_(routine), from_(from), end_(end), random_("covering", 0, 0) {}

  std::vector<Point> build() {
    // The order comes first, so that its costly classes get no more points than their own pairs need.
    for (std::size_t first = 0; first < end_; ++first) {
      for (std::size_t second = std::max(first + 1, from_); second < end_; ++second) cover(first, second);
    }
    // A run of fewer cases takes the start of the list, which is then a fair sample.
    random_.shuffle(points_);
    return points_;
  }

 private:
  static constexpr std::size_t kMostClasses = 10;
  static constexpr int kCandidates = 40;

  bool& is_met(const Point& point, std::size_t first, std::size_t second) {
    return met_[first][second][point.classes[first]][point.classes[second]];
  }

  template <class Visit>
  void visit_new_pairs(const Point& point, const Visit& visit) {
    for (std::size_t first = 0; first < end_; ++first) {
      for (std::size_t second = std::max(first + 1, from_); second < end_; ++second) {
        bool& met = is_met(point, first, second);
        if (!met && tests_pair(point, first, second)) visit(met);
      }
    }
  }

  void cover(std::size_t first, std::size_t second) {
    Point pair(end_);
    for (pair.classes[first] = 0; pair.classes[first] < kDimensions[first].classes; ++pair.classes[first]) {
      for (std::uint8_t& other = pair.classes[second] = 0; other < kDimensions[second].classes; ++other) {
        const bool is_new = from_ == 0 || (other != 0 && (first < from_ || pair.classes[first] != 0));
        if (is_new && is_possible(pair, routine_) && !is_met(pair, first, second))
          add_point(pair, first, second);
      }
    }
  }

  void add_point(const Point& pair, std::size_t first, std::size_t second) {
    Point best;
    int best_worth = std::numeric_limits<int>::min();
    for (int candidate = 0; candidate < kCandidates; ++candidate) {
      const Point point = completed(pair, routine_, random_);
      int worth =
          (tests_pair(point, first, second) ? 1000 : 0) + (point.get<Order>() < Order::past_256 ? 100 : 0);
      if (point.get<Order>() >= Order::past_256 && point.get<Count>() >= Count::tens) worth -= 50;
      visit_new_pairs(point, [&](bool& /*met*/) { ++worth; });
      if (worth > best_worth) best = point, best_worth = worth;
    }
    visit_new_pairs(best, [](bool& met) { met = true; });
    points_.push_back(best);
  }

  oracle::Routine routine_;
  std::size_t from_;
  std::size_t end_;
  Random random_;
  bool met_[kDimensionCount][kDimensionCount][kMostClasses][kMostClasses]{};
  std::vector<Point> points_;
};

/// Each is built once for each kind of routine, whatever its precision.
template <std::size_t kFrom, std::size_t kEnd>
std::span<const Point> list_for(oracle::Routine routine) {
  static std::array<std::once_flag, 8> built;
  static std::array<std::vector<Point>, 8> lists;
  const std::size_t kind = (routine.has_columns() ? 6 : 2 * static_cast<std::size_t>(routine.storage)) +
                           (routine.is_complex() ? 1 : 0);
  std::call_once(built[kind], [&] { lists[kind] = Covering(routine, kFrom, kEnd).build(); });
  return lists[kind];
}

}  // namespace

SizeRange orders_of(Order order) {
  constexpr SizeRange kOrders[]{{0, 0},    {1, 1},      {2, 8},       {9, 64},
                                {65, 256}, {257, 1500}, {2049, 2200}, {65'537, 70'000}};
  return kOrders[static_cast<std::size_t>(order)];
}

SizeRange bandwidths_of(Width width) {
  constexpr SizeRange kBandwidths[]{{0, 0},  {0, 0},    {1, 1},     {2, 8},
                                    {9, 64}, {65, 256}, {257, 512}, {513, 700}};
  return kBandwidths[static_cast<std::size_t>(width)];
}

SizeRange counts_of(Count count) {
  constexpr SizeRange kCounts[]{{1, 1}, {0, 0}, {1, 1}, {2, 8}, {9, 64}, {65, 256}, {257, 600}, {1025, 1100}};
  return kCounts[static_cast<std::size_t>(count)];
}

bool is_possible(const Point& point, oracle::Routine routine) {
  return fits_routine(point, routine) && agrees_with_options(point) && has_room(point) &&
         is_affordable(point) && fits_columns(point, routine) && can_reach_limit(point) && can_slant(point);
}

bool tests_pair(const Point& point, std::size_t first, std::size_t second) {
  const auto is_one_of_them = [&](std::size_t dimension) {
    return dimension == first || dimension == second;
  };
  if (point.is(Order::empty)) return is_one_of_them(dimension_of<Order>());
  if (point.is(Count::zero)) return is_one_of_them(dimension_of<Count>());
  const bool could_have_entries = !point.is(Order::one) && !point.is(Width::zero);
  return implies(point.is(RightSide::zero), is_one_of_them(dimension_of<RightSide>())) &&
         implies(point.is(Norms::infinite), is_one_of_them(dimension_of<Norms>())) &&
         implies(point.is(Entries::not_finite) || (point.is(Entries::none) && could_have_entries),
                 is_one_of_them(dimension_of<Entries>()));
}

Point completed(const Point& start, oracle::Routine routine, Random& random) {
  Point point = start;
  for (std::size_t dimension = 0; dimension < kDimensionCount; ++dimension) {
    if (start.classes[dimension] != Point::kOpen) continue;
    int tries = 0;
    do {
      // An earlier draw can leave no choice.
      if (++tries > 100) return completed(start, routine, random);
      point.classes[dimension] = static_cast<std::uint8_t>(random.below(kDimensions[dimension].classes));
    } while (!is_possible(point, routine));
  }
  return point;
}

std::span<const Point> covering_points(oracle::Routine routine) {
  return list_for<0, kEarlierDimensions>(routine);
}

std::span<const Point> later_covering_points(oracle::Routine routine) {
  return list_for<kEarlierDimensions, kDimensionCount>(routine);
}

}  // namespace trisafe::generators::space
