#include "reports/describe.hpp"

#include "oracle/contract.hpp"
#include "results/tests/support.hpp"

namespace trisafe::test {
namespace {

using reports::describe_values;

TEST(Describe, ACallHasTheSizesThatItsRoutineTakes) {
  const auto call = [](const char* routine) {
    return reports::describe_call(make_problem(routine, "LTU", {1}, {1}));
  };
  EXPECT_EQ(call("clatps"), "clatps UPLO=L TRANS=T DIAG=U NORMIN=N n=1");
  EXPECT_THAT(call("slatrs"), testing::EndsWith("n=1 LDA=1"));
  EXPECT_THAT(call("dlatbs"), testing::EndsWith("n=1 KD=1 LDAB=2"));
}

TEST(Describe, AUnitDiagonalIsShownAsOne) {
  EXPECT_THAT(describe_values(make_problem("clatps", "UNU", {0, 0, 0}, {1, 1})),
              testing::StartsWith("A = I; b ="));
  EXPECT_THAT(
      describe_values(make_problem("clatps", "UNU", {4, 2, 0}, {1, 1})),
      testing::StartsWith("A = I but for A(1,2) = 0x1p+1; stored but unreferenced, A(1,1) = 0x1p+2;"));
}

TEST(Describe, ALongVectorShowsItsFewEntriesOrItsFirstOnes) {
  Problem problem = make_problem("dlatps", "UNN", std::vector<Complex>(15), {0, 0, 0, 0, 2});
  EXPECT_EQ(describe_values(problem, 2), "A = 0; b = 0 but for (5) = 0x1p+1");
  problem.b.assign(5, 1);
  EXPECT_EQ(describe_values(problem, 2), "A = 0; b = (0x1p+0, 0x1p+0, ... 3 more)");
}

TEST(Describe, AnIllegalArgumentIsNamed) {
  Problem problem = make_problem("dlatps", "UNN", {}, {});
  problem.trans = '?';
  EXPECT_EQ(describe_values(problem), "TRANS is an illegal argument; no entries");
}

TEST(Describe, APassMentionsTheShortfallThatItsContractLeavesOut) {
  oracle::Verdicts verdicts;
  EXPECT_EQ(reports::describe_verdict(verdicts, oracle::Contract::strict), "pass");
  verdicts.add(Symptom::needless_scaling);
  EXPECT_EQ(reports::describe_verdict(verdicts, oracle::Contract::documented),
            "pass (strict: tight/needless-scaling)");
  EXPECT_EQ(reports::describe_verdict(verdicts, oracle::Contract::strict), "FAIL tight/needless-scaling");
}

TEST(Describe, ARunSaysWhatNarrowedIt) {
  Campaign campaign = small_gate();
  EXPECT_EQ(reports::describe_cases(campaign, {}, 1200), "1,200 cases of clatps, seed 1");
  campaign.all_families = false;
  campaign.selection.sizes = {2, 9};
  EXPECT_EQ(reports::describe_cases(campaign, {2, 3}, 20),
            "20 cases of clatps, seed 1, from first, second, n from 2 to 9, shard 2/3");
}

TEST(Describe, AMeasureIsANumberOrAPowerOfTwo) {
  for (const auto& [log2, text] : {std::pair{-2.0, "0.25"},
                                   {10, "1024"},
                                   {24, "2^24"},
                                   {-HUGE_VAL, "0"},
                                   {HUGE_VAL, "not finite"},
                                   {NAN, "-"}})
    EXPECT_EQ(reports::from_log2(log2), text);
}

}  // namespace
}  // namespace trisafe::test
