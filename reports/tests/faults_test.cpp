#include "reports/faults.hpp"

#include "oracle/contract.hpp"
#include "results/tests/support.hpp"

namespace trisafe::test {
namespace {

using testing::ElementsAre;

void add_breach(Record& record, Symptom symptom, const char* cause) {
  record.results[0].verdicts.add(symptom);
  record.results[0].causes.emplace_back(symptom, oracle::find_cause(cause).value());
}

std::vector<std::string> notices_of(results::Summary summary, std::vector<std::string> newer_corpus = {}) {
  summary.campaign.newer_corpus = std::move(newer_corpus);
  return reports::notices({summary, {}, {}, {}});
}

TEST(Faults, TheUnexplainedComeFirstThenTheEverydayThenTheFrequentAndShortfallsLast) {
  Campaign campaign = small_gate();
  campaign.contract = oracle::Contract::strict;
  const results::Summary summary = summary_of(campaign, [](Record& record) {
    record.results[0].verdicts.add(Symptom::needless_scaling);
    if (record.number < 9) add_breach(record, Symptom::scale_not_finite, "norm-overflow");
    if (record.number == 10) add_breach(record, Symptom::scale_unwritten, "empty-system");
    if (record.number == 11) add_breach(record, Symptom::wrong_solution, "dropped-subdiagonal");
    if (record.number == 12) add_breach(record, Symptom::crash, "new");
  });
  std::vector<std::string> titles;
  for (const reports::Fault& fault : reports::fresh_faults({summary}))
    titles.push_back(reports::fault_title(fault.kind));
  EXPECT_THAT(titles,
              ElementsAre("NEW", "dropped-subdiagonal", "norm-overflow", "empty-system", "shortfall"));
}

TEST(Faults, ACaseWithTwoSymptomsOfOneFaultCountsOnce) {
  const results::Summary summary = summary_of(small_gate(), [](Record& record) {
    if (record.number >= 3) return;
    add_breach(record, Symptom::scale_not_finite, "norm-overflow");
    add_breach(record, Symptom::norm_not_finite, "norm-overflow");
  });
  const std::vector<reports::Fault> faults = reports::fresh_faults({summary});
  ASSERT_EQ(faults.size(), 1);
  EXPECT_EQ(faults[0].labels(), "finite/scale-not-finite, cnorm/norm-not-finite");
  EXPECT_EQ(faults[0].counts(summary.campaign), "cases of clatps: library 3");
}

TEST(Notices, NameWhatABaselineLeavesOutAndAdviseAnUpdateOnlyWithoutNewFaults) {
  Campaign campaign = small_gate();
  campaign.baseline_sha256 = "some";
  const auto passes = [](Record& /*record*/) {};
  EXPECT_THAT(notices_of(summary_of(campaign, passes)), ElementsAre());
  EXPECT_THAT(notices_of(summary_of(campaign, passes), {"a", "b", "c", "d"}),
              ElementsAre(HasSubstr("4 more of the corpus (a, b, c, ...)")));
  campaign.revision = revision(2);
  EXPECT_THAT(notices_of(summary_of(campaign, passes)),
              ElementsAre(testing::AllOf(HasSubstr("revision 3 of the contract, with the forward error"),
                                         Not(HasSubstr("revision 2")), HasSubstr("--update-baseline"))));
  EXPECT_THAT(notices_of(summary_of(campaign, fault_at(1, Symptom::crash))),
              ElementsAre(Not(HasSubstr("--update-baseline"))));
}

}  // namespace
}  // namespace trisafe::test
