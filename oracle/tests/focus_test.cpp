#include "oracle/focus.hpp"

#include "oracle/contract.hpp"
#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

/// A matrix of order 1.
Problem columns_over(double pivot, std::vector<std::vector<Complex>> columns) {
  Problem problem;
  problem.routine = oracle::find_routine("dlatrs3").value();
  problem.n = problem.leading_dimension = problem.sides.leading_dimension = 1;
  problem.b.resize(1);
  problem.set(0, 0, pivot);
  oracle::set_columns(problem, std::move(columns));
  return problem;
}

TEST(Columns, EachIsJudgedWhicheverIsInFocus) {
  const Problem problem = columns_over(2, {{2}, {NAN}, {4}, {4}});
  Answer answer;
  answer.x = {1};
  answer.cnorm = {0};
  answer.columns = {{.x = {NAN}}, {.x = {2}}, {.x = {2}}};
  EXPECT_EQ(oracle::Judge(problem).decide(answer).describe(), "");
  answer.columns.back().x = {3};
  for (std::size_t column = 0; column < 4; ++column) {
    const Problem moved = focused(problem, column);
    const oracle::Judge judge(moved);
    EXPECT_EQ(judge.decide(focused(answer, problem, column)).describe(oracle::Contract::documented),
              "residual/wrong-solution");
    EXPECT_EQ(judge.column_showing(focused(answer, problem, column), Symptom::wrong_solution), 3);
  }
}

TEST(Columns, ZerosAreAnAnswerFromJustBelowWhereANormalScaleEnds) {
  const auto accuses = [](double pivot, double b, const char* routine = "dlatrs3") {
    Problem problem = columns_over(pivot, {{b}});
    problem.routine = oracle::find_routine(routine).value();
    Answer zeros;
    zeros.scale = 0;
    zeros.x = {0};
    zeros.cnorm = {0};
    return oracle::Judge(problem).decide(zeros).of(oracle::Contract::documented) == oracle::Verdict::fail;
  };
  EXPECT_TRUE(accuses(0x1p-1000, 0x1p990));
  EXPECT_FALSE(accuses(0x1p-1000, 0x1p991));
  EXPECT_TRUE(accuses(0x1p-1000, 0x1p991, "dlatrs"));
  EXPECT_TRUE(accuses(0, 0x1p1000));
}

}  // namespace
}  // namespace trisafe::test
