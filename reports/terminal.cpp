#include "reports/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text.hpp"
#include "reports/describe.hpp"
#include "reports/tables.hpp"

namespace trisafe::reports {
namespace {

using io::printable;
using oracle::Contract;

std::string verdict_lines(const Summary& summary) {
  Table table{{}, 3};
  const bool gate = summary.campaign.command == Command::gate;
  for (std::size_t k = 0; k < summary.subjects.size(); ++k) {
    const Conclusion conclusion = conclude(summary, k);
    const char* word = conclusion.outcome() == Outcome::inconclusive ? "UNSURE"
                       : conclusion.outcome() == Outcome::fail       ? "FAIL"
                       : gate                                        ? "PASS"
                                                                     : "ok";
    table.rows.push_back({word, summary.campaign.subjects[k].name, conclusion.sentence});
    for (const std::string& doubt : conclusion.doubts) table.rows.push_back({"", "", doubt});
  }
  return table.to_text();
}

/// One input for each kind: a symptom of a documented clause, or a whole strict clause. Whoever promised the
/// clause comes first, then vendors, and of these the smallest case.
std::string one_of_each_kind(const Report& report, Contract part) {
  const auto rank = [&](const Evidence& evidence) {
    const std::optional<Contract> promise = report.summary.campaign.subjects[evidence.subject].promise;
    return std::pair(promise >= part ? 0 : promise ? 2 : 1, evidence.example.problem.size());
  };
  std::map<int, const Evidence*> chosen;
  for (const Evidence& evidence : report.findings) {
    const oracle::SymptomInfo& symptom = info(evidence.kind.second);
    if (info(symptom.clause).contract != part) continue;
    const Evidence*& best = chosen[part == Contract::documented ? static_cast<int>(symptom.symptom)
                                                                : static_cast<int>(symptom.clause)];
    if (best == nullptr || rank(evidence) < rank(*best)) best = &evidence;
  }
  std::string text = chosen.empty() ? "" : "\n";
  for (const auto& [kind, evidence] : chosen) {
    text += fmt::format("  {} in {}: {}\n{}", label(evidence->kind.second),
                        printable(report.summary.campaign.subjects[evidence->subject].name),
                        info(evidence->kind.second).sentence, case_lines(evidence->example));
  }
  return text;
}

/// Rows in which every subject has 0 go into one line at the end.
std::string without_empty_rows(Table table, std::size_t subjects) {
  std::vector<std::string> clean;
  std::erase_if(table.rows, [&](const std::vector<std::string>& row) {
    const auto columns = static_cast<std::ptrdiff_t>(subjects);
    if (&row == &table.rows.front() || std::count(row.end() - columns, row.end(), "0") < columns)
      return false;
    clean.push_back(printable(row.front()));
    return true;
  });
  return (table.rows.size() > 1 ? table.to_text() : "") +
         (clean.empty() ? "" : fmt::format("  None in: {}\n", fmt::join(clean, ", ")));
}

std::string audit_text(const Report& report) {
  const Summary& summary = report.summary;
  std::string text;
  for (const Contract part : {Contract::documented, Contract::strict}) {
    text +=
        part == Contract::documented
            ? "\nDOCUMENTED BREACHES: bugs in the library, counted in cases\n"
            : "\nSTRICT SHORTFALLS: promised by trisafe alone; elsewhere a measure of quality, not bugs\n";
    text += family_table(summary, part).to_text() + '\n' +
            without_empty_rows(clause_table(summary, part), summary.subjects.size());
    if (summary.campaign.selection.routines.size() > 1 && part == Contract::documented)
      text += '\n' + routine_table(summary, part).to_text();
    text += one_of_each_kind(report, part);
  }
  text += "\nSCALE AND RESIDUALS: median / 99th percentile / worst\n" + statistics_table(summary).to_text();
  if (const Table comparison = comparison_table(summary); comparison.rows.size() > 1) {
    text +=
        "\nAGAINST TRISAFE: where the solutions differ, whom the oracle sides with\n" + comparison.to_text();
  }
  if (summary.undecided_references > 0) {
    text += fmt::format(
        "\nThe reference solution is undecided for {} cases; they have verdicts, but no best scale or "
        "forward error.\n",
        io::grouped(summary.undecided_references));
  }
  return text;
}

std::string gate_text(const Report& report) {
  std::string text;
  for (const Evidence& evidence : report.findings) {
    text += fmt::format("\n{} in {}, {} cases: {}\n{}      replay {}\n", label(evidence.kind.second),
                        printable(report.summary.campaign.subjects[evidence.subject].name),
                        io::grouped(evidence.finding.count), info(evidence.kind.second).sentence,
                        case_lines(evidence.example), report.replay_command(evidence));
  }
  if (const Table fixed = fixed_table(report.summary); fixed.rows.size() > 1) text += '\n' + fixed.to_text();
  return text;
}

}  // namespace

std::string subject_lines(const SubjectInfo& subject) {
  std::string text = fmt::format("  {}: {}\n", printable(subject.name), describe_subject(subject));
  for (const LoadedFile& file : subject.files) {
    if (!subject.promise && !file.supplies.empty())
      text += fmt::format("      {} from {}\n", printable(file.supplies), printable(file.path));
  }
  for (const std::string& note : subject.notes) text += fmt::format("      {}\n", printable(note));
  return text;
}

std::string case_lines(const oracle::Case& example) {
  const bool norms = example.clause == oracle::Clause::cnorm;
  std::string text =
      fmt::format("      input  {}: {}\n", describe_call(example.problem), describe_values(example.problem));
  const bool has_answer = !example.failed.empty() && example.failed.front().got;
  const std::string got =
      has_answer ? fmt::format("      got    {}", describe_answer(*example.failed.front().got, norms)) : "";
  const std::string right = example.right ? describe_answer(*example.right, norms) : "undecided";
  return text + fmt::format("{}{}      right  {}\n", got,
                            has_answer && got.size() + right.size() > 105 ? "\n" : "", right);
}

std::string to_terminal(const Report& report) {
  const Summary& summary = report.summary;
  const bool gate = summary.campaign.command == Command::gate;
  std::string text = fmt::format("trisafe {}: {}\n\n", gate ? "gate" : "audit",
                                 describe_cases(summary.campaign, summary.shard, summary.cases));
  if (const std::string sample = describe_sample(summary); !sample.empty())
    text.insert(text.size() - 1, sample + '\n');
  if (!gate) text += verdict_lines(summary) + "\nLOADED\n";
  for (const SubjectInfo& subject : summary.campaign.subjects) text += subject_lines(subject);
  text += gate ? gate_text(report) + '\n' + verdict_lines(summary) : audit_text(report);
  return text + fmt::format("\nReport: {}\n", printable((report.folder / "report.html").string()));
}

}  // namespace trisafe::reports
