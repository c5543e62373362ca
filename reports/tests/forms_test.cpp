#include "oracle/contract.hpp"
#include "reports/bug_report.hpp"
#include "reports/plots.hpp"
#include "reports/report.hpp"
#include "reports/reproducer.hpp"
#include "reports/table.hpp"
#include "results/tests/support.hpp"

namespace trisafe::test {
namespace {

constexpr const char* kHostile = "=1+1 <script>x</script> [a](b) | ``` */ \x1b[2J\n\"";

reports::Report report_of(const results::Summary& summary) {
  reports::Report report{summary, reports::plan_evidence(summary), kHostile, {{"command", kHostile}}};
  for (reports::Evidence& evidence : report.findings) {
    evidence.example = {make_problem("clatps", "UNN", {2}, {1}),
                        Clause::finite,
                        evidence.kind.symptom,
                        {},
                        {},
                        kHostile,
                        kHostile};
    evidence.example.right = right_answer(evidence.example.problem);
    evidence.example.failed = {{kHostile, kHostile, evidence.example.right}};
    evidence.example.failed[0].got->note = kHostile;
  }
  choose_examples(summary.campaign, report.findings);
  return report;
}

TEST(Forms, UsersTextStaysTextInEveryOne) {
  Campaign campaign = small_gate();
  campaign.subjects[0] = {kHostile, kHostile,  kHostile, {}, 32, false, {{kHostile, kHostile, "0"}},
                          {},       {kHostile}};
  const results::Summary summary = summary_of(campaign, fault_at(3, Symptom::x_not_finite));
  const reports::Report report = report_of(summary);
  const oracle::Case& example = report.findings.at(0).example;
  for (const std::string& text : {to_html(report), to_junit(report), to_markdown(report), to_terminal(report),
                                  reports::bug_report(example)}) {
    EXPECT_THAT(text, testing::AllOf(HasSubstr("script"), Not(HasSubstr("\x1b"))));
  }
  EXPECT_THAT(to_html(report), Not(HasSubstr("<script")));
  EXPECT_THAT(to_junit(report), Not(HasSubstr("<script")));
  EXPECT_THAT(to_markdown(report), testing::AllOf(HasSubstr("\\<script\\>x\\</script\\> \\[a\\](b) \\| "),
                                                  HasSubstr("\n````sh\n")));
  EXPECT_THAT(reports::c_reproducer(example) + reports::fortran_reproducer(example).value(),
              Not(HasSubstr("script")));
  EXPECT_EQ(report.findings[0].file, "findings/1-1-script-x-script-a-b-2J-clatps-x-not-finite.json");

  Record record;
  record.results.resize(1);
  EXPECT_THAT(reports::to_csv(campaign, {record}),
              HasSubstr(",\"'=1+1 <script>x</script> [a](b) | ``` */ \\x1b[2J\\x0a\"\"\",not-run,"));
}

TEST(Html, StaysUnderThreeMegabytesWithEverySubjectFailingInEveryWay) {
  Campaign campaign = small_gate(30'000);
  campaign.contract = oracle::Contract::strict;
  campaign.selection.routines.clear();
  for (const oracle::Routine routine : oracle::all_routines()) campaign.selection.routines.push_back(routine);
  campaign.subjects.resize(16);
  const results::Summary summary = summary_of(campaign, [](Record& record) {
    const auto across = static_cast<float>(record.number % 173) / 173;
    const auto up = static_cast<float>(record.number) / 30'000;
    record.n = static_cast<std::int64_t>(std::exp2(9 * across));
    record.best_scale = -1074 * across;
    record.condition = 64 * across;
    for (results::Result& result : record.results) {
      result = {oracle::Ending::returned, {}, {}, -1074 * up, 40 * up - 8, 40 * up - 8, 72 * up - 8};
      result.verdicts.add(oracle::all_symptoms()[record.number / 12 % oracle::all_symptoms().size()].symptom);
    }
  });
  const std::string page = to_html(report_of(summary));
  EXPECT_LT(page.size(), 3'000'000);
  EXPECT_THAT(page, HasSubstr("more findings did not fit"));
}

TEST(Table, AlignsWordsLeftAndNumbersRight) {
  const reports::Table table{{{"name", "count"}, {"a", "7"}}};
  EXPECT_EQ(table.to_text(), "  name  count\n  a         7\n");
  EXPECT_EQ(table.to_markdown(), "| name | count |\n| --- | ---: |\n| a | 7 |\n");
}

TEST(Table, FitsAWidthByWrappingItsWordsOrByGoingOnBelow) {
  EXPECT_EQ(reports::Table({{{"a", "one two three"}}, 2}).to_text(13), "  a  one two\n     three\n");
  EXPECT_EQ(reports::Table({{{"name", "first", "second"}, {"a", "1", "2"}}}).to_text(16),
            "  name  first\n  a         1\n\n  name  second\n  a          2\n");
}

TEST(Plots, TheRoutinesOfEverydayMatricesGetTheirLimitToo) {
  Campaign campaign = small_gate();
  const results::Summary summary =
      summary_of(campaign, [](Record& record) { record.results[0].componentwise = 0; });
  const std::string single = reports::componentwise_plot(summary.subjects[0], campaign);
  campaign.everyday_routines = routines({"dlatps"});
  const std::string both = reports::componentwise_plot(summary.subjects[0], campaign);
  campaign.selection.routines = routines({"dlatps", "clatps"});
  campaign.everyday_routines.clear();
  EXPECT_NE(both, single);
  EXPECT_EQ(both, reports::componentwise_plot(summary.subjects[0], campaign));
}

}  // namespace
}  // namespace trisafe::test
