// The oracle's fast and multiprecision arithmetic, against exact rationals and closed forms.
#include "oracle/inequalities.hpp"
#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

using oracle::Rational;
using oracle::Wide;

Rational exactly(Wide value) {
  Rational result((value * Wide(1, -value.exponent())).to_double());
  auto* raw = result.backend().data();
  value.exponent() < 0 ? mpq_div_2exp(raw, raw, -value.exponent()) : mpq_mul_2exp(raw, raw, value.exponent());
  return result;
}

bool is_close(Wide got, const Rational& exact, double relative) {
  return abs(exactly(got) - exact) <= abs(exact) * Rational(relative);
}

double draw_real(const oracle::Format& format, int reach) {
  const double significand = static_cast<double>(draw<std::int64_t>(-(1LL << 52), 1LL << 52)) * 0x1p-52;
  return format.round(std::ldexp(significand, draw(-reach, std::min(reach, format.max_exponent - 1))));
}

Problem draw_problem() {
  const char* routine = *rc::gen::element<const char*>("clatps", "zlatps");
  const oracle::Format& format = oracle::find_routine(routine)->format();
  const int reach = *rc::gen::element(2, 30, -format.smallest_exponent());
  const auto n = draw<std::size_t>(1, 5);
  const auto draw_values = [&](std::size_t count) {
    std::vector<Complex> values(count);
    for (Complex& value : values) value = {draw_real(format, reach), draw_real(format, reach)};
    return values;
  };
  const std::vector<Complex> entries = draw_values(n * (n + 1) / 2);
  return make_problem(routine, *rc::gen::element<const char*>("UNN", "LNN", "UTN", "LCN", "UCU", "LTU"),
                      entries, draw_values(n));
}

RC_GTEST_PROP(LongSum, IsExactUnderAnyCancellation, ()) {
  oracle::LongSum fast;
  for (int round = 0; round < 20; ++round) {
    oracle::RationalSum exact;
    for (int term = draw(0, 8); term > 0; --term) {
      const double a = draw_real(oracle::kDouble, 1074);
      const double b = draw_real(oracle::kDouble, 1074);
      for (const double factor : {b, draw(0, 1) == 0 ? -b : -std::nextafter(b, 0)}) {
        fast.add(a, factor);
        exact.add(a, factor);
      }
    }
    RC_ASSERT(is_close(fast.take_abs(), exact.take_abs(), 0x1p-51));
  }
}

TEST(LongSum, SpansTheWholeRangeOfProducts) {
  oracle::LongSum sum;
  sum.add(oracle::kDouble.largest, oracle::kDouble.largest);
  sum.add(-0x1p-1074, 0x1p-1074);
  sum.add(-oracle::kDouble.largest, oracle::kDouble.largest);
  EXPECT_EQ(log2(sum.take_abs()), -2148);
}

RC_GTEST_PROP(Wide, EachOperationIsWithinItsStatedError, ()) {
  const Wide a(draw_real(oracle::kDouble, 1074), draw(-70, 70) * 100);
  const Wide b(draw_real(oracle::kDouble, 1), a.exponent() + draw(-70, 70));
  RC_PRE(!b.is_zero());
  RC_ASSERT(is_close(a + b, exactly(a) + exactly(b), 0x1p-52));
  RC_ASSERT(is_close(a * b, exactly(a) * exactly(b), 0x1p-52));
  RC_ASSERT(is_close(a / b, exactly(a) / exactly(b), 0x1p-52));
  RC_ASSERT(is_close(sqrt(abs(a)) * sqrt(abs(a)), abs(exactly(a)), 0x1p-50));
  RC_ASSERT((a < b) == (exactly(a) < exactly(b)));
}

RC_GTEST_PROP(Filter, AgreesWithRationalsOnAnswersNearEveryLimit, ()) {
  const Problem problem = draw_problem();
  const oracle::Format& format = problem.routine.format();
  const oracle::Judge filtered(problem);
  const oracle::Judge rational(problem, oracle::kLatestRevision, oracle::Arithmetic::rational_only);
  const Answer right = right_answer(problem).value();
  RC_ASSERT(rational(right).verdicts.describe() == "");
  for (const int ulps : {1, 2, 4, 12, 30, 100, 400}) {
    Answer answer = right;
    const auto disturbed = [&](double value) {
      return format.round(value * (1 + 2 * draw(-ulps, ulps) * format.unit_roundoff));
    };
    for (Complex& entry : answer.x) entry = {disturbed(entry.real()), disturbed(entry.imag())};
    for (double& norm : answer.cnorm) norm = disturbed(norm);
    RC_ASSERT(filtered(answer).verdicts.describe() == rational(answer).verdicts.describe());
    RC_ASSERT(filtered.decide(answer).describe() == rational(answer).verdicts.describe());
  }
}

TEST(Filter, DefersWhenTheSidesAreClose) {
  EXPECT_EQ(oracle::filter<Wide>({Wide(1), Wide(1)}), std::nullopt);
  EXPECT_EQ(oracle::filter<Wide>({Wide(1 + 0x1p-25), Wide(1)}), std::nullopt);
  EXPECT_EQ(oracle::filter<Wide>({Wide(1.001), Wide(1)}), false);
  EXPECT_EQ(oracle::filter<Wide>({Wide(0), Wide(0)}), true);
}

