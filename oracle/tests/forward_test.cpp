// The clause `forward`, just inside and just outside each of its limits.
#include "oracle/contract.hpp"
#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

/// Also requires that the filters agree with multiprecision.
bool is_near_exact(const Problem& problem, double scale, std::vector<Complex> x) {
  Answer answer;
  answer.scale = scale;
  answer.x = std::move(x);
  answer.cnorm.resize(answer.x.size());
  const oracle::Judge unfiltered(problem, oracle::kLatestRevision, oracle::Arithmetic::rational_only);
  const Verdict verdict = unfiltered(answer).verdicts.of(Clause::forward);
  EXPECT_EQ(oracle::Judge(problem)(answer).verdicts.of(Clause::forward), verdict);
  EXPECT_EQ(oracle::Judge(problem).decide(answer).of(Clause::forward), verdict);
  EXPECT_NE(verdict, Verdict::undecided);
  EXPECT_FALSE(oracle::Judge(problem, revision(2)).decide(answer).shows(Symptom::entry_error));
  return verdict == Verdict::pass;
}

TEST(Forward, SinglePrecisionIsRoundedOnce) {
  // 1/3 lies a third of an ulp from the float above it, and u |x| is two thirds of an ulp.
  const Problem third = make_problem("slatps", "UNN", {3}, {1});
  EXPECT_TRUE(is_near_exact(third, 1, {0x1.555556p-2}));
  EXPECT_FALSE(is_near_exact(third, 1, {0x1.555558p-2}));
  EXPECT_TRUE(is_near_exact(third, 0.25, {0x1.555556p-4}));
  EXPECT_FALSE(is_near_exact(third, 0.25, {0x1.555556p-2}));
  const Problem one = make_problem("clatps", "UNN", {1}, {1});
  EXPECT_TRUE(is_near_exact(one, 1, {{1, 0x1p-24}}));
  EXPECT_FALSE(is_near_exact(one, 1, {{1, 0x1.00001p-24}}));
}

TEST(Forward, DoublePrecisionGetsTheBackwardErrorOfARow) {
  // D = 1.5 * 18 * 2 = 54 units, the rounding is 1, and the oracle's own is 2.
  const Problem problem = make_problem("dlatps", "UNN", {1}, {1});
  for (const int units : {1, 20, 30, 55})
    EXPECT_TRUE(is_near_exact(problem, 1, {1 - units * 0x1p-53})) << units;
  for (const int units : {58, 80, 90})
    EXPECT_FALSE(is_near_exact(problem, 1, {1 - units * 0x1p-53})) << units;
}

TEST(Forward, AnErrorIsPassedOnThroughTheComparisonMatrix) {
  // x = (1, 0), and D(2) = 2^40 D(1) + 30 * 2^41 * 2^-53 = 120 * 2^-13.
  for (const char* routine : {"slatps", "zlatps"}) {
    const Problem problem = make_problem(routine, "LNU", {1, 0x1p40, 1}, {1, 0x1p40});
    EXPECT_TRUE(is_near_exact(problem, 1, {1, 119 * 0x1p-13}));
    EXPECT_FALSE(is_near_exact(problem, 1, {1, 121 * 0x1p-13}));
  }
}

TEST(Forward, UnderflowIsForgivenOnlyAtTheEnd) {
  EXPECT_TRUE(is_near_exact(make_problem("slatps", "UNN", {1}, {0x2p-149}), 1, {0}));
  EXPECT_FALSE(is_near_exact(make_problem("slatps", "UNN", {1}, {0x3p-149}), 1, {0}));
  // x(1) = 2^-1100 vanishes, but its product is x(2). The residual cannot tell.
  const Problem problem = make_problem("dlatps", "LNN", {0x1p1000, -0x1p1000, 1}, {0x1p-100, 0});
  EXPECT_TRUE(is_near_exact(problem, 1, {0, 0x1p-100}));
  Answer lost;
  lost.x = {0, 0};
  lost.cnorm = {0x1p1000, 0};
  EXPECT_EQ(oracle::Judge(problem).decide(lost).describe(), "forward/entry-error");
}

TEST(Forward, AScaleThatUnderflowedIsSomePowerOfTwo) {
  // x = (2^276, 3 * 2^275, 2^149).
  const Problem problem =
      make_problem("slatps", "UNN", {0x1p-149, 0, 0x1p-149, 0, 0, 0x1p-149}, {0x1p127, 0x3p126, 1});
  EXPECT_TRUE(is_near_exact(problem, 0, {0x1p100, 0x3p99, 0x1p-27}));
  EXPECT_TRUE(is_near_exact(problem, 0, {0x1p-30, 0x3p-31, 0}));
  EXPECT_FALSE(is_near_exact(problem, 0, {0x1p100, 0x3p99, 0}));
  EXPECT_FALSE(is_near_exact(problem, 0, {0x1p100, 0x1.800002p100, 0x1p-27}));
  EXPECT_FALSE(is_near_exact(problem, 0, {0x3p100, 0x9p99, 0x3p-27}));
  EXPECT_FALSE(is_near_exact(problem, 0, {-0x1p100, -0x3p99, -0x1p-27}));
}

TEST(Forward, AnEntryThatRoundingMaySwampFixesNoScale) {
  // x = (1, 0), but rounding may make x(2) as large as 120 * 2^223.
  const Problem problem = make_problem("slatps", "LNN", {1, 0x1p127, 0x1p-149}, {1, 0x1p127});
  EXPECT_TRUE(is_near_exact(problem, 0, {0, -0x1p80}));
  EXPECT_TRUE(is_near_exact(problem, 0, {0x1p-110, 0x1p119}));
  EXPECT_FALSE(is_near_exact(problem, 0, {0x1p-110, 0x1p120}));
  EXPECT_FALSE(is_near_exact(problem, 0, {0, 0x1p90}));
}

TEST(Forward, ANullVectorMayBeAnyMultiple) {
  // The null vector is (1, -2^-100, 1), and its entries get 4 (u + u).
  const Problem problem = make_problem("clatps", "LNN", {0, 0x1p-100, 0, 1, 0x1p100, 1}, {1, 1, 1});
  for (const Complex c : {Complex(1), Complex(-3), Complex(5, 7), Complex(0x1p-60)})
    EXPECT_TRUE(is_near_exact(problem, 0, {c, c * (std::abs(c) < 1 ? 0 : -0x1p-100), c})) << c;
  EXPECT_TRUE(is_near_exact(problem, 0, {1, -0x1p-100, 1 + 0x4p-23}));
  EXPECT_FALSE(is_near_exact(problem, 0, {1, -0x1p-100, 1 + 0x5p-23}));
  EXPECT_FALSE(is_near_exact(problem, 0, {0x1p-60, 0, 0}));
}

TEST(Forward, SaysNothingOfANullSpaceThatMayBeWider) {
  const Problem problem = make_problem("clatps", "LNN", {0, 0, 0}, {1, 1});
  EXPECT_TRUE(is_near_exact(problem, 0, {1, 0}));
  EXPECT_TRUE(is_near_exact(problem, 0, {3, 5}));
}

}  // namespace
}  // namespace trisafe::test
