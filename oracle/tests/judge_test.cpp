// Each clause with an answer just inside and just outside it.
#include "oracle/column_norms.hpp"
#include "oracle/contract.hpp"
#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

constexpr double kEta = 0x1p-149;
constexpr double kMax = oracle::kSingle.largest;
constexpr const char* kBothErrors = "componentwise/row-error, forward/entry-error";

Answer answer_of(double scale, std::vector<Complex> x, std::vector<double> norms = {}) {
  Answer answer;
  answer.scale = scale;
  answer.x = std::move(x);
  answer.cnorm = std::move(norms);
  answer.cnorm.resize(answer.x.size());
  return answer;
}

/// Also requires that both filters and the rationals agree.
oracle::Verdicts verdicts_on(const Problem& problem, const Answer& answer) {
  const oracle::Verdicts filtered = oracle::Judge(problem)(answer).verdicts;
  EXPECT_EQ(filtered.describe(),
            oracle::Judge(problem, oracle::kLatestRevision, oracle::Arithmetic::rational_only)(answer)
                .verdicts.describe());
  EXPECT_EQ(filtered.describe(), oracle::Judge(problem).decide(answer).describe());
  return filtered;
}

std::string symptoms_of(const Problem& problem, const Answer& answer) {
  return verdicts_on(problem, answer).describe();
}

TEST(Judge, ResidualLimitIsThirtyUnitsOfBothSides) {
  // With A = b = 1 and x = 1 + 2ku, the residual is 2ku and the limit a little over 60u.
  for (const char* routine : {"clatps", "dlatps"}) {
    const Problem problem = make_problem(routine, "UNN", {1}, {1});
    const double ulp = 2 * problem.routine.format().unit_roundoff;
    EXPECT_EQ(verdicts_on(problem, answer_of(1, {1 + 30 * ulp})).of(Clause::residual), Verdict::pass);
    EXPECT_TRUE(verdicts_on(problem, answer_of(1, {1 + 31 * ulp})).shows(Symptom::wrong_solution));
  }
}

TEST(Judge, ResidualAllowsUnderflowAndNoMore) {
  // With x = 0 the residual is b, and the limit a little over 30 eta (1 + 1).
  EXPECT_EQ(
      verdicts_on(make_problem("clatps", "UNN", {1}, {60 * kEta}), answer_of(1, {0})).of(Clause::residual),
      Verdict::pass);
  EXPECT_TRUE(verdicts_on(make_problem("clatps", "UNN", {1}, {61 * kEta}), answer_of(1, {0}))
                  .shows(Symptom::zero_solution));
}

TEST(Judge, ResidualIsExactWhereDoublesWouldCancelOrOverflow) {
  const double huge = oracle::kDouble.largest;
  const Problem problem = make_problem("dlatps", "UNN", {huge, huge, 1}, {0, 0x1p1000});
  EXPECT_EQ(symptoms_of(problem, answer_of(1, {-0x1p1000, 0x1p1000}, {0, huge})), "");
}

TEST(Judge, TransposeAndConjugateAreApplied) {
  const std::vector<Complex> entries{{0, 1}, {2, 1}, 1};
  const auto holds = [&](const char* options, std::vector<Complex> b) {
    return verdicts_on(make_problem("clatps", options, entries, std::move(b)), answer_of(1, {1, 1}))
               .of(Clause::residual) == Verdict::pass;
  };
  EXPECT_TRUE(holds("UNN", {{2, 2}, 1}));
  EXPECT_TRUE(holds("UTN", {{0, 1}, {3, 1}}));
  EXPECT_TRUE(holds("UCN", {{0, -1}, {3, -1}}));
  EXPECT_TRUE(holds("LNU", {1, {3, 1}}));
  EXPECT_FALSE(holds("UCN", {{0, 1}, {3, 1}}));
}

