// One test suite for each subject, and one test for each routine and clause.
#include <fmt/format.h>

#include <pugixml.hpp>
#include <sstream>

#include "io/text.hpp"
#include "reports/changes.hpp"
#include "reports/faults.hpp"
#include "reports/manual.hpp"
#include "reports/tables.hpp"
#include "reports/terminal.hpp"
#include "reports/unchecked.hpp"

namespace trisafe::reports {
namespace {

class Suite {
 public:
  Suite(pugi::xml_node parent, const std::string& name)
      : node_(parent.append_child("testsuite")), name_(io::printable(name)) {
    node_.append_attribute("name") = name_.c_str();
    for (const char* counter : {"tests", "failures", "errors", "skipped"})
      node_.append_attribute(counter) = 0;
  }

  /// `problem` is "failure", "error" or "skipped", or null for a pass.
  void add(const std::string& test, const char* problem, const std::string& message,
           const std::string& details = {}) {
    pugi::xml_node node = node_.append_child("testcase");
    node.append_attribute("classname") = name_.c_str();
    node.append_attribute("name") = test.c_str();
    count("tests");
    if (problem == nullptr) return;
    count(problem == std::string_view("skipped") ? problem : std::string(problem) + 's');
    pugi::xml_node result = node.append_child(problem);
    result.append_attribute("message") = message.c_str();
    result.text() = details.c_str();
  }

  void add_output(const std::string& text) { node_.append_child("system-out").text() = text.c_str(); }

 private:
  void count(const std::string& counter) {
    for (const pugi::xml_node node : {node_, node_.parent()}) {
      if (pugi::xml_attribute total = node.attribute(counter.c_str())) total = total.as_int() + 1;
    }
  }

  pugi::xml_node node_;
  std::string name_;
};

/// The case file line by line, since a character that JSON allows may be one that XML forbids.
std::string attached_case(const Evidence& evidence) {
  if (evidence.case_text.size() > 65536) return "";
  std::string text;
  std::istringstream lines(evidence.case_text);
  for (std::string line; std::getline(lines, line);) text.append(io::printable(line)) += '\n';
  return text;
}

void add_clause(const Report& report, std::size_t subject, oracle::Routine routine,
                const oracle::ClauseInfo& clause, Suite& suite) {
  std::string message;
  std::string details;
  for (const Evidence& evidence : report.findings) {
    if (evidence.subject != subject || evidence.kind.routine != routine ||
        info(evidence.kind.symptom).clause != clause.clause)
      continue;
    message += fmt::format("{}{}: {} ({} cases)", message.empty() ? "" : " ", fault_title(evidence.kind),
                           sentence(evidence.kind), evidence.finding.count);
    const std::string worsening = describe_worsening(report.summary, evidence.kind);
    const KnownFault* known = known_fault(evidence.kind.cause);
    details += fmt::format(
        "{}\n{}{}{}replay: {}\n{}case file: {}\n{}\n", label(evidence.kind.symptom),
        worsening.empty() ? "" : "Of this fault in all routines: " + worsening + '\n',
        evidence.is_shown ? "" : "The example is of another finding with the same fault.\n",
        report.example_lines(report.findings[evidence.shown_by], io::kPlainWidth),
        report.replay_command(evidence), known != nullptr ? "manual: " + manual_section(*known) + '\n' : "",
        evidence.file, attached_case(evidence));
  }
  const Tally& tally = report.summary.subjects[subject].by_routine.at(routine);
  const std::string test = fmt::format("{} {}", routine.name(), clause.name);
  if (tally.judged == 0) return suite.add(test, "skipped", count_cell(tally, 0));
  const std::string unchecked = unchecked_symptoms(report.summary.campaign.subjects[subject], clause.clause);
  if (message.empty() && !unchecked.empty()) return suite.add(test, "skipped", "not checked: " + unchecked);
  suite.add(test, message.empty() ? nullptr : "failure", message, details);
}

void add_subject(const Report& report, std::size_t subject, Suite& suite) {
  const Campaign& campaign = report.summary.campaign;
  const oracle::Contract contract = campaign.contract_of(subject);
  for (const oracle::Routine routine : campaign.routines()) {
    for (const oracle::ClauseInfo& clause : oracle::all_clauses()) {
      if (belongs_to(clause.clause, contract) && campaign.has_clause(clause.clause))
        add_clause(report, subject, routine, clause, suite);
    }
  }
  const Conclusion conclusion = conclude(report.summary, subject);
  std::string doubts;
  for (const std::string& doubt : conclusion.doubts) doubts.append(doubts.empty() ? "" : " ").append(doubt);
  suite.add("every case was judged", doubts.empty() ? nullptr : "error", doubts);
  if (campaign.baseline_sha256.empty()) return;
  const bool stale = report.summary.subjects[subject].fixed > 0 && !campaign.allow_fixed;
  suite.add("the baseline is up to date", stale ? "failure" : nullptr, conclusion.sentence,
            fixed_table(report.summary).to_text());
}

}  // namespace

std::string to_junit(const Report& report) {
  pugi::xml_document document;
  pugi::xml_node root = document.append_child("testsuites");
  root.append_attribute("name") = "trisafe";
  // Jenkins's schema allows no count of skipped tests here.
  for (const char* counter : {"tests", "failures", "errors"}) root.append_attribute(counter) = 0;
  for (std::size_t subject = 0; subject < report.summary.campaign.judged_subjects(); ++subject) {
    Suite suite(root, report.summary.campaign.subjects[subject].name);
    add_subject(report, subject, suite);
    std::string output;
    if (report.summary.campaign.against) output = conclude(report.summary, subject).sentence + '\n';
    for (const Section& section : change_sections(report.summary, subject))
      output += section.to_text(io::kPlainWidth);
    for (const std::string& sentence : unchecked_sentences(report.summary, subject))
      output += sentence + '\n';
    for (const std::string& notice : notices(report)) output += notice + '\n';
    if (const Table known = known_table(report.summary); known.rows.size() > 1)
      output += "Known, from the baseline:\n" + known.to_text();
    if (!output.empty()) suite.add_output(output);
  }
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

}  // namespace trisafe::reports