/// Solves the dense op(A) in rationals, sharing nothing with System.
std::vector<std::pair<Rational, Rational>> rational_solution(const Problem& problem) {
  const std::size_t n = problem.size();
  const auto m = [&](std::size_t i, std::size_t j) {
    const Complex a = i == j && problem.diag == 'U' ? 1
                      : problem.trans == 'N'        ? problem.at(i, j)
                                                    : problem.at(j, i);
    return std::pair{Rational(a.real()), Rational(problem.trans == 'C' ? -a.imag() : a.imag())};
  };
  std::vector<std::pair<Rational, Rational>> x(n);
  // Each sweep fixes at least one more unknown, in whichever order they depend on each other.
  for (std::size_t step = 0; step < n * n; ++step) {
    const std::size_t i = step % n;
    Rational re(problem.b[i].real());
    Rational im(problem.b[i].imag());
    for (std::size_t j = 0; j < n; ++j) {
      if (j == i) continue;
      re -= m(i, j).first * x[j].first - m(i, j).second * x[j].second;
      im -= m(i, j).first * x[j].second + m(i, j).second * x[j].first;
    }
    const auto [p, q] = m(i, i);
    x[i] = {(re * p + im * q) / (p * p + q * q), (im * p - re * q) / (p * p + q * q)};
  }
  return x;
}

RC_GTEST_PROP(Reference, MatchesTheRationalSolution, ()) {
  const Problem problem = draw_problem();
  const oracle::System system(problem);
  RC_PRE(!system.is_singular());
  const auto exact = rational_solution(problem);
  const oracle::WideVector got = oracle::Reference::solve(system, problem.b).value().x();
  Rational norm;
  for (const auto& [re, im] : exact) norm = std::max(norm, abs(re) + abs(im));
  Rational one_norm;
  for (std::size_t i = 0; i < exact.size(); ++i) {
    RC_ASSERT(abs(exactly(got[i].re) - exact[i].first) + abs(exactly(got[i].im) - exact[i].second) <=
              norm * Rational(0x1p-52));
    one_norm += abs(exact[i].first) + abs(exact[i].second);
  }
  RC_ASSERT(one_norm <= exactly(comparison_bound(problem, system)));
}

/// Ones on the diagonal and -1 below it, so that b = e1 gives x(i) = 2^(i-2).
Problem doubling_system(std::size_t n) {
  std::vector<Complex> b(n);
  b[0] = 1;
  return make_problem("clatps", "LNU", std::vector<Complex>(n * (n + 1) / 2, -1), b);
}

TEST(Truth, MatchesAClosedForm) {
  const Problem problem = doubling_system(200);
  const oracle::Truth truth = find_truth(oracle::Judge(problem));
  EXPECT_EQ(log2(truth.reference->x().back().re), 198);
  EXPECT_EQ(truth.best_scale, 126 - 199);
  EXPECT_EQ(truth.path, oracle::Path::guarded);
  // Skeel's number here is 2 + 2 + (n - 2) = n + 2.
  EXPECT_NEAR(std::exp2(truth.condition), 202, 1e-6);
  const Problem small = doubling_system(10);
  EXPECT_EQ(find_truth(oracle::Judge(small)).path, oracle::Path::unprotected);
  EXPECT_EQ(find_truth(oracle::Judge(small)).best_scale, 0);
}

TEST(Truth, ForwardErrorSeesDigitsBeyondADouble) {
  const Problem problem = make_problem("dlatps", "UNN", {3}, {1});
  const oracle::Judge judge(problem);
  Answer answer;
  answer.x = {1.0 / 3};
  // The double nearest to 1/3 is short of it by a relative 2^-54.
  EXPECT_NEAR(forward_error(judge, find_truth(judge), answer), -1, 1e-9);
}

TEST(Reference, RaisesItsPrecisionOrSaysUndecided) {
  // 3 (1/3) - 1 cancels, and the pivot magnifies what rounding leaves by 2^1000.
  const Problem problem = make_problem("dlatps", "LNN", {3, 3, 0x1p-1000}, {1, 1});
  const oracle::System system(problem);
  const auto reference = oracle::Reference::solve(system, problem.b);
  EXPECT_GT(reference.value().bits(), 1070);
  EXPECT_LT(log2(reference->x()[1].re), -70);
  EXPECT_FALSE(oracle::Reference::solve(system, problem.b, 600));
}

TEST(GrowthBound, FollowsTheManualForBothSchemes) {
  // By columns, G = 8 (1 + 6/2) and M = G / (1/2). By rows, M = 8 / (1/2), then G = M (1 + 6).
  Problem problem = make_problem("dlatps", "LNN", {2, 6, 0.5}, {8, 1});
  EXPECT_NEAR(growth_bound(problem, oracle::System(problem)).to_double(), 64, 1e-9);
  problem.trans = 'T';
  EXPECT_NEAR(growth_bound(problem, oracle::System(problem)).to_double(), 112, 1e-9);
}

}  // namespace
}  // namespace trisafe::test