TEST(Judge, ComponentwiseLimitDependsOnThePrecision) {
  const Problem single = make_problem("clatps", "UNN", {1}, {1});
  EXPECT_EQ(symptoms_of(single, answer_of(1, {1 + 2 * 0x1p-23})), "forward/entry-error");
  EXPECT_EQ(symptoms_of(single, answer_of(1, {1 + 3 * 0x1p-23})), kBothErrors);
  const Problem twice = make_problem("zlatps", "UNN", {1}, {1});
  EXPECT_EQ(symptoms_of(twice, answer_of(1, {1 + 18 * 0x1p-52})), "");
  EXPECT_EQ(symptoms_of(twice, answer_of(1, {1 + 19 * 0x1p-52})), "componentwise/row-error");
}

TEST(Judge, ComponentwiseSeesASmallRowThatTheNormHides) {
  const Problem problem = make_problem("clatps", "UNN", {1, 0, 1}, {1, 0x1p-40});
  EXPECT_EQ(symptoms_of(problem, answer_of(1, {1, 0})), kBothErrors);
  EXPECT_EQ(symptoms_of(make_problem("clatps", "UNN", {1}, {2 * kEta}), answer_of(1, {0})), "");
  EXPECT_EQ(symptoms_of(make_problem("clatps", "UNN", {1}, {3 * kEta}), answer_of(1, {0})), kBothErrors);
}

TEST(Judge, CeilingIsExactAtOmega) {
  const auto with_second = [](double second) {
    return symptoms_of(make_problem("clatps", "UNU", {0, 0, 0}, {0x1p126, second}),
                       answer_of(1, {0x1p126, second}));
  };
  EXPECT_EQ(with_second(0), "");
  EXPECT_EQ(with_second(kEta), "ceiling/norm-too-large");
}

TEST(Judge, AScaleAboveOneIsNoDocumentedBreach) {
  const oracle::Verdicts verdicts = verdicts_on(make_problem("clatps", "UNN", {1}, {1}), answer_of(4, {4}));
  EXPECT_EQ(verdicts.describe(), "ceiling/scale-above-one");
  EXPECT_EQ(verdicts.of(oracle::Contract::documented), Verdict::pass);
}

TEST(Judge, TightIsExactAtAQuarterOfOmega) {
  const auto scaled = [](double b, double s) {
    return symptoms_of(make_problem("clatps", "UNN", {1}, {b}), answer_of(s, {s * b}));
  };
  EXPECT_EQ(scaled(0x1p125, 0.5), "");
  EXPECT_EQ(scaled(0x1.fffffep124, 0.5), "tight/needless-scaling");
  EXPECT_EQ(scaled(0x1p127, 0.0625), "tight/excess-scaling");
  EXPECT_EQ(scaled(0x1p125, 0.75), "ceiling/scale-not-power");
}

TEST(Judge, ZeroScaleIsExcusedOnlyBeyondTheNormalRange) {
  const auto lost = [](double b) {
    return verdicts_on(make_problem("clatps", "LNU", {0, 0x1p127, 0}, {b, 0}),
                       answer_of(0, {0x1p-2, -0x1p125}))
        .shows(Symptom::scale_lost);
  };
  EXPECT_TRUE(lost(0x1p122));
  EXPECT_FALSE(lost(0x1p123));
}

TEST(Judge, LuckyCancellationAccusesNobody) {
  // x(2) is exactly 0, but any rounding in its sum would be magnified to 2^376.
  const Problem problem = make_problem("clatps", "LNN", {1, 0x1p127, 0x1p-149}, {1, 0x1p127});
  EXPECT_FALSE(verdicts_on(problem, answer_of(0, {0, 1})).shows(Symptom::scale_lost));
}

TEST(Judge, SingularNeedsZeroScaleAndANullVector) {
  const Problem problem = make_problem("clatps", "UNN", {1, 1, 0}, {0, 0});
  EXPECT_EQ(symptoms_of(problem, answer_of(0, {1, -1}, {0, 1})), "");
  EXPECT_EQ(symptoms_of(problem, answer_of(1, {0, 0}, {0, 1})), "singular/singular-missed");
  EXPECT_EQ(symptoms_of(problem, answer_of(0, {0, 0}, {0, 1})), "nontrivial/zero-vector");
  EXPECT_TRUE(verdicts_on(problem, answer_of(0, {1, 1}, {0, 1})).shows(Symptom::wrong_null_vector));
}

