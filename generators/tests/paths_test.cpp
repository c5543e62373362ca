// The families that follow a path: x goes where it was drawn to go, and the oracle can judge it there.
#include <numeric>
#include <set>

#include "generators/families/path.hpp"
#include "generators/tests/support.hpp"
#include "oracle/bounded_substitution.hpp"
#include "oracle/contract.hpp"

namespace trisafe::test {
namespace {

using oracle::Wide;
using oracle::WideComplex;

std::vector<const generators::Family*> path_families() {
  std::vector<const generators::Family*> families = default_families();
  std::erase_if(families, [](const generators::Family* family) { return family->group != "paths"; });
  return families;
}

TEST(Paths, TheSolutionFollowsThePath) {
  using enum generators::PivotSizes;
  for (const oracle::Routine routine : oracle::all_routines()) {
    for (std::uint64_t index = 0; index < 12 && !routine.has_columns(); ++index) {
      const generators::Recipe recipe{generators::find_family("path-mixed"), routine, 1, index};
      generators::Draft draft(recipe);
      draft.start_as_identity(150, 30);
      const generators::PathStyle style{.pivots = std::array{few_tiny, scattered, at_the_ends}[index % 3],
                                        .fill = index % 4};
      generators::Path path(draft, style);
      path.jump_to(0);
      path.slope_to(-1500);
      path.stay(5, generators::Source::zero);
      path.slope_to(900);
      path.jump_to(-20);
      path.stay(150);
      follow_path(draft, path, style);
      const Problem problem = draft.finish();
      const oracle::System system(problem);
      const oracle::WideVector x = rough_solution(system, problem.b);
      int near = 0;
      for (std::size_t step = 0; step < 150; ++step) {
        const auto [source, exponent] = path.steps()[step];
        const Wide size = magnitude(x[system.order()[step]]);
        EXPECT_EQ(size.is_zero(), source == generators::Source::zero);
        near += std::abs(log2(size) - exponent) < 5 ? 1 : 0;
      }
      // A step that starts from an earlier entry may be too steep for the type.
      EXPECT_GE(near, 125) << routine.name() << " " << index;
    }
  }
}

TEST(Paths, EveryOrderIsHonoured) {
  for (const generators::Family* family : path_families()) {
    for (const std::size_t n : {1, 2, 3, 4, 7, 64, 401, 2000}) {
      for (std::uint64_t index = 0; index < (n < 100 ? 48 : 1); ++index) {
        const Problem problem = generators::generate(
            {family, oracle::all_routines()[(index + n) % 12], 1, index, generators::SizeRange{n, n}});
        ASSERT_EQ(problem.size(), n) << family->name;
        const oracle::Input input = oracle::Judge(problem).input();
        EXPECT_EQ(input,
                  family->name == "long-path-singular" ? oracle::Input::singular : oracle::Input::regular)
            << family->name << " " << n << " " << index;
      }
    }
  }
}

/// What one system holds of the things that the families aim at. An entry counts only if an answer shows it
/// and its bound certifies it.
std::set<std::string> features_of(const Problem& problem) {
  const oracle::System m(problem);
  const oracle::Format& format = problem.routine.format();
  oracle::BoundedSubstitution<Wide> substitution(m, problem.b, false);
  const std::vector<oracle::BoundedEntry<Wide>>& x = substitution.solve_all();
  double peak = -HUGE_VAL;
  for (const auto& entry : x) peak = std::max(peak, log2(entry.size));

  std::set<std::string> features;
  const auto note = [&](const char* feature, bool is_there) {
    if (is_there) features.insert(feature);
  };
  double lowest = HUGE_VAL;
  double previous = -HUGE_VAL;
  int zeros = 0;
  for (const std::size_t i : m.order()) {
    const double size = log2(x[i].size);
    const bool counts = size > peak - 1.5 * format.max_exponent && log2(x[i].bound) < size - 24;
    const bool has_returned = counts && lowest < size - 1400;
    const auto is_far = [&](const oracle::Term& term) {
      return std::max(i, term.column) - std::min(i, term.column) > 16 &&
             log2(x[term.column].size) < size - 700;
    };
    note("return", has_returned);
    note("growth", counts && size > 2500);
    note("jump", has_returned && previous > -HUGE_VAL && previous < size - 1000);
    note("zeros", has_returned && zeros >= 8);
    note("far entry",
         counts && m.row(i).size() <= 3 && std::any_of(m.row(i).begin(), m.row(i).end(), is_far));
    note("subnormal pivot", has_returned && log2(oracle::magnitude(m.pivot(i))) < format.min_exponent);
    zeros = x[i].size.is_zero() ? zeros + 1 : 0;
    previous = size;
    if (!x[i].size.is_zero()) lowest = std::min(lowest, size);
  }
  return features;
}

TEST(Paths, TheyMeetEachFeatureAfterALongWayInEveryRoutine) {
  for (const oracle::Routine routine : oracle::all_routines()) {
    if (routine.has_columns()) continue;
    std::map<std::string, int> counts;
    for (const char* family : {"long-path-mixed", "long-path-level", "long-path-spikes"}) {
      for (std::uint64_t index = 0; index < 48; ++index) {
        const Problem problem = generators::generate(
            {generators::find_family(family), routine, 1, index, generators::SizeRange{100, 200}});
        for (const std::string& feature : features_of(problem)) ++counts[feature];
      }
    }
    for (const char* feature : {"return", "growth", "jump", "zeros", "far entry", "subnormal pivot"})
      EXPECT_GE(counts[feature], 5) << routine.name() << ": " << feature;
  }
}

/// Substitution with 53 digits and no exponent limit, but with each row's terms in a drawn order and each
/// quotient by a reciprocal. A null vector starts from a drawn value.
oracle::WideVector shuffled_solution(const Problem& problem, generators::Random& random) {
  const oracle::System m(problem);
  oracle::WideVector x(m.size());
  for (const std::size_t i : m.order()) {
    if (m.pivot(i) == 0.0) {
      std::fill(x.begin(), x.end(), WideComplex());
      x[i] = WideComplex(Complex{random.significand(), problem.routine.is_complex() ? random.sign() : 0});
      continue;
    }
    oracle::WideVector terms{WideComplex(m.is_singular() ? 0 : problem.b[i])};
    for (const oracle::Term& term : m.row(i)) terms.push_back(WideComplex(-term.value) * x[term.column]);
    for (; terms.size() > 1; terms.pop_back()) {
      std::swap(terms.back(), terms[random.below(terms.size())]);
      WideComplex& other = terms[random.below(terms.size() - 1)];
      other = other - terms.back() * Wide(-1);
    }
    x[i] = terms[0] * (WideComplex(1.0) / WideComplex(m.pivot(i)));
  }
  return x;
}

TEST(Paths, NoOrderOfSummationIsAccusedOfAForwardError) {
  generators::Random random("test", 1, 0);
  for (const generators::Family* family : default_families()) {
    const generators::SizeRange sizes{1, family->group == "paths" ? 80U : 16U};
    for (std::uint64_t index = 0; index < 96 && has_cases(*family, sizes); ++index) {
      const Problem problem =
          generators::generate({family, oracle::all_routines()[index % 12], 1, index, sizes});
      const oracle::Judge judge(problem);
      if (!is_legal_and_finite(judge.input())) continue;
      const oracle::Format& format = problem.routine.format();
      const oracle::WideVector x = shuffled_solution(problem, random);
      const Wide scale(1, std::min<std::int64_t>(0, format.max_exponent - 2 - one_norm(x).exponent()));
      Answer answer;
      answer.scale = judge.system().is_singular() ? 0 : format.round(scale.to_double());
      answer.cnorm.resize(x.size());
      for (const WideComplex& entry : x)
        answer.x.emplace_back(format.round((entry.re * scale).to_double()),
                              format.round((entry.im * scale).to_double()));
      EXPECT_EQ(judge.decide(answer).of(Clause::forward), Verdict::pass) << family->name << " " << index;
    }
  }
}

}  // namespace
}  // namespace trisafe::test
