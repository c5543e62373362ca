#include "suites/campaign/verify.hpp"

#include "results/tests/support.hpp"

namespace trisafe::test {
namespace {

using results::Agreement;

suites::Plan plan_of(const Campaign& campaign) {
  return {.campaign = campaign, .subjects = std::vector<subjects::Subject>(campaign.subjects.size())};
}

/// For a run whose second subject is our solver. Both answers must be allowed.
Agreement agreement_of(const Problem& problem, const Answer& theirs, const Answer& ours) {
  Campaign campaign = small_gate();
  campaign.subjects.emplace_back().promise = oracle::Contract::strict;
  const Record record = suites::verify(plan_of(campaign), 0, problem, std::array{&theirs, &ours});
  EXPECT_FALSE(record.results[0].is_breach() || record.results[1].is_breach());
  return record.results[0].agreement;
}

TEST(Verify, AnotherScaleIsNotAnotherSolution) {
  const Problem problem = make_problem("dlatps", "UNN", {2}, {1});
  const Answer ours{.scale = 1, .x = {0.5}, .cnorm = {0}};
  EXPECT_EQ(agreement_of(problem, ours, ours), Agreement::same);
  EXPECT_EQ(agreement_of(problem, {.scale = 0.5, .x = {0.25}, .cnorm = {0}}, ours), Agreement::scale_differs);
}

TEST(Verify, ZerosAreNotTheSameAnswerAsANullVector) {
  Problem problem;
  problem.routine = oracle::find_routine("slatrs3").value();
  problem.diag = 'U';
  problem.n = problem.leading_dimension = problem.sides.leading_dimension = 3;
  problem.entries = {{0, 1, 0x1p120}, {1, 2, 0x1p120}};
  problem.b = {0, 0, 0x1p120};
  const Answer zeros{.scale = 0, .x = {0, 0, 0}, .cnorm = {0, 0x1p120, 0x1p120}};
  Answer ours = zeros;
  ours.x = {0x1p120, -1, 0x1p-120};
  EXPECT_EQ(agreement_of(problem, zeros, ours), Agreement::solution_differs);
}

TEST(Verify, OutsideTheSampleOnlyAFailureIsMeasured) {
  Campaign campaign = small_gate();
  campaign.sample_every = 101;
  const auto is_measured = [&](std::uint64_t number, double x) {
    const Answer answer{.scale = 1, .x = {x}, .cnorm = {0}};
    const Record record = suites::verify(plan_of(campaign), number, make_problem("dlatps", "UNN", {2}, {1}),
                                         std::array{&answer});
    EXPECT_EQ(record.results[0].is_breach(), x != 0.5);
    return !std::isnan(record.results[0].normwise);
  };
  EXPECT_TRUE(is_measured(0, 0.5));
  EXPECT_FALSE(is_measured(5, 0.5));
  EXPECT_TRUE(is_measured(5, 0.75));
}

}  // namespace
}  // namespace trisafe::test
