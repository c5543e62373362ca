// The default gate meets every pair of classes that can meet, in every way of calling, and every limit of an
// argument.
#include <set>

#include "generators/families/makers.hpp"
#include "generators/space.hpp"
#include "generators/tests/support.hpp"
#include "oracle/column_norms.hpp"
#include "subjects/common/steps.hpp"
#include "suites/campaign/planning.hpp"
#include "suites/campaign/selection.hpp"

namespace trisafe::test {
namespace {

namespace space = generators::space;
using space::Point;

/// Calls `visit(index, problem)` for the family's cases in the routine's default gate.
template <class Visit>
void visit_default_cases(oracle::Routine routine, const char* family, const Visit& visit) {
  const std::uint64_t count =
      suites::select_afresh({.routines = {{routine}}}, suites::kGateCases).count(routine, family);
  for (std::uint64_t index = 0; index < count; ++index)
    visit(index, generators::generate({generators::find_family(family), routine, 1, index}));
}

/// What a case's arguments are, read from the case alone.
class Reading {
 public:
  explicit Reading(const Problem& problem) : p_(problem), format_(problem.routine.format()) {
    for (const oracle::Entry& entry : p_.entries)
      (entry.row == entry.column ? pivots_ : entries_).push_back(entry.value);
  }

  [[nodiscard]] bool has(space::Order order) const { return is_within(p_.n, space::orders_of(order)); }

  [[nodiscard]] bool has(space::Width width) const {
    using enum space::Width;
    if (width == no_band) return p_.routine.storage != oracle::Storage::band;
    if (width == whole || width == beyond)
      return width == whole ? p_.bandwidth == p_.n - 1 : p_.bandwidth >= p_.n;
    return is_within(p_.bandwidth, space::bandwidths_of(width)) && (width == zero || p_.bandwidth < p_.n - 1);
  }

  [[nodiscard]] bool has(space::Stride stride) const {
    const std::int64_t ld = p_.leading_dimension;
    const std::int64_t spare = ld - p_.least_leading_dimension();
    const std::int64_t bytes = (p_.routine.is_double() ? 8 : 4) * (p_.routine.is_complex() ? 2 : 1);
    const std::int64_t last = (p_.n - 1) * ld;
    return pick(stride, {p_.routine.storage == oracle::Storage::packed, spare == 0,
                         spare > 0 && spare<8, spare> 0 && ld % 64 == 0,
                         spare > std::min<std::int64_t>(ld - spare, 300),
                         last * bytes > UINT32_MAX && last<INT32_MAX, last> UINT32_MAX});
  }

  [[nodiscard]] bool has(space::Pivot pivot) const {
    const auto all_are = [&](const auto& test) { return count(pivots_, test) == p_.size(); };
    const auto one_within = [&](int low, int high) { return count(pivots_, sized(low, high)) == 1; };
    return pick(
        pivot,
        {all_are([](Complex z) { return z == -3.0; }),
         count(pivots_, [](Complex z) { return std::isnan(z.real()); }) > 0,
         all_are([](Complex z) { return z == 1.0; }), all_are([](Complex z) { return std::abs(z) == 1; }),
         all_are([](Complex z) { return std::abs(z) != 1 && std::abs(z) > 0.5 && std::abs(z) < 2; }),
         one_within(format_.min_exponent, -format_.digits), one_within(-2000, format_.min_exponent - 1),
         one_within(format_.max_exponent - 4, 2000), pivots_.size() + 1 == p_.size()});
  }

  [[nodiscard]] bool has(space::Entries kind) const {
    double total = 0;
    for (const Complex entry : entries_) total += std::abs(entry);
    const auto all_within = [&](int low, int high) {
      return !entries_.empty() && count(entries_, sized(low, high)) == entries_.size();
    };
    const auto is_long = [](Complex z) {
      return std::fmod(std::abs(z.real()) + std::abs(z.imag()), 0x1p-16) != 0;
    };
    const auto overflows = [&] {
      const std::vector<double> norms = oracle::ordinary_norms(p_);
      return std::count(norms.begin(), norms.end(), HUGE_VAL) > 0;
    };
    using enum space::Entries;
    if (kind == huge || kind == overflowing)
      return count(entries_, sized(format_.max_exponent - 1, 2000)) > 0 &&
             overflows() == (kind == overflowing);
    return pick(kind, {entries_.empty(), total > 0 && total <= 2 * 48,
                       all_within(-12, 0) && total > 0.5 * static_cast<double>(p_.n - 1),
                       all_within(-14, 0) && count(entries_, is_long) > 0,
                       total > 16.0 * static_cast<double>(p_.n - 1),
                       all_within(-2000, format_.min_exponent - 1), false, false, !std::isfinite(total)});
  }

