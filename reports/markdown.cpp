#include <fmt/core.h>

#include "io/text.hpp"
#include "reports/describe.hpp"
#include "reports/tables.hpp"
#include "reports/terminal.hpp"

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
        {subject.name, describe_subject(subject), std::string(name(conclusion.outcome())), why});
  }
  return table;
}

}  // namespace

std::string to_markdown(const Report& report) {
  const Summary& summary = report.summary;
  std::string text = fmt::format(
      "# trisafe {}: {}\n\n{}. {}\n\n{}", summary.campaign.command == Command::gate ? "gate" : "audit",
      name(conclude(summary)), describe_cases(summary.campaign, summary.shard, summary.cases),
      describe_sample(summary), verdict_table(summary).to_markdown());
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
  if (!report.findings.empty()) text += "\n## Findings\n";
  for (const Evidence& evidence : report.findings) {
    if (text.size() > kMarkdownBudget) return text + "\nThe remaining findings are in summary.json.\n";
    text += fmt::format("\n### {}: {} {}\n\n{} {} cases. Case file: {}\n\n{}\n{}",
                        markdown_text(summary.campaign.subjects[evidence.subject].name),
                        evidence.kind.first.name(), label(evidence.kind.second),
                        info(evidence.kind.second).sentence, io::grouped(evidence.finding.count),
                        markdown_text(evidence.file), markdown_block(case_lines(evidence.example)),
                        markdown_block(report.replay_command(evidence), "sh"));
  }
  return text;
}

}  // namespace trisafe::reports
