// Each family reaches what it aims at, by the oracle's account, in all four types.
#include <map>
#include <set>

#include "generators/families/makers.hpp"
#include "generators/tests/support.hpp"
#include "oracle/column_norms.hpp"

namespace trisafe::test {
namespace {

using oracle::Input;
using oracle::Wide;

/// A generated case with the oracle's view of it. Sizes are base-2 logarithms.
struct Sample {
  Problem problem;
  oracle::Judge judge{problem};
  const oracle::System& m = judge.system();
  const oracle::Format& format = problem.routine.format();
  oracle::Truth truth = find_truth(judge);

  explicit Sample(Problem generated) : problem(std::move(generated)) {}

  static double size(Complex z) { return std::log2(std::max(std::abs(z.real()), std::abs(z.imag()))); }
  [[nodiscard]] double x_norm() const { return truth.reference ? log2(one_norm(truth.reference->x())) : NAN; }
  [[nodiscard]] double x_size(std::size_t i) const {
    return std::max(log2(truth.reference.value().x()[i].re), log2(truth.reference->x()[i].im));
  }
  [[nodiscard]] double largest_x() const {
    return extreme([&](std::size_t i) { return x_size(i); }).second;
  }
  [[nodiscard]] bool at_limit(double value) const {
    return std::abs(value - format.max_exponent) < 64 * format.unit_roundoff + 1e-12;
  }
  [[nodiscard]] bool is_subnormal(Complex z) const { return z != 0.0 && size(z) < format.min_exponent; }
  [[nodiscard]] bool best_scale_is(int exponent) const {
    return std::abs(-format.min_exponent - x_norm() - exponent) < 1.01;
  }
  [[nodiscard]] double growth_bound() const { return log2(oracle::growth_bound(problem, m)); }

  template <class Of>
  [[nodiscard]] std::pair<double, double> extreme(const Of& of) const {
    std::pair range{HUGE_VAL, -HUGE_VAL};
    for (std::size_t i = 0; i < m.size(); ++i)
      range = {std::min(range.first, of(i)), std::max(range.second, of(i))};
    return range;
  }
  template <class Test>
  [[nodiscard]] std::size_t rows(const Test& test) const {
    return static_cast<std::size_t>(std::count_if(m.order().begin(), m.order().end(), test));
  }
  template <class Test>
  [[nodiscard]] bool any_entry(const Test& test) const {
    return std::any_of(problem.entries.begin(), problem.entries.end(), test);
  }
  [[nodiscard]] std::size_t zero_pivots() const {
    return rows([&](std::size_t i) { return m.pivot(i) == 0.0; });
  }
  [[nodiscard]] std::size_t tiny_pivots() const {
    return rows([&](std::size_t i) { return size(m.pivot(i)) < -format.digits; });
  }
  [[nodiscard]] bool pivots_spread() const {
    const auto [low, high] = extreme([&](std::size_t i) { return size(m.pivot(i)); });
    return high - low > format.digits;
  }

  [[nodiscard]] bool has_subnormal_pivot() const {
    return rows([&](std::size_t i) { return is_subnormal(m.pivot(i)); }) > 0;
  }
  /// From the least entry of x that is not zero to the largest.
  [[nodiscard]] double x_spread() const {
    const oracle::WideVector x = rough_solution(m, problem.b);
    const double peak = extreme([&](std::size_t i) { return log2(magnitude(x[i])); }).second;
    return peak - extreme([&](std::size_t i) {
                    return magnitude(x[i]).is_zero() ? peak : log2(magnitude(x[i]));
                  }).first;
  }
  [[nodiscard]] bool cancels_exactly() const {
    const oracle::WideVector x = rough_solution(m, problem.b);
    return 0 < rows([&](std::size_t i) {
             return magnitude(x[i]).is_zero() && !m.row(i).empty() &&
                    !magnitude(x[m.row(i)[0].column]).is_zero();
           });
  }