  [[nodiscard]] bool has(space::Parts parts) const {
    const auto any = [&](double (*part)(Complex)) {
      const auto is_there = [&](Complex z) { return part(z) != 0; };
      return count(entries_, is_there) + count(p_.b, is_there) > 0;
    };
    const bool real = any([](Complex z) { return z.real(); });
    const bool imaginary = any([](Complex z) { return z.imag(); });
    return pick(parts, {!imaginary, !real, (real && imaginary) || oracle::is_zero(p_.b)});
  }

  [[nodiscard]] bool has(space::RightSide side) const {
    const std::size_t present = count(p_.b, [](Complex z) { return z != 0.0; });
    const bool starts = present > 0 && p_.b[p_.upper() == p_.transposed() ? 0 : p_.size() - 1] != 0.0;
    return pick(side, {starts && 4 * present + 16 > p_.size(), starts && present == 1, present == 1,
                       present == 0, count(p_.b, sized(format_.max_exponent - 5, 2000)) > 0,
                       present > 0 && count(p_.b, sized(-2000, format_.min_exponent - 1)) == present});
  }

  [[nodiscard]] bool has(space::Norms kind) const {
    using enum space::Norms;
    if (kind == computed) return !p_.norms_given();
    if (p_.size() == 0) return kind == sums;
    const double top = *std::max_element(p_.cnorm.begin(), p_.cnorm.end());
    if (kind == huge || kind == infinite)
      return kind == huge ? std::isfinite(top) && top > format_.largest / 0x1p21 : std::isinf(top);
    // Such an entry came after the norms.
    if (count(entries_, [](Complex z) { return !oracle::is_finite(z); }) > 0) return true;
    const std::vector<double> usual = kind == least ? oracle::least_norms(p_) : oracle::ordinary_norms(p_);
    return kind == loose ? std::equal(usual.begin(), usual.end(), p_.cnorm.begin(), std::less{})
                         : p_.cnorm == usual;
  }

  [[nodiscard]] bool has(space::Limit limit) const {
    if (limit == space::Limit::none) return true;
    const auto [solution, product, sum] = Heights(p_);
    return pick(limit, {true, solution.is_just_below(), solution.is_just_above(), product.is_just_below(),
                        product.is_just_above(), sum.is_just_below(), sum.is_just_above()});
  }

  /// The way to an edge may scale the matrix by a power of two, and gives one row a pivot of its own.
  [[nodiscard]] bool has(space::Slant slant) const {
    const auto most_are = [&](double (*size)(double, double)) {
      return p_.size() <= (p_.size() > 1 ? 1 : 0) + count(pivots_, [&](Complex z) {
                            const double bits = std::log2(size(std::abs(z.real()), std::abs(z.imag())));
                            return z.real() != 0 && z.imag() != 0 && std::abs(std::remainder(bits, 1)) < 1e-6;
                          });
    };
    return pick(slant, {true, most_are([](double a, double b) { return a == b ? 1 : 1.5; }),
                        most_are([](double a, double b) { return a != b ? 1 : 1.5; }),
                        most_are([](double a, double b) { return std::max(a, b); }),
                        most_are([](double a, double b) { return std::hypot(a, b); }),
                        most_are([](double a, double b) { return a + b; })});
  }

  [[nodiscard]] bool has(space::Count columns) const {
    return columns == space::Count::absent ? !p_.routine.has_columns()
                                           : is_within(p_.sides.count, space::counts_of(columns));
  }

  [[nodiscard]] bool has(space::XStride stride) const {
    const std::int64_t ld = p_.sides.leading_dimension;
    const std::int64_t spare = ld - p_.least_x_dimension();
    return pick(stride, {!p_.routine.has_columns(), spare == 0, spare > 0 && 8 > spare,
                         spare > 0 && ld % 64 == 0, 2 * spare > ld});
  }

  [[nodiscard]] bool has(space::Work work) const {
    return (work == space::Work::generous) == (p_.sides.workspace == oracle::Workspace::generous);
  }

