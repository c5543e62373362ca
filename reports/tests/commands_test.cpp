#include "reports/commands.hpp"

#include "results/tests/support.hpp"

namespace trisafe::test {
namespace {

TEST(Commands, ResumeWithEverySubjectOnlyIfOneIsAProgram) {
  Campaign campaign = small_gate();
  campaign.subjects[0].argument = "netlib";
  EXPECT_THAT(reports::resume_command(campaign, "-run"), testing::EndsWith(" gate --out ./-run --resume"));
  campaign.subjects.emplace_back().argument = "exec:a b";
  EXPECT_THAT(reports::resume_command(campaign, "run"),
              testing::EndsWith("--resume --subject netlib --subject 'exec:a b'"));
}

}  // namespace
}  // namespace trisafe::test
