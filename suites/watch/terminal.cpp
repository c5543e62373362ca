#include "suites/watch/terminal.hpp"

#include <fmt/format.h>

#include "io/text.hpp"
#include "reports/describe.hpp"
#include "reports/faults.hpp"
#include "reports/tables.hpp"
#include "reports/terminal.hpp"
#include "reports/unchecked.hpp"

namespace trisafe::watch {
namespace {

using io::counted;
using io::grouped;
using io::printable;
using io::wrapped;

std::uint64_t total(const Run& run, std::uint64_t CallCounts::*count) {
  std::uint64_t sum = 0;
  for (const CallCounts& counts : run.counts) sum += counts.*count;
  return sum;
}

/// Rounded down, so that 100% means all.
std::string share(std::uint64_t part, std::uint64_t whole) {
  const double percent = 100 * static_cast<double>(part) / static_cast<double>(whole);
  return percent < 1 ? fmt::format("{:.2g}%", percent) : fmt::format("{:g}%", std::floor(10 * percent) / 10);
}

std::string headline(const Run& run, bool is_sampled) {
  const std::uint64_t calls = run.campaign.watched.calls;
  if (calls == 0) return "trisafe watch: no call was seen\n";
  const std::uint64_t judged = total(run, &CallCounts::judged);
  const std::uint64_t illegal = total(run, &CallCounts::illegal);
  const std::uint64_t too_large = total(run, &CallCounts::too_large);
  const std::uint64_t parts = total(run, &CallCounts::parts);
  std::string text = fmt::format("trisafe watch: {}, {} judged ({})\n", counted(calls, "call", "calls"),
                                 grouped(judged), share(judged, calls));
  if (illegal > 0) text += fmt::format("Not judged: {} with an illegal argument.\n", grouped(illegal));
  if (too_large > 0)
    text += wrapped(
        "", fmt::format("Too large to keep: {}. All were checked for NaN and Inf, and {} judged on their "
                        "first unknowns alone.",
                        grouped(too_large), grouped(parts)));
  if (is_sampled && judged + illegal + too_large < calls + parts)
    text += wrapped(
        "", "The judged calls are a sample, with every answer that was not finite; --all judges every call.");
  if (run.campaign.selection.cases < judged)
    text += wrapped("", fmt::format("Breaches and statistics count {} of them, with every kind of fault.",
                                    grouped(run.campaign.selection.cases)));
  return text;
}

std::string calls_table(const Run& run) {
  reports::Table table{{{"routine", "caller", "answered by", "calls", "judged", "breaches"}}, 3};
  for (const CallCounts& counts : run.counts) {
    const auto breaches =
        std::count_if(counts.listed.begin(), counts.listed.end(),
                      [](const JudgedCall* call) { return call->record.results.front().is_breach(); });
    table.rows.push_back({counts.routine.name(), counts.caller, run.campaign.subjects[counts.library].name,
                          grouped(counts.calls), grouped(counts.judged),
                          grouped(static_cast<std::uint64_t>(breaches) + counts.unkept_breaches)});
  }
  return table.to_text(io::line_width());
}

std::string fault_text(const Run& run, const reports::Report& report, const reports::Fault& fault) {
  const reports::Evidence& evidence = *fault.evidence.front();
  std::string text =
      '\n' + reports::fault_heading(fault.kind, "", fault.labels() + "; " + fault.counts(run.campaign)) +
      report.example_lines(evidence, io::line_width());
  if (evidence.example.problem.n > oracle::kLargestOrder) {
    text += wrapped("      ", fmt::format("Its order is above the {} that replay, shrink and reproduce take.",
                                          grouped(oracle::kLargestOrder)));
  } else if (!report.folder.empty()) {
    text += reports::line_to_copy("replay", report.replay_command(evidence)) +
            reports::line_to_copy("shrink", report.case_command("shrink", evidence));
  }
  return text + reports::manual_line(fault.kind);
}

std::string verdicts(const results::Summary& summary) {
  constexpr std::array kWords{"ok", "FAIL", "UNSURE"};
  reports::Table table{{}, 3};
  for (std::size_t k = 0; k < summary.subjects.size(); ++k) {
    const results::Conclusion conclusion = conclude(summary, k);
    table.rows.push_back({kWords[static_cast<std::size_t>(conclusion.outcome())],
                          summary.campaign.subjects[k].name, conclusion.sentence});
    for (const std::string& limit : reports::unchecked_sentences(summary, k))
      table.rows.push_back({"", "", limit});
  }
  return table.to_text(io::line_width());
}

std::string all_tables(const Run& run, const results::Summary& summary) {
  std::string text = "\nCALLS\n" + calls_table(run);
  if (summary.cases > 0) {
    text += "\nSCALES\n" + reports::scale_table(summary).to_text(io::line_width());
    text += "\nRESIDUALS: median / 99th percentile / worst\n" +
            reports::statistics_table(summary).to_text(io::line_width());
  }
  return text + "\nVERDICTS\n" + verdicts(summary);
}

}  // namespace

std::string to_terminal(const Run& run, const reports::Report& report, const Findings& findings,
                        bool verbose) {
  std::string text = '\n' + headline(run, findings.is_sampled);
  if (!run.counts.empty()) {
    for (const results::SubjectInfo& subject : run.campaign.subjects)
      text += reports::subject_lines(
          subject, verbose || !findings.faults.empty() ? reports::Files::by_routine : reports::Files::none);
    if (verbose) text += all_tables(run, report.summary);
  }
  if (!findings.faults.empty()) text += "\nFAULTS\n";
  std::set<std::string_view> given;
  for (const auto& [fault, remedy] : findings.faults)
    text += fault_text(run, report, fault) +
            (given.insert(remedy.text).second ? remedy.text : "      The advice above holds for it too.\n");
  std::string remarks;
  for (const results::Watched::Remark& remark : run.campaign.watched.remarks) {
    // The last sentence may be this very remark.
    if (!io::lowered(findings.answer).ends_with(io::lowered(remark.text)))
      remarks += wrapped("  ", printable(remark.text));
  }
  if (!remarks.empty()) text += '\n' + remarks;
  if (!findings.notice.empty()) text += '\n' + wrapped("Notice: ", findings.notice);
  if (!report.folder.empty())
    text += fmt::format("Report: {}\n", printable((report.folder / "report.html").string()));
  return text + '\n' + wrapped("", printable(findings.answer));
}

}  // namespace trisafe::watch