 private:
  static bool is_within(std::int64_t value, generators::SizeRange range) {
    return value >= static_cast<std::int64_t>(range.low) && value <= static_cast<std::int64_t>(range.high);
  }
  template <class Class>
  static bool pick(Class chosen, std::initializer_list<bool> each) {
    return each.begin()[static_cast<std::size_t>(chosen)];
  }
  template <class Test>
  static std::size_t count(const std::vector<Complex>& values, const Test& test) {
    return static_cast<std::size_t>(std::count_if(values.begin(), values.end(), test));
  }
  /// Whether the larger part's exponent lies between these.
  static std::function<bool(Complex)> sized(int low, int high) {
    return [=](Complex z) {
      const double larger = std::max(std::abs(z.real()), std::abs(z.imag()));
      return larger > 0 && std::isfinite(larger) && std::ilogb(larger) >= low && std::ilogb(larger) <= high;
    };
  }

  const Problem& p_;
  const oracle::Format& format_;
  std::vector<Complex> pivots_;
  std::vector<Complex> entries_;
};

void expect_case_at(const Point& point, const Problem& problem) {
  const Reading reading(problem);
  const auto check = [&]<class Class>(Class chosen) {
    EXPECT_TRUE(reading.has(chosen)) << space::kDimensions[space::dimension_of<Class>()].name << " "
                                     << static_cast<int>(chosen);
  };
  check(point.get<space::Order>()), check(point.get<space::Width>()), check(point.get<space::Stride>());
  check(point.get<space::Count>()), check(point.get<space::XStride>()), check(point.get<space::Work>());
  check(point.get<space::Limit>()), check(point.get<space::Slant>()), check(point.get<space::Norms>());
  // These are classes of the system before it is slanted or brought to an edge.
  if (point.is(space::Limit::none) && point.is(space::Slant::none) && !point.is(space::Count::zero)) {
    check(point.get<space::Pivot>()), check(point.get<space::Entries>()), check(point.get<space::Parts>());
    check(point.get<space::RightSide>());
  }
  const auto letter = [&]<class Class>(const char* letters, Class chosen) {
    return letters[static_cast<int>(chosen)];
  };
  EXPECT_EQ(
      problem.options(),
      (std::string{letter("ULul", point.get<space::Uplo>()), letter("NTCntc", point.get<space::Trans>()),
                   letter("NUnu", point.get<space::Diag>()), letter("NYny", point.get<space::Normin>())}));
  const oracle::Input input = oracle::Judge(problem).input();
  EXPECT_TRUE(input != oracle::Input::illegal_argument && input != oracle::Input::norms_too_small);
}

/// The classes of the dimensions that are ways of calling: alignment, spelling and threads.
std::set<std::string> ways_of_calling(const Problem& problem, const char* family, std::uint64_t index) {
  std::vector<subjects::Step> steps;
  subjects::list_steps(problem, oracle::kLatestRevision, false, steps);
  const auto further =
      subjects::FurtherCalls::of({generators::find_family(family), problem.routine, 1, index}, problem,
                                 oracle::Contract::strict, oracle::kLatestRevision);
  if (further.two_threads) steps.push_back({subjects::calling_with_two_threads(problem)});
  std::set<std::string> ways;
  if (further.joined) ways.insert("joined");
  if (further.beside_twin) ways.insert("a second caller");
  if (further.repeated) ways.insert("repeated");
  for (const auto& [calling, lead_in] : steps) {
    if (lead_in != 0) continue;
    if (calling.joined) ways.insert("joined");
    ways.insert(calling.whole_words ? "words" : "letters");
    ways.insert(calling.two_threads ? "two threads" : "one thread");
    const auto is_off_16 = [](int offset) { return offset > 0 && offset % 16 != 0; };
    const std::int8_t x_offset = calling.offsets ? (*calling.offsets)[1] : oracle::kAtEnd;
    ways.insert(x_offset == oracle::kAtEnd ? "at a page's end"
                : x_offset == 0            ? "at a page's start"
                                           : "within a page");
    if (calling.offsets && std::any_of(calling.offsets->begin(), calling.offsets->end(), is_off_16))
      ways.insert("off 16 bytes");
  }
  return ways;
}

class ArgumentSpace : public testing::TestWithParam<oracle::Routine> {};
INSTANTIATE_TEST_SUITE_P(Each, ArgumentSpace,
                         testing::Values(*oracle::find_routine("clatps"), *oracle::find_routine("dlatps"),
                                         *oracle::find_routine("slatrs"), *oracle::find_routine("zlatrs"),
                                         *oracle::find_routine("dlatbs"), *oracle::find_routine("clatbs")),
                         [](const auto& routine) { return routine.param.name(); });

/// The family's list holds `points`, which are to have the pairs whose second dimension is from `from` to
/// `end`. Those that leave a later dimension at its first class are the business of the earlier list. Returns
/// how many pairs that is.
std::size_t expect_every_pair(oracle::Routine routine, const char* family, std::span<const Point> points,
                              std::size_t from, std::size_t end) {
  std::set<std::array<std::size_t, 4>> met;
  std::set<std::array<std::size_t, 4>> tested;
  std::map<std::pair<std::size_t, std::size_t>, std::set<std::string>> ways;
  visit_default_cases(routine, family, [&](std::uint64_t index, const Problem& problem) {
    if (index >= points.size()) return;
    SCOPED_TRACE(index);
    const Point& point = points[index];
    expect_case_at(point, problem);
    const std::set<std::string> its_ways = ways_of_calling(problem, family, index);
    for (std::size_t a = 0; a < end; ++a) {
      if (a >= from) ways[{a, point.classes[a]}].insert(its_ways.begin(), its_ways.end());
      for (std::size_t b = a + 1; b < end; ++b) {
        met.insert({a, point.classes[a], b, point.classes[b]});
        if (space::tests_pair(point, a, b)) tested.insert({a, point.classes[a], b, point.classes[b]});
      }
    }
  });
  std::size_t possible = 0;
  for (std::size_t a = 0; a < end; ++a) {
    for (std::size_t b = std::max(a + 1, from); b < end; ++b) {
      for (std::size_t k = 0; k < std::size_t{space::kDimensions[a].classes} * space::kDimensions[b].classes;
           ++k) {
        Point pair(end);
        pair.classes[a] = static_cast<std::uint8_t>(k % space::kDimensions[a].classes);
        pair.classes[b] = static_cast<std::uint8_t>(k / space::kDimensions[a].classes);
        const auto is_left_out = [&](std::size_t d) {
          return d >= space::kEarlierDimensions && pair.classes[d] == 0;
        };
        if (is_left_out(a) || is_left_out(b) || !is_possible(pair, routine)) continue;
        ++possible;
        // Norms that overflow can only be given as +Inf, and then no value is judged.
        const bool is_blind =
            pair.is(space::Entries::overflowing) && pair.is(space::Normin::Y, space::Normin::y);
        EXPECT_TRUE((is_blind ? met : tested).contains({a, pair.classes[a], b, pair.classes[b]}))
            << space::kDimensions[a].name << " " << +pair.classes[a] << ", " << space::kDimensions[b].name
            << " " << +pair.classes[b];
      }
    }
  }
  for (auto& [a_class, its_ways] : ways) {
    // Such matrices are too large to be copied.
    Point alone;
    alone.classes[a_class.first] = static_cast<std::uint8_t>(a_class.second);
    if (alone.is(space::Order::past_2048, space::Order::past_65536) ||
        alone.is(space::Stride::far_bytes, space::Stride::far_entries))
      its_ways.insert("joined");
    EXPECT_EQ(its_ways.size(), 11) << space::kDimensions[a_class.first].name << " " << a_class.second
                                   << testing::PrintToString(its_ways);
  }
  return possible;
}

// The counts are there so that no rule of what is possible can be tightened unnoticed.
TEST_P(ArgumentSpace, TheDefaultGateMeetsEveryPossiblePairOfClasses) {
  const std::map<std::string, std::size_t> counts{{"clatps", 1543}, {"dlatps", 1431}, {"slatrs", 1712},
                                                  {"zlatrs", 1834}, {"dlatbs", 2216}, {"clatbs", 2356}};
  EXPECT_EQ(expect_every_pair(GetParam(), "pairs", space::covering_points(GetParam()), 0,
                              space::kEarlierDimensions),
            counts.at(GetParam().name()));
}

TEST(LargeSizes, TheDefaultGateMeetsEveryPairWithAnEdgeAnAngleOrColumns) {
  const std::map<std::string, std::size_t> counts{
      {"clatps", 512}, {"dlatrs", 270}, {"zlatbs", 647}, {"dlatrs3", 1208}, {"clatrs3", 1591}};
  for (const auto& [name, count] : counts) {
    SCOPED_TRACE(name);
    const oracle::Routine routine = oracle::find_routine(name).value();
    EXPECT_EQ(expect_every_pair(routine, "edge-pairs", space::later_covering_points(routine),
                                space::kEarlierDimensions, space::kDimensionCount),
              count);
  }
}

TEST_P(ArgumentSpace, TheDefaultGateMeetsBothSidesOfEveryLimit) {
  const oracle::Routine routine = GetParam();
  std::set<std::tuple<std::size_t, char, bool>> letters;
  std::set<std::array<std::int64_t, 3>> sizes;
  visit_default_cases(routine, "argument-limits", [&](std::uint64_t /*index*/, const Problem& p) {
    const bool options_are_legal =
        illegal_among(routine, {p.uplo, p.trans, p.diag, p.normin}, 1, 0, 1).empty();
    if (options_are_legal) sizes.insert({p.n, p.bandwidth, p.leading_dimension});
    if (!illegal_among(routine, {'U', 'N', 'N', 'N'}, p.n, p.bandwidth, p.leading_dimension).empty()) return;
    EXPECT_LE(illegal_arguments(p).size(), 1);
    for (std::size_t k = 0; k < 4; ++k) letters.insert({k, p.options()[k], p.n == 0});
  });
  EXPECT_EQ(letters.size(), 4 * 95 * 2);
  const bool is_band = routine.storage == oracle::Storage::band;
  const bool is_packed = routine.storage == oracle::Storage::packed;
  for (const std::int64_t n : {INT32_MIN, -1, 0, 1, 2, 70}) {
    for (const std::int64_t kd :
         is_band ? std::vector<std::int64_t>{0, 1, 7} : std::vector<std::int64_t>{0}) {
      const std::int64_t least = least_leading_dimension(routine.storage, n, kd);
      for (const std::int64_t ld : {least, least - 1, std::int64_t{0}, std::int64_t{-1}})
        EXPECT_TRUE(sizes.contains({n, kd, is_packed ? 0 : ld})) << n << " " << kd << " " << ld;
    }
    for (const std::int64_t kd : {-1, INT32_MIN}) EXPECT_EQ(sizes.contains({n, kd, 1}), is_band) << n;
  }
}

/// The options, or just UPLO and TRANS, of the family's cases that pass the test.
template <class Test>
std::size_t combinations(const char* routine, const char* family, std::size_t options, const Test& test) {
  std::set<std::string> seen;
  visit_default_cases(oracle::find_routine(routine).value(), family,
                      [&](std::uint64_t /*index*/, const Problem& p) {
                        if (test(p)) seen.insert(p.options().substr(0, options));
                      });
  return seen.size();
}

TEST(LargeSizes, EachMeetsEveryCombinationOfOptions) {
  EXPECT_EQ(combinations("dlatps", "large-orders", 2,
                         [](const Problem& p) { return p.n > 2048 && p.entries.size() == p.storage_size(); }),
            6);
  EXPECT_EQ(combinations("slatps", "large-orders", 4, [](const Problem& p) { return p.n > 2048; }), 24);
  EXPECT_EQ(combinations("slatbs", "long-bands", 4, [](const Problem& p) { return p.n > 8192; }), 24);
  EXPECT_EQ(combinations("slatbs", "long-bands", 2, [](const Problem& p) { return p.n == 100'000; }), 6);
  EXPECT_EQ(combinations("slatbs", "wide-bands", 4,
                         [](const Problem& p) { return p.bandwidth > 512 && p.bandwidth < 1024; }),
            24);
  EXPECT_EQ(combinations("slatbs", "wide-bands", 2, [](const Problem& p) { return p.bandwidth > 1024; }), 6);
  for (const char* routine : {"slatrs", "zlatbs"}) {
    EXPECT_EQ(combinations(routine, "far-columns", 4,
                           [](const Problem& p) { return (p.n - 1) * p.leading_dimension > UINT32_MAX; }),
              24);
    EXPECT_GT(combinations(routine, "far-columns", 4,
                           [](const Problem& p) { return p.leading_dimension == INT32_MAX; }),
              0);
  }
}

}  // namespace
}  // namespace trisafe::test