TEST(Judge, FiniteCoversXAndScale) {
  const Problem problem = make_problem("clatps", "UNN", {1}, {1});
  EXPECT_EQ(symptoms_of(problem, answer_of(NAN, {1})), "finite/scale-not-finite");
  EXPECT_EQ(symptoms_of(problem, answer_of(-1, {-1})), "finite/scale-negative");
  EXPECT_EQ(symptoms_of(problem, answer_of(1, {{1, HUGE_VAL}})), "finite/x-not-finite");
  Answer unwritten = answer_of(1, {});
  EXPECT_EQ(symptoms_of(make_problem("clatps", "UNN", {}, {}), unwritten), "");
  unwritten.scale_written = false;
  EXPECT_EQ(symptoms_of(make_problem("clatps", "UNN", {}, {}), unwritten), "finite/scale-unwritten");
}

TEST(Judge, ColumnNormMayBeByEitherMeasureToItsTolerance) {
  // For n = 2 the tolerance is 8u: 7 ulps of 7, and 5 ulps of 5.
  const Problem problem = make_problem("clatps", "UNU", {0, {3, 4}, 0}, {0, 0});
  const auto with_norm = [&](double norm) { return symptoms_of(problem, answer_of(1, {0, 0}, {0, norm})); };
  for (const double norm : {7.0, 5.0}) {
    for (const double side : {-0x1p-21, 0x1p-21}) {
      EXPECT_EQ(with_norm(norm + side * norm), "");
      EXPECT_EQ(with_norm(norm + side * (norm + 1)), "cnorm-digits/norm-inexact");
      EXPECT_EQ(with_norm(norm + side * 0x1p13 * norm), "cnorm-digits/norm-inexact");
      EXPECT_EQ(with_norm(norm + side * 0x1.01p13 * norm), "cnorm/wrong-norm");
    }
  }
  EXPECT_EQ(with_norm(HUGE_VAL), "cnorm/norm-not-finite");
  EXPECT_EQ(symptoms_of(problem, answer_of(1, {0, 0}, {kEta, 7})), "");
  EXPECT_EQ(symptoms_of(problem, answer_of(1, {0, 0}, {2 * kEta, 7})), "cnorm-digits/norm-inexact");
  EXPECT_EQ(symptoms_of(problem, answer_of(1, {0, 0}, {0x1p-121, 7})), "cnorm-digits/norm-inexact");
  EXPECT_EQ(symptoms_of(problem, answer_of(1, {0, 0}, {0x1.000002p-121, 7})), "cnorm/wrong-norm");
}

TEST(Judge, InfiniteNormIsRightOnlyWhereItOverflows) {
  const auto infinite_for = [](Complex entry) {
    return symptoms_of(make_problem("clatps", "UNU", {0, entry, 0}, {0, 0}),
                       answer_of(1, {0, 0}, {0, HUGE_VAL}));
  };
  EXPECT_EQ(infinite_for({kMax, kMax}), "");
  EXPECT_EQ(infinite_for(0x1.fffff0p127), "");
  EXPECT_EQ(infinite_for(0x1.ffffecp127), "cnorm-digits/norm-inexact");
  EXPECT_EQ(infinite_for(0x1.fcp127), "cnorm/norm-not-finite");
}

TEST(Judge, TheLeastNormIsRoundedUpHoweverLittleIsLeftOver) {
  const auto least = [](const char* routine, const char* options, Complex first, Complex second) {
    return oracle::least_norms(make_problem(routine, options, {0, 0, 0, first, second, 0}, {0, 0, 0}))[2];
  };
  for (const auto& [routine, last_place] : {std::pair("clatps", 0x1p-23), std::pair("zlatps", 0x1p-52)}) {
    for (int below = 0; below < 100; ++below) {
      const double little = std::ldexp(last_place, -below);
      SCOPED_TRACE(little);
      EXPECT_EQ(least(routine, "UTU", 1, little), 1 + last_place);
      EXPECT_EQ(least(routine, "UNU", 1, little), 1);
      EXPECT_EQ(least(routine, "UNU", {1, little}, 0.5), 1 + last_place);
      EXPECT_EQ(least(routine, "UTU", {0, 1 - last_place}, little / 4), 1 - last_place / 2);
    }
  }
  EXPECT_EQ(least("clatps", "UNU", {kEta, kEta}, 0), 2 * kEta);
  EXPECT_EQ(least("clatps", "UNU", kMax, 1), kMax);
  EXPECT_EQ(least("clatps", "UTU", kMax, 1), HUGE_VAL);
}

