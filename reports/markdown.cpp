#include <fmt/format.h>

#include "io/text.hpp"
#include "reports/changes.hpp"
#include "reports/describe.hpp"
#include "reports/faults.hpp"
#include "reports/manual.hpp"
#include "reports/tables.hpp"
#include "reports/terminal.hpp"
#include "reports/unchecked.hpp"

namespace trisafe::reports {
namespace {

/// A job summary on GitHub may hold 1 MiB.
constexpr std::size_t kMarkdownBudget = 500'000;

Table verdict_table(const Summary& summary) {
  Table table{{{"subject", "library", "verdict", "why"}}, 4};
  for (std::size_t k = 0; k < summary.campaign.judged_subjects(); ++k) {
    const Conclusion conclusion = conclude(summary, k);
    std::string why = conclusion.sentence;
    for (const std::string& doubt : conclusion.doubts) why.append(" ").append(doubt);
    for (const std::string& sentence : unchecked_sentences(summary, k)) why.append(" ").append(sentence);
    const SubjectInfo& subject = summary.campaign.subjects[k];
    table.rows.push_back(
        {subject.name, describe_build(subject), std::string(name(conclusion.outcome())), why});
  }
  if (const SubjectInfo& old = summary.campaign.subjects.back(); summary.campaign.against)
    table.rows.push_back({old.name, describe_build(old), "", "This is the old build."});
  return table;
}

std::string faults_section(const Report& report) {
  const Campaign& campaign = report.summary.campaign;
  const std::vector<Fault> faults = fresh_faults(report);
  if (faults.empty()) return "";
  std::string text = fmt::format("\n## {}\n", faults_title(campaign));
  for (const Fault& fault : faults) {
    text += fmt::format("\n### {}: {}\n\n{}; {}. {} {}\n", fault_title(fault.kind),
                        markdown_text(sentence(fault.kind)), fault.labels(),
                        markdown_text(fault.counts(campaign)), fault.reach(),
                        markdown_text(describe_worsening(report.summary, fault.kind)));
    if (const KnownFault* known = known_fault(fault.kind.cause))
      text += fmt::format("\nCause: {} To mend it: {} See [the manual]({}).\n", markdown_text(known->cause),
                          markdown_text(known->mending), link_to(manual_section(*known)));
    for (const Evidence* evidence : fault.evidence) {
      if (text.size() > kMarkdownBudget) return text + "\nThe remaining findings are in summary.json.\n";
      if (evidence->is_shown) text += '\n' + markdown_block(report.example_lines(*evidence, io::kPlainWidth));
      text += '\n' + markdown_block(report.replay_command(*evidence), "sh");
    }
  }
  return text;
}

}  // namespace

std::string to_markdown(const Report& report) {
  const Summary& summary = report.summary;
  const Campaign& campaign = summary.campaign;
  std::string text =
      fmt::format("# trisafe {}: {}\n\n{}. {}\n\n{}", name(campaign.command), name(conclude(summary)),
                  markdown_text(describe_cases(campaign, summary.shard, summary.cases)),
                  describe_sample(summary), verdict_table(summary).to_markdown());
  if (const Table callers = callers_table(campaign); callers.rows.size() > 1)
    text += "\n## Calls\n\n" + callers.to_markdown();
  text += faults_section(report);
  for (const Section& section : change_sections(summary)) {
    text += fmt::format("\n## {}\n\n{}\n", markdown_text(section.title), markdown_text(section.introduction));
    for (const Table& table : section.tables) text += '\n' + table.to_markdown();
    if (!section.remarks.empty()) text += fmt::format("\n{}\n", markdown_text(section.remarks));
  }
  if (const Table known = known_table(summary); known.rows.size() > 1)
    text += "\n## Known, from the baseline\n\n" + known.to_markdown();
  if (const Table fixed = fixed_table(summary); fixed.rows.size() > 1)
    text += "\n## Baseline entries that no longer fail\n\n" + fixed.to_markdown();
  for (const std::string& notice : notices(report)) text += fmt::format("\n> {}\n", markdown_text(notice));
  text += fmt::format("\n## Documented breaches{}\n\n{}",
                      campaign.baseline_sha256.empty() ? "" : ", the baseline's included",
                      clause_table(summary, oracle::Contract::documented).to_markdown());
  if (campaign.routines().size() > 1)
    text += '\n' + routine_table(summary, oracle::Contract::documented).to_markdown();
  if (campaign.contract == oracle::Contract::strict)
    text += "\n## Strict shortfalls\n\n" + clause_table(summary, oracle::Contract::strict).to_markdown();
  return text;
}

}  // namespace trisafe::reports
