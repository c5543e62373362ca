#include "reports/describe.hpp"

#include "oracle/contract.hpp"
#include "results/tests/support.hpp"

namespace trisafe::test {
namespace {

TEST(Describe, ACallHasTheSizesThatItsRoutineTakes) {
  const auto call = [](const char* routine) {
    return reports::describe_call(make_problem(routine, "LTU", {1}, {1}));
  };
  EXPECT_EQ(call("clatps"), "clatps UPLO=L TRANS=T DIAG=U NORMIN=N n=1");
  EXPECT_THAT(call("slatrs"), testing::EndsWith("n=1 LDA=1"));
  EXPECT_THAT(call("dlatbs"), testing::EndsWith("n=1 KD=1 LDAB=2"));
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