TEST(Judge, GivenNormsMustBeLegalAndComeBack) {
  Problem problem = make_problem("clatps", "UNU", {0, 0, 0, {3, 4}, 2, 0}, {0, 0, 0});
  EXPECT_EQ(oracle::least_norms(problem), (std::vector<double>{0, 0, 5}));
  problem.trans = 'T';
  EXPECT_EQ(oracle::least_norms(problem), (std::vector<double>{0, 0, 7}));
  problem.normin = 'Y';
  problem.cnorm = {0, 0, 7};
  EXPECT_EQ(symptoms_of(problem, answer_of(1, {0, 0, 0}, {0, 0, 7})), "");
  EXPECT_EQ(symptoms_of(problem, answer_of(1, {0, 0, 0}, {0, 0, 9})), "cnorm/given-norm-changed");
  problem.cnorm[2] = 7 - 0x1p-21;
  EXPECT_EQ(verdicts_on(problem, answer_of(NAN, {0, 0, 0})).of(oracle::Contract::documented),
            Verdict::undecided);
}

TEST(Judge, NonFiniteInputIsJudgedOnPropagationAlone) {
  const Problem problem = make_problem("clatps", "UNN", {HUGE_VAL}, {1});
  EXPECT_EQ(symptoms_of(problem, answer_of(NAN, {NAN})), "");
  EXPECT_EQ(symptoms_of(problem, answer_of(1, {kEta})), "propagation/non-finite-hidden");
  EXPECT_EQ(symptoms_of(make_problem("clatps", "UNU", {NAN}, {1}), answer_of(1, {1})), "");
}

TEST(Judge, AZeroScaleShowsInputThatIsNotFinite) {
  const Problem problem = make_problem("clatps", "UNN", {1}, {NAN});
  Answer answer = answer_of(0, {1});
  EXPECT_EQ(symptoms_of(problem, answer), "");
  EXPECT_EQ(symptoms_of(problem, answer_of(kEta, {1})), "propagation/non-finite-hidden");
  answer.scale_written = false;
  EXPECT_EQ(symptoms_of(problem, answer), "propagation/non-finite-hidden");
}

TEST(Judge, ZeroQuotientsShowInfinitePivotsAndNothingElse) {
  const auto shows = [](const std::vector<Complex>& packed, Complex b, std::vector<Complex> x) {
    return symptoms_of(make_problem("clatps", "UNN", packed, {1, b}), answer_of(1, std::move(x))).empty();
  };
  EXPECT_TRUE(shows({HUGE_VAL, 1, 1}, 1, {0, 1}));
  EXPECT_TRUE(shows({{1, -HUGE_VAL}, 1, {HUGE_VAL, HUGE_VAL}}, 1, {-0.0, 0}));
  EXPECT_FALSE(shows({HUGE_VAL, 1, HUGE_VAL}, 1, {0, 1}));
  EXPECT_FALSE(shows({HUGE_VAL, 1, 1}, 1, {{0, kEta}, 1}));
  EXPECT_FALSE(shows({{HUGE_VAL, NAN}, 1, 1}, 1, {0, 1}));
  EXPECT_FALSE(shows({HUGE_VAL, 1, NAN}, 1, {0, 0}));
  EXPECT_FALSE(shows({HUGE_VAL, HUGE_VAL, 1}, 1, {0, 0}));
  EXPECT_FALSE(shows({1, 1, HUGE_VAL}, HUGE_VAL, {0, 0}));
}

