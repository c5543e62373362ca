#include "reports/unchecked.hpp"

#include "oracle/contract.hpp"
#include "results/tests/support.hpp"

namespace trisafe::test {
namespace {

TEST(Unchecked, AClauseIsNamedWholeOrByItsSymptomsAndOnlyUnderItsContract) {
  results::SubjectInfo subject;
  EXPECT_EQ(reports::unchecked_clauses(subject, oracle::Contract::strict), "");
  subject.unchecked.add(Symptom::stray_access);
  subject.unchecked.add(Symptom::concurrent_wrong);
  EXPECT_EQ(reports::unchecked_clauses(subject, oracle::Contract::documented),
            "Not checked: part of memory (stray-access).");
  EXPECT_EQ(reports::unchecked_clauses(subject, oracle::Contract::strict),
            "Not checked: part of memory (stray-access), threads.");
}

TEST(Unchecked, AllIsAdvisedOnlyToALibraryThatWouldLackNothing) {
  results::SubjectInfo subject;
  const std::vector<oracle::Routine> asked = routines({"clatps"});
  EXPECT_EQ(reports::left_out_sentence(subject, asked), "");
  subject.left_out = routines({"slatps"});
  EXPECT_THAT(reports::left_out_sentence(subject, asked),
              testing::StartsWith(
                  "1 of its routines was not judged: slatps. To judge it, use --routine slatps,clatps ("));
  subject.left_out.clear();
  for (const oracle::Routine routine : oracle::all_routines()) {
    if (routine != asked[0] && !routine.has_columns()) subject.left_out.push_back(routine);
  }
  EXPECT_THAT(reports::left_out_sentence(subject, asked),
              testing::EndsWith("To judge them, use --routine all."));
}

TEST(Unchecked, ARoutineThatGotNoCaseIsUnjudgedLikeOneThatWasLeftOut) {
  Campaign campaign = small_gate(1);
  campaign.selection.routines = routines({"dlatps", "zlatps"});
  campaign.subjects[0].left_out = routines({"slatps"});
  const results::Summary summary = summary_of(campaign, [](Record& /*record*/) {});
  EXPECT_EQ(reports::unjudged_routines(summary, 0), routines({"slatps", "zlatps"}));
  EXPECT_THAT(reports::unchecked_sentences(summary, 0),
              testing::ElementsAre(HasSubstr("index-overflow"), "No case of zlatps was judged.",
                                   HasSubstr("not judged: slatps")));
}

TEST(Unchecked, AKnownFaultIsUntriedUnlessItWasFoundOrItsCorpusCaseWasJudged) {
  Campaign campaign = small_gate();
  const auto untried = [&](const auto& change) {
    std::vector<std::string_view> names;
    for (const oracle::KnownFault* fault : reports::untried_faults(summary_of(campaign, change), 0))
      names.push_back(fault->name);
    return names;
  };
  const auto passes = [](Record& /*record*/) {};
  EXPECT_THAT(untried(passes), testing::IsSupersetOf({"norm-overflow", "index-overflow"}));
  EXPECT_THAT(untried(passes), Not(testing::Contains("block-norms")));
  const auto finds = [](Record& record) {
    record.results[0].verdicts.add(Symptom::scale_not_finite);
    record.results[0].causes = {{Symptom::scale_not_finite, oracle::find_cause("norm-overflow").value()}};
  };
  EXPECT_THAT(untried(finds), Not(testing::Contains("norm-overflow")));

  for (const oracle::KnownFault& fault : oracle::known_faults()) {
    if (fault.corpus_routine() == oracle::Routine{})
      campaign.corpus.push_back({std::string(fault.corpus_case), {}});
  }
  EXPECT_THAT(untried(passes), testing::IsEmpty());
  const auto skips_first = [](Record& record) {
    if (record.number == 0) record.results[0].ending = oracle::Ending::not_checked;
  };
  EXPECT_THAT(untried(skips_first), testing::ElementsAre("norm-overflow"));
  campaign.subjects[0].unchecked.add(Symptom::stray_access);
  EXPECT_THAT(untried(passes), testing::ElementsAre("write-past-x"));
}

}  // namespace
}  // namespace trisafe::test
