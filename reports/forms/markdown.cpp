#include <fmt/core.h>

#include "oracle/io/text.hpp"
#include "reports/describe.hpp"
#include "reports/forms/tables.hpp"
#include "reports/forms/terminal.hpp"

namespace trisafe::reports {
namespace {

/// A job summary on GitHub may hold 1 MiB.
constexpr std::size_t kMarkdownBudget = 500'000;

Table verdict_table(const Summary& summary) {
  Table table{{{"subject", "library", "verdict", "why"}}, 4};
  for (std::size_t k = 0; k < summary.subjects.size(); ++k) {
    const Conclusion conclusion = conclude(summary, k);
    std::string why = conclusion.sentence;
    for (const std::string& doubt : conclusion.doubts) why.append(" ").append(doubt);
    const SubjectInfo& subject = summary.campaign.subjects[k];
    table.rows.push_back(
        {subject.name, describe_subject(subject), std::string(name(conclusion.outcome)), why});
  }
  return table;
}

}  // namespace

std::string to_markdown(const Report& report) {
  const Summary& summary = report.summary;
  std::string text = fmt::format(
      "# trisafe {}: {}\n\n{}.\n\n{}", summary.campaign.command == Command::gate ? "gate" : "audit",
      name(conclude(summary)), describe_cases(summary.campaign, summary.shard, summary.cases),
      verdict_table(summary).to_markdown());
  text += fmt::format("\n## Documented breaches{}\n\n{}",
                      summary.campaign.baseline_sha256.empty() ? "" : ", the baseline's included",
                      clause_table(summary, oracle::Contract::documented).to_markdown());
  if (summary.campaign.selection.routines.size() > 1)
    text += '\n' + routine_table(summary, oracle::Contract::documented).to_markdown();
  if (summary.campaign.contract == oracle::Contract::strict) {
    text += "\n## Strict shortfalls\n\n" + clause_table(summary, oracle::Contract::strict).to_markdown();
  }
  if (const Table fixed = fixed_table(summary); fixed.rows.size() > 1) {
    text += "\n## Baseline entries that no longer fail\n\n" + fixed.to_markdown();
  }
  if (!report.exhibits.empty()) text += "\n## Findings\n";
  for (const Exhibit& exhibit : report.exhibits) {
    if (text.size() > kMarkdownBudget) return text + "\nThe remaining findings are in summary.json.\n";
    text += fmt::format("\n### {}: {} {}\n\n{} {} cases. Case file: {}\n\n{}\n{}",
                        markdown_text(summary.campaign.subjects[exhibit.subject].name),
                        exhibit.kind.first.name(), label(exhibit.kind.second),
                        info(exhibit.kind.second).sentence, io::grouped(exhibit.finding.count),
                        markdown_text(exhibit.file), markdown_block(case_lines(exhibit.example)),
                        markdown_block(report.replay_command(exhibit), "sh"));
  }
  return text;
}

}  // namespace trisafe::reports