TEST(Judge, EarlierRevisionsWithdrawWhatPropagationNowAllows) {
  const Problem problem = make_problem("clatps", "UNN", {HUGE_VAL}, {1});
  for (const int number : {1, 2}) {
    const oracle::Judge judge(problem, revision(number));
    for (const Answer& allowed : {answer_of(1, {0}), answer_of(0, {1})}) {
      EXPECT_TRUE(judge.decide(allowed).all_pass());
      EXPECT_TRUE(judge.decide(allowed).withdrawn().has(Symptom::non_finite_hidden));
    }
    EXPECT_TRUE(judge.decide(answer_of(0, {NAN})).withdrawn().empty());
    EXPECT_TRUE(judge.decide(answer_of(1, {1})).shows(Symptom::non_finite_hidden));
  }
}

TEST(Judge, EachRoutineHasItsOwnArgumentNumbers) {
  Problem band = make_problem("dlatbs", "UNN", {1}, {1});
  band.leading_dimension = band.bandwidth;
  EXPECT_EQ(illegal_arguments(band), std::vector{8});
  band.bandwidth = -1;
  EXPECT_EQ(illegal_arguments(band), std::vector{6});
  Problem full = make_problem("dlatrs", "lcu", {1}, {1});
  Answer refused = answer_of(1, {1});
  refused.info = -7;
  EXPECT_EQ(symptoms_of(full, refused), "arguments/legal-refused");
  full.leading_dimension = 0;
  EXPECT_EQ(symptoms_of(full, refused), "");
  full.leading_dimension = 1;
  full.trans = 'X';
  EXPECT_EQ(symptoms_of(full, refused), "arguments/illegal-accepted");
}

std::string breaches_of(const Problem& problem, const Answer& answer) {
  return verdicts_on(problem, answer).describe(oracle::Contract::documented);
}

TEST(Judge, AnAnswerMustSaySomething) {
  const Problem problem = make_problem("clatps", "UNN", {1}, {1});
  for (const Answer& empty :
       {answer_of(0, {5 * kEta}), answer_of(0, {-kEta}), answer_of(kEta, {0}), answer_of(30 * kEta, {0})}) {
    EXPECT_EQ(breaches_of(problem, empty), "nontrivial/empty-answer");
    EXPECT_EQ(oracle::Judge(problem, revision(1)).decide(empty).of(oracle::Contract::documented),
              Verdict::pass);
  }
  // x is right to 8 bits of both sides for some sigma within 4 eta of s, or just not.
  EXPECT_EQ(breaches_of(problem, answer_of(1000 * kEta, {1011 * kEta})), "");
  EXPECT_EQ(breaches_of(problem, answer_of(1000 * kEta, {1012 * kEta})), "nontrivial/empty-answer");
  // Nothing was lost by scaling, since x vanishes with s = 1 too.
  EXPECT_EQ(breaches_of(make_problem("clatps", "UNN", {0x1p100}, {0x1p-100}), answer_of(0.5, {0})), "");
}

TEST(Judge, AScaleThatUnderflowedIsFoundBetweenTheEnds) {
  // sigma = eta / 8 solves both rows, and neither 0 nor 4 eta comes near.
  const Problem problem = make_problem("clatps", "UNN", {0x1p-120, 0, 0x1p-120}, {0x1p127, {0, -0x1p126}});
  EXPECT_EQ(breaches_of(problem, answer_of(0, {0x1p95, {0, -0x1p94}})), "");
  EXPECT_EQ(breaches_of(problem, answer_of(0, {0x1p95, {0, -0x1.2p94}})), "nontrivial/empty-answer");
}

TEST(Judge, ANullVectorMustBeOneEvenIfItIsTinyButProductsMayUnderflow) {
  EXPECT_EQ(breaches_of(make_problem("clatps", "UNN", {1, 1, 0}, {0, 0}), answer_of(0, {kEta, 0}, {0, 1})),
            "nontrivial/empty-answer");
  const Problem subnormal = make_problem("clatps", "UNN", {3 * kEta, 2 * kEta, 0}, {0, 0});
  EXPECT_EQ(breaches_of(subnormal, answer_of(0, {-0.5, 1}, {0, 2 * kEta})), "");
}