  [[nodiscard]] bool is_ordinary() const {
    return judge.input() == Input::regular &&
           !any_entry([](const oracle::Entry& e) { return size(e.value) > 30; });
  }
  /// Whether the solution is all units.
  [[nodiscard]] bool is_exact() const {
    return rows([&](std::size_t i) {
             return std::abs(log2(magnitude(truth.reference.value().x()[i]))) < 1e-15;
           }) == m.size();
  }
  /// What dropping the smallest update would leave of a residual, over the documented tolerance.
  [[nodiscard]] double weakest_signal() const {
    double smallest = HUGE_VAL;
    const auto row_sum = [&](std::size_t i) {
      double sum = 1;
      for (const oracle::Term& term : m.row(i)) {
        sum += std::abs(term.value);
        smallest = std::min(smallest, std::abs(term.value));
      }
      return sum;
    };
    const double norms = extreme(row_sum).second + extreme([&](std::size_t i) {
                                                     return oracle::magnitude(problem.b[i]).to_double();
                                                   }).second;
    return smallest / (30 * static_cast<double>(m.size()) * format.unit_roundoff * norms);
  }

  /// What is left of the singular row's equation once the rows before it are solved.
  [[nodiscard]] double inconsistency() const {
    Problem regular = problem;
    const std::size_t row =
        *std::find_if(m.order().begin(), m.order().end(), [&](std::size_t i) { return m.pivot(i) == 0.0; });
    regular.set(row, row, 1);
    return magnitude(oracle::Reference::solve(oracle::System(regular), regular.b).value().x()[row])
        .to_double();
  }

  /// Whether some row's right-hand side and terms add up to the overflow threshold.
  [[nodiscard]] bool sum_at_limit() const {
    return 0 < rows([&](std::size_t i) {
             oracle::WideComplex sum(problem.b[i]);
             for (const oracle::Term& term : m.row(i))
               sum = sum - oracle::WideComplex(term.value) * truth.reference->x()[term.column];
             return !m.row(i).empty() && at_limit(std::max(log2(sum.re), log2(sum.im)));
           });
  }

  [[nodiscard]] bool amplifies_underflow() const {
    return 0 < rows([&](std::size_t i) {
             return m.row(i).size() == 1 && problem.b[i] == 0.0 && x_size(i) > format.min_exponent &&
                    size(m.row(i)[0].value) + x_size(m.row(i)[0].column) < format.min_exponent;
           });
  }

  [[nodiscard]] bool is_just_dominant(std::size_t row) const {
    double sum = 0;
    for (const oracle::Term& term : m.row(row)) sum += std::abs(term.value);
    return sum > 0.74 * std::abs(m.pivot(row)) && sum < std::abs(m.pivot(row));
  }

  /// Whether a number is a power of two, or the largest, by one way of sizing; and off the axes if it can be.
  [[nodiscard]] bool has_special_size() const {
    const auto is_special = [&](Complex z) {
      const double re = std::abs(z.real()) / 4;
      const double im = std::abs(z.imag()) / 4;
      const auto is_power = [](double size) { return std::abs(std::remainder(std::log2(size), 0.5)) < 1e-6; };
      return (!problem.routine.is_complex() || (re > 0 && im > 0)) &&
             (is_power(std::max(re, im)) || is_power(std::hypot(re, im)) || is_power(re + im));
    };
    return std::ranges::any_of(problem.b, is_special) ||
           any_entry([&](const oracle::Entry& e) { return is_special(e.value); });
  }

