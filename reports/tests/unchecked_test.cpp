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
              testing::ElementsAre("No case of zlatps was judged.", HasSubstr("not judged: slatps")));
}

}  // namespace
}  // namespace trisafe::test