TEST(Judge, EqualAnswersGetEqualVerdicts) {
  // The solution is 2^-200, and x = 0 is as near as s = 1 can come.
  const Problem problem = make_problem("clatps", "UNN", {0x1p100}, {0x1p-100});
  EXPECT_EQ(breaches_of(problem, answer_of(1, {0})), "");
  EXPECT_EQ(breaches_of(problem, answer_of(0x1p60, {0})), "");
  const oracle::Verdicts pinned = oracle::Judge(problem, revision(1)).decide(answer_of(0x1p60, {0}));
  EXPECT_EQ(pinned.of(oracle::Contract::documented), Verdict::pass);
  EXPECT_TRUE(pinned.withdrawn().has(Symptom::zero_solution));
  EXPECT_EQ(breaches_of(make_problem("clatps", "UNN", {1}, {1}), answer_of(0x1p60, {0})),
            "residual/zero-solution");
}

TEST(Judge, XerblaMustBeToldTheRoutineAndAnIllegalArgument) {
  Problem problem = make_problem("clatps", "UXN", {1}, {1});
  const auto told = [&](const char* name, int position) {
    Answer answer = answer_of(1, {1});
    answer.info = problem.trans == 'X' ? -2 : 0;
    answer.observed.note_xerbla(name, position);
    return symptoms_of(problem, answer);
  };
  for (const char* name : {"CLATPS", "clatps", "CLATPS_64"}) EXPECT_EQ(told(name, 2), "");
  for (const char* name : {"CLATRS", "CLATP", "CLATPSX", ""})
    EXPECT_EQ(told(name, 2), "arguments/xerbla-wrong");
  EXPECT_EQ(told("CLATPS", -2), "arguments/xerbla-wrong");
  problem.trans = 'N';
  EXPECT_EQ(told("CLATPS", 2), "arguments/xerbla-wrong");
}

TEST(Judge, AnOverflowMayBeRaisedWhereItShows) {
  Answer answer = answer_of(1, {0, 0}, {0, HUGE_VAL});
  answer.observed.events.add(oracle::Event::raised_overflow);
  EXPECT_EQ(symptoms_of(make_problem("clatps", "UNU", {0, {kMax, kMax}, 0}, {0, 0}), answer), "");
  answer.cnorm[1] = 1;
  EXPECT_EQ(symptoms_of(make_problem("clatps", "UNU", {0, 1, 0}, {0, 0}), answer),
            "exceptions/overflow-raised");
}

TEST(Judge, EveryAnswerThatDiffersIsJudgedAndAConcurrentOneStrictly) {
  const Problem problem = make_problem("clatps", "UNN", {1}, {1});
  Answer answer = answer_of(1, {1});
  answer.others = {answer_of(1, {2})};
  EXPECT_EQ(breaches_of(problem, answer), "residual/wrong-solution");
  EXPECT_EQ(oracle::Judge(problem).culprit(answer, Symptom::wrong_solution), &answer.others[0]);
  answer.others[0].calling.concurrent = true;
  EXPECT_EQ(symptoms_of(problem, answer), "threads/concurrent-wrong");
}

TEST(Judge, HasAMarginForExactlyTheClausesThatTheHuntClimbs) {
  const Problem problem = make_problem("clatps", "UNN", {3, 1, 1}, {0x1p127, 1});
  const oracle::Judgement judgement =
      oracle::Judge(problem)(answer_of(0.5, {0x1.555556p124, 0.5}, {0, 1 + 0x1p-23}));
  for (const oracle::ClauseInfo& entry : oracle::all_clauses())
    EXPECT_EQ(judgement.margins[static_cast<std::size_t>(entry.clause)] > -HUGE_VAL,
              entry.gauge == oracle::Gauge::margin)
        << entry.name;
}

TEST(Judge, ALostCallIsUndecidedAndACrashFails) {
  const Problem problem = make_problem("clatps", "UNN", {1}, {1});
  Answer answer;
  answer.ending = oracle::Ending::lost;
  EXPECT_EQ(verdicts_on(problem, answer).of(oracle::Contract::documented), Verdict::undecided);
  answer.ending = oracle::Ending::crashed;
  EXPECT_EQ(symptoms_of(problem, answer), "returns/crash");
}

}  // namespace
}  // namespace trisafe::test