  [[nodiscard]] bool norm_at_limit() const {
    const oracle::Columns columns(problem);
    return 0 < rows([&](std::size_t j) {
             Wide sum;
             for (const oracle::Entry& entry : columns[j]) sum += oracle::magnitude(entry.value);
             return at_limit(log2(sum));
           });
  }
};

struct Aim {
  int percent;  ///< Of the cases, at least.
  bool (*reached)(const Sample&);
};

#define AIM(percent, condition)                                \
  Aim {                                                        \
    percent, [](const Sample& s) -> bool { return condition; } \
  }

const std::map<std::string_view, Aim>& aims() {
  using oracle::Entry;
  static const std::map<std::string_view, Aim> table{
      {"benign", AIM(100, s.truth.condition < 5 && s.truth.best_scale == 0 &&
                              s.truth.path == oracle::Path::unprotected)},
      {"sizes", AIM(20, s.truth.best_scale < 0)},
      {"tiny-pivot", AIM(100, s.tiny_pivots() == 1 && s.x_norm() > s.format.digits - 8)},
      {"tiny-pivots", AIM(100, s.tiny_pivots() >= 2 && s.judge.input() == Input::regular)},
      {"kahan", AIM(95, s.x_norm() > s.format.digits - 4)},
      {"cancellation", AIM(90, s.truth.condition > s.format.digits / 2.0)},
      {"exact-cancellation", AIM(70, s.truth.condition > s.format.digits && s.largest_x() < 1)},
      {"zero-pivot-first", AIM(100, s.m.pivot(s.m.order().front()) == 0.0 && s.zero_pivots() == 1)},
      {"zero-pivot-last", AIM(100, s.m.pivot(s.m.order().back()) == 0.0 && s.zero_pivots() == 1)},
      {"zero-pivots", AIM(100, s.zero_pivots() >= 2)},
      {"consistent", AIM(100, s.zero_pivots() == 1 && s.inconsistency() < 1e-9)},
      {"inconsistent", AIM(100, s.zero_pivots() == 1 && s.inconsistency() > 0.5)},
      {"singular-zero-b", AIM(100, s.judge.input() == Input::singular &&
                                       s.rows([&](std::size_t i) { return s.problem.b[i] != 0.0; }) == 0)},
      {"signed-zeros", AIM(100, s.any_entry([](const Entry& e) {
         return e.row == e.column && e.value == 0.0 && std::signbit(e.value.real());
       }))},
      {"scaled-rows", AIM(85, s.pivots_spread() && s.truth.condition < 5)},
      {"scaled-columns", AIM(85, s.pivots_spread() && s.judge.input() == Input::regular)},
      {"graded", AIM(100, s.pivots_spread())},
      {"wild-exponents", AIM(30, s.any_entry([&](const Entry& e) {
         return s.size(e.value) > s.format.max_exponent * 0.8;
       }) && s.any_entry([&](const Entry& e) { return s.is_subnormal(e.value); }))},
      {"lopsided-parts", AIM(100, !s.problem.routine.is_complex() ||
                                      std::abs(s.size(s.problem.b[0].real()) -
                                               s.size(s.problem.b[0].imag())) > s.format.digits - 1)},
      {"huge-entries", AIM(100, s.any_entry([&](const Entry& e) { return s.at_limit(s.size(e.value)); }))},
      {"huge-column-norms", AIM(100, s.norm_at_limit())},
      {"huge-sums", AIM(100, s.sum_at_limit() && s.largest_x() < 1)},
      {"huge-solution", AIM(95, s.at_limit(s.largest_x()))},
      {"best-scale-one", AIM(99, s.best_scale_is(0))},
      {"best-scale-normal", AIM(95, s.best_scale_is(s.format.min_exponent))},
      {"best-scale-subnormal", AIM(85, s.best_scale_is(s.format.smallest_exponent()))},
      {"subnormal-pivots", AIM(100, s.has_subnormal_pivot())},
      {"subnormal-entries",
       AIM(100, s.any_entry([&](const Entry& e) { return e.row != e.column && s.is_subnormal(e.value); }))},
      {"subnormal-b", AIM(100, s.is_subnormal(s.problem.b[0]))},
      {"subnormal-x", AIM(100, s.largest_x() < s.format.min_exponent && !s.is_subnormal(s.problem.b[0]))},
      {"amplified-underflow", AIM(95, s.amplifies_underflow())},
      {"boundary-values", AIM(20, s.any_entry([&](const Entry& e) { return s.at_limit(s.size(e.value)); }))},
      {"special-sweep", AIM(100, s.problem.n == 1)},
      {"growth-bound", AIM(55, std::abs(s.growth_bound() + s.format.min_exponent) < 2.01)},
      {"pessimistic-bound",
       AIM(100, s.truth.path == oracle::Path::guarded && s.x_norm() < 12 && s.truth.condition < 12)},
      {"non-finite", AIM(100, s.judge.input() == Input::non_finite)},
      {"illegal-arguments", AIM(100, illegal_arguments(s.problem).size() == 1)},
      {"lower-case", AIM(100, s.judge.input() == Input::regular &&
                                  s.problem.options().find_first_of("ulntcy") != std::string::npos)},
      {"empty", AIM(100, s.problem.n == 0)},
      {"poisoned-diagonal", AIM(60, s.judge.input() == Input::regular && s.any_entry([](const Entry& e) {
         return !oracle::is_finite(e.value);
       }))},
      {"laplacian-1d", AIM(100, s.is_ordinary() && s.m.term_count() + 1 == s.m.size())},
      {"laplacian-2d", AIM(100, s.is_ordinary() && s.m.term_count() >= s.m.size())},
      {"mass-matrix", AIM(100, s.is_ordinary() && s.truth.condition < 4)},
      {"kernel-matrix", AIM(100, s.is_ordinary() && 2 * s.m.term_count() == s.m.size() * (s.m.size() - 1))},
      {"convection", AIM(100, s.is_ordinary())},
      {"shifted-schur", AIM(15, s.is_ordinary() && s.truth.best_scale < 0)},
      {"exact-sparse", AIM(100, s.is_exact() && s.weakest_signal() > 4)},
      {"exact-dense", AIM(100, s.is_exact() && s.weakest_signal() > 1.4)},
      {"exact-dominant", AIM(100, s.is_exact() && s.weakest_signal() > 3 && s.growth_bound() < 100)},
      {"block-singular", AIM(100, s.zero_pivots() > 0)},
      {"block-quotient", AIM(100, s.truth.best_scale < 0)},
      {"block-overflow", AIM(100, s.truth.best_scale < 0)},
      {"block-scaled", AIM(100, s.any_entry([&](const Entry& e) {
         return std::abs(s.size(e.value)) > s.format.max_exponent / 2.0;
       }))},
      {"block-denormal", AIM(100, s.is_subnormal(s.m.pivot(0)) || s.largest_x() < s.format.min_exponent)},
      {"block-sparse-b", AIM(65, s.rows([&](std::size_t i) { return s.problem.b[i] == 0.0; }) >= 16)},
      {"block-non-finite", AIM(100, s.judge.input() == Input::non_finite)},
      {"path-mixed", AIM(35, s.x_spread() > 700)},
      {"path-spikes", AIM(50, s.x_spread() > 700 && s.has_subnormal_pivot())},
      {"long-path-mixed", AIM(60, s.x_spread() > 1400)},
      {"long-path-spikes", AIM(75, s.x_spread() > 1000 && s.has_subnormal_pivot())},
      {"long-path-level", AIM(60, s.x_spread() > 1000 && !s.pivots_spread())},
      {"long-path-cancelling", AIM(60, s.x_spread() > 700 && s.cancels_exactly())},
      {"long-path-singular", AIM(100, s.zero_pivots() > 0)},
      {"huge-norm-growth", AIM(45, s.any_entry([&](const Entry& e) {
         return e.row != e.column && s.size(e.value) > s.format.max_exponent - s.format.digits;
       }) && s.x_spread() > s.format.digits)},
      {"huge-given-norms",
       AIM(50, s.judge.input() == Input::regular && s.tiny_pivots() == 1 &&
                   s.size(*std::max_element(s.problem.cnorm.begin(), s.problem.cnorm.end())) >
                       s.format.max_exponent - s.format.digits)},
      {"creeping-sums",
       AIM(100, s.x_size(s.m.order().back()) + s.size(s.m.pivot(0)) >= s.format.max_exponent)},
      {"tight-growth", AIM(100, s.largest_x() >= s.format.max_exponent)},
      {"sudden-overflow", AIM(100, s.largest_x() > s.format.max_exponent - 1e-6)},
      // The rest grow too steeply for any b.
      {"everyday-edge", AIM(90, Heights(s.problem).any_at_edge())},
      {"any-edge", AIM(80, Heights(s.problem).any_at_edge())},
      {"tight-edge", AIM(100, Heights(s.problem).any_at_edge())},
      {"long-tight-edge", AIM(100, Heights(s.problem).any_at_edge() && s.problem.n > 100)},
      {"slow-decay", AIM(100, s.problem.n >= 140 && s.rows([&](std::size_t i) {
         return s.is_just_dominant(i);
       }) + 6 >= s.m.size())},
      {"special-sizes", AIM(95, s.has_special_size())},
      {"least-cnorm",
       AIM(100, s.judge.input() == Input::regular && s.problem.cnorm == oracle::least_norms(s.problem))},
      {"loose-cnorm", AIM(100, s.judge.input() == Input::regular &&
                                   s.problem.cnorm.at(0) > oracle::ordinary_norms(s.problem)[0])},
  };
  return table;
}

Problem case_of(std::string_view family, const char* routine, std::uint64_t index) {
  return generators::generate(
      {generators::find_family(family), oracle::find_routine(routine).value(), 1, index});
}

TEST(Families, EachReachesItsAim) {
  for (const generators::Family* family : default_families()) {
    // suites/tests/space_test.cpp holds these to their aims.
    if (family->group == "space") continue;
    const Aim aim = aims().at(family->name);
    // A list has large orders, so it gets fewer cases, in two of the types.
    const bool is_list = family->feature != oracle::Feature::first_contract && family->list_length > 0;
    const int count = is_list ? 13 : 100;
    for (const char* routine :
         is_list ? std::vector{"dlatps", "clatps"} : std::vector{"slatps", "dlatps", "clatps", "zlatps"}) {
      int reached = 0;
      for (int index = 0; index < count; ++index)
        reached += aim.reached(Sample(case_of(family->name, routine, is_list ? 25 * index : index))) ? 1 : 0;
      EXPECT_GE(100 * reached, aim.percent * count) << family->name << " " << routine;
    }
  }
}

TEST(Families, AListTakesEveryCombinationOfOptionsThroughEveryOrder) {
  const generators::Family* family = generators::find_family("exact-sparse");
  std::map<std::size_t, std::set<std::string>> options_at;
  for (std::uint64_t index = 0; index < family->list_length; ++index) {
    const generators::Recipe recipe{family, {}, 1, index};
    generators::Draft draft(recipe);
    const std::size_t n = draft.take_place_in_list(generators::make::kAllOrders);
    options_at[n].insert(draft.call.options());
  }
  for (const std::size_t block : {16, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024}) {
    EXPECT_EQ(options_at[block].size(), 24) << block;
    EXPECT_EQ(options_at[block + 1].size(), 24) << block;
  }
  EXPECT_EQ(options_at[1030].size(), 24);
}

/// How many different values `of` takes over a family's first cases.
template <class Of>
std::size_t variety(std::string_view family, const char* routine, std::uint64_t cases, const Of& of) {
  std::set<decltype(of(Problem{}))> seen;
  for (std::uint64_t index = 0; index < cases; ++index) seen.insert(of(case_of(family, routine, index)));
  return seen.size();
}

TEST(Families, CoverWhatTheyPromiseToCover) {
  EXPECT_EQ(variety("benign", "clatps", 500, [](const Problem& p) { return p.options(); }), 24);
  EXPECT_EQ(variety("sizes", "slatps", 130, [](const Problem& p) { return p.n <= 130 ? p.n : 0; }), 130);
  EXPECT_GT(case_of("sizes", "slatps", 130).n, 130);
  EXPECT_EQ(variety("illegal-arguments", "dlatbs", 200,
                    [](const Problem& p) { return illegal_arguments(p).at(0); }),
            7);
  EXPECT_EQ(variety("growth-bound", "clatps", 50, [](const Problem& p) { return Sample(p).truth.path; }), 2);
  EXPECT_EQ(variety("benign", "clatrs", 100, [](const Problem& p) { return p.leading_dimension - p.n; }), 3);
  EXPECT_GT(variety("benign", "clatbs", 100, [](const Problem& p) { return p.bandwidth; }), 8);
  EXPECT_GT(case_of("huge-order", "clatps", 0).n * (case_of("huge-order", "clatps", 0).n + 1), INT32_MAX);
}

TEST(Families, TheSweepMeetsEveryMixOnce) {
  const auto mix = [](const Problem& p) {
    return std::tuple(p.trans, std::bit_cast<std::array<std::uint64_t, 4>>(std::array{p.at(0, 0), p.b[0]}));
  };
  EXPECT_EQ(variety("special-sweep", "clatps", 115'248, mix), 115'248);
  EXPECT_EQ(variety("special-sweep", "dlatps", 588, mix), 588);
}

TEST(Families, NonFiniteValuesVisitEveryPosition) {
  std::set<std::string> places;
  for (std::uint64_t index = 0; index < 400; ++index) {
    const Problem p = generators::generate(
        {generators::find_family("non-finite"), {}, 1, index, generators::SizeRange{2, 2}});
    for (std::size_t k = 0; k < 6; ++k) {
      const Complex value = k < 4 ? p.at(k / 2, k % 2) : p.b[k - 4];
      if (!oracle::is_finite(value))
        places.insert(std::to_string(k) + (std::isfinite(value.real()) ? "im" : "re"));
    }
  }
  EXPECT_EQ(places.size(), 12);
}

// Baselines name cases by family and index. If this fails, a family has changed, or this compiler makes other
// cases.
TEST(Families, AreTheSameBitForBitAsWhenReleased) {
  const std::map<std::string_view, std::uint64_t> released{
#include "released_families.inc"
  };
  for (const generators::Family* family : default_families()) {
    std::uint64_t digest = 0;
    const auto absorb = [&](double value) {
      digest = (std::rotl(digest, 7) ^ (std::isnan(value) ? 1 : std::bit_cast<std::uint64_t>(value))) *
               0x100000001b3;
    };
    for (const oracle::Routine routine : oracle::all_routines()) {
      if (routine.has_columns()) continue;  // right_sides_test.cpp has their digest.
      for (std::uint64_t index = 0; index < (family->feature != oracle::Feature::first_contract ? 2 : 40);
           ++index) {
        const Problem p = generators::generate(
            {family, routine, 1,
             index + (family->feature != oracle::Feature::first_contract ? 2 * routine.index() : 0)});
        for (const char option : p.options()) absorb(option);
        for (const std::int64_t size : {p.n, p.bandwidth, p.leading_dimension})
          absorb(static_cast<double>(size));
        for (const oracle::Entry& e : p.entries) {
          for (const double part : {1.0 * e.row, 1.0 * e.column, e.value.real(), e.value.imag()})
            absorb(part);
        }
        for (const Complex value : p.b) absorb(value.real()), absorb(value.imag());
        for (const double norm : p.cnorm) absorb(norm);
      }
    }
    EXPECT_TRUE(released.contains(family->name) && released.at(family->name) == digest)
        << "{\"" << family->name << "\", " << digest << "U},";
  }
}

RC_GTEST_PROP(Families, EveryCaseHasARightAnswerThatTheOracleAccepts, ()) {
  for (int round = 0; round < 20; ++round) {
    const Problem problem = draw_case();
    RC_ASSERT(oracle::Judge(problem)(right_answer(problem).value()).verdicts.describe() == "");
  }
}

}  // namespace
}  // namespace trisafe::test
