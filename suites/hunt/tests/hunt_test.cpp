#include "suites/hunt/hunt.hpp"

#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

using suites::plan_hunt;

TEST(Hunt, HoldsASubjectToItsOwnContractForHalfAMinuteUnlessCasesAreCounted) {
  const suites::HuntPlan ours = plan_hunt({{{"trisafe"}}, {}});
  EXPECT_EQ(ours.contract, oracle::Contract::strict);
  EXPECT_EQ(ours.most_seconds, 30);
  const suites::HuntPlan vendor = plan_hunt({{{"netlib"}}, {.count = 9}});
  EXPECT_EQ(vendor.contract, oracle::Contract::documented);
  EXPECT_EQ(vendor.most_seconds, HUGE_VAL);
  EXPECT_EQ(vendor.most_cases, 9);
}

TEST(Hunt, NeedsOneSubjectAndSomeCase) {
  EXPECT_THAT(error_of([] { plan_hunt({{{"trisafe", "netlib"}}, {}}); }), HasSubstr("takes one --subject"));
  EXPECT_THAT(error_of([] {
                plan_hunt({{{"trisafe"}}, {.families = {"corpus"}}});
              }),
              HasSubstr("no case to run"));
}

TEST(Hunt, GivesASmallCaseForEachFinding) {
  const suites::HuntPlan plan =
      plan_hunt({{{"netlib"}}, {.families = {"huge-entries"}, .sizes = {{4, 8}}, .count = 500}});
  const suites::HuntResult result = hunt(plan, 2);
  const std::vector<oracle::Case> cases = shrink_findings(plan, result, 2);
  ASSERT_EQ(cases.size(), result.findings.size());
  ASSERT_FALSE(cases.empty());
  auto finding = result.findings.begin();
  for (const oracle::Case& found : cases) {
    EXPECT_EQ(found.symptom, (finding++)->first.symptom);
    EXPECT_LT(found.problem.n, 4);
  }
}

}  // namespace
}  // namespace trisafe::test
