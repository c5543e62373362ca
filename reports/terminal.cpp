#include "reports/terminal.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/text.hpp"
#include "reports/changes.hpp"
#include "reports/describe.hpp"
#include "reports/faults.hpp"
#include "reports/manual.hpp"
#include "reports/tables.hpp"
#include "reports/unchecked.hpp"

namespace trisafe::reports {
namespace {

using io::printable;
using io::wrapped;
using oracle::Contract;

/// Without --verbose, only the first faults come with a case, so that the whole fits a screen or two.
constexpr std::size_t kFaultsWithACase = 5;

std::string_view verdict_word(Outcome outcome, Command command) {
  if (outcome == Outcome::pass) return command == Command::gate ? "PASS" : "ok";
  return outcome == Outcome::fail ? "FAIL" : "UNSURE";
}

/// Such as " Faults: 1 NEW, 3 in the catalogue."
std::string count_of_faults(const std::vector<Fault>& faults, std::size_t subject) {
  std::size_t known = 0;
  std::size_t unexplained = 0;
  for (const Fault& fault : faults) {
    if (fault.cases[subject] == 0) continue;
    if (known_fault(fault.kind.cause) != nullptr) ++known;
    if (fault.kind.cause == Cause::unexplained) ++unexplained;
  }
  std::vector<std::string> parts;
  if (unexplained > 0) parts.push_back(fmt::format("{} NEW", unexplained));
  if (known > 0) parts.push_back(fmt::format("{} in the catalogue", known));
  return parts.empty() ? "" : fmt::format(" Faults: {}.", fmt::join(parts, ", "));
}

/// The subjects that this was left unchecked of. What holds for several is said once.
std::vector<std::string> subjects_with(const std::string& sentence, const Summary& summary) {
  std::vector<std::string> names;
  for (std::size_t k = 0; k < summary.campaign.judged_subjects(); ++k) {
    const std::vector<std::string> own = unchecked_sentences(summary, k);
    if (std::count(own.begin(), own.end(), sentence) > 0) names.push_back(summary.campaign.subjects[k].name);
  }
  return names;
}

std::string verdict_lines(const Summary& summary, const std::vector<Fault>& faults) {
  std::string shared;
  Table table{{}, 3};
  for (std::size_t k = 0; k < summary.campaign.judged_subjects(); ++k) {
    const Conclusion conclusion = conclude(summary, k);
    table.rows.push_back({std::string(verdict_word(conclusion.outcome(), summary.campaign.command)),
                          summary.campaign.subjects[k].name,
                          conclusion.sentence + count_of_faults(faults, k)});
    for (const std::string& doubt : conclusion.doubts) table.rows.push_back({"", "", doubt});
    for (const std::string& sentence : unchecked_sentences(summary, k)) {
      const std::vector<std::string> names = subjects_with(sentence, summary);
      if (names.size() == 1) {
        table.rows.push_back({"", "", sentence});
      } else if (names.front() == summary.campaign.subjects[k].name) {
        const std::string whom = names.size() == summary.campaign.judged_subjects()
                                     ? "them"
                                     : fmt::format("{}", fmt::join(names, ", "));
        shared +=
            '\n' + wrapped("  ", fmt::format("For each of {}: {}", printable(whom), printable(sentence)));
      }
    }
  }
  return table.to_text(io::line_width()) + shared;
}

/// With `verbose`, the findings that have no example of their own get their commands too.
std::string fault_lines(const Report& report, const Fault& fault, bool with_case, bool verbose) {
  std::string text =
      fault_heading(fault.kind, fault.reach(), fault.labels() + "; " + fault.counts(report.summary.campaign));
  if (const std::string worsening = describe_worsening(report.summary, fault.kind); !worsening.empty())
    text += wrapped("      ", worsening);
  for (const Evidence* evidence : fault.evidence) {
    const bool is_first = evidence == fault.evidence.front();
    if (!with_case || (!is_first && !(verbose && report.summary.campaign.command == Command::gate))) break;
    if (evidence->is_shown) text += report.example_lines(*evidence, io::line_width());
    text += line_to_copy("replay", report.replay_command(*evidence));
  }
  return text + manual_line(fault.kind);
}

std::string faults_text(const Report& report, const std::vector<Fault>& faults, bool verbose) {
  const Campaign& campaign = report.summary.campaign;
  std::string text = faults.empty() ? "" : fmt::format("\n{}\n", io::capitalised(faults_title(campaign)));
  const std::size_t with_a_case = verbose || campaign.against ? faults.size() : kFaultsWithACase;
  for (std::size_t k = 0; k < faults.size(); ++k)
    text += (k <= with_a_case ? "\n" : "") + fault_lines(report, faults[k], k < with_a_case, verbose);
  const auto reproducible = std::ranges::find_if(faults, [](const Fault& fault) {
    return !fault.evidence.empty() && !fault.evidence.front()->example.did_not_come_back();
  });
  if (reproducible != faults.end())
    text += fmt::format("\n  For a bug report: {}\n",
                        report.case_command("reproduce", *reproducible->evidence.front()));
  for (const Section& section : change_sections(report.summary)) text += section.to_text(io::line_width());
  if (Table known = known_table(report.summary); known.rows.size() > 1) {
    known.rows.erase(known.rows.begin());
    text += "\nKNOWN, from the baseline\n" + known.to_text(io::line_width());
  }
  if (const Table fixed = fixed_table(report.summary); fixed.rows.size() > 1)
    text += '\n' + fixed.to_text(io::line_width());
  return text;
}

/// One input for each strict clause that a subject falls short of without having promised it.
std::string shortfall_cases(const Report& report) {
  std::string text;
  for (const Evidence& evidence : report.findings) {
    if (!evidence.is_shown ||
        belongs_to(evidence.kind.symptom, report.summary.campaign.contract_of(evidence.subject)))
      continue;
    text += wrapped("  ", fmt::format("{} in {}: {}", label(evidence.kind.symptom),
                                      printable(report.summary.campaign.subjects[evidence.subject].name),
                                      sentence(evidence.kind))) +
            report.example_lines(evidence, io::line_width());
  }
  return text.empty() ? text : '\n' + text;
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
  return (table.rows.size() > 1 ? table.to_text(io::line_width()) : "") +
         (clean.empty() ? "" : wrapped("  None in: ", fmt::format("{}", fmt::join(clean, ", "))));
}

std::string tables_text(const Report& report) {
  const Summary& summary = report.summary;
  const auto counts = [&](Contract part) {
    return family_table(summary, part).to_text(io::line_width()) + '\n' +
           without_empty_rows(clause_table(summary, part), summary.subjects.size());
  };
  std::string text =
      "\nDOCUMENTED BREACHES: bugs in the library, counted in cases\n" + counts(Contract::documented);
  if (summary.campaign.routines().size() > 1)
    text += '\n' + routine_table(summary, Contract::documented).to_text(io::line_width());
  if (summary.campaign.contract == Contract::strict)
    text += '\n' +
            wrapped("STRICT SHORTFALLS: ",
                    "promised by trisafe alone; elsewhere a measure of quality, not bugs") +
            counts(Contract::strict) + shortfall_cases(report);
  text += "\nSCALE AND RESIDUALS: median / 99th percentile / worst\n" +
          statistics_table(summary).to_text(io::line_width());
  if (const Table comparison = comparison_table(summary); comparison.rows.size() > 1)
    text += "\nAGAINST TRISAFE: where the solutions differ, whom the oracle sides with\n" +
            comparison.to_text(io::line_width());
  if (summary.undecided_references > 0) {
    text +=
        '\n' +
        wrapped("", fmt::format("The reference solution is undecided for {} cases; they have verdicts, but "
                                "no best scale or forward error.",
                                io::grouped(summary.undecided_references)));
  }
  return text;
}

/// As in a default audit that found no environment.
bool has_only_the_systems(const Campaign& campaign) {
  return campaign.ours() && campaign.subjects.size() > 2 &&
         std::ranges::all_of(campaign.subjects, [](const SubjectInfo& subject) {
           return subject.promise || describe_origin(subject).starts_with("the system's");
         });
}

}  // namespace

std::string fault_heading(const FindingKind& kind, const std::string& reach, const std::string& extent) {
  return wrapped("  ", fmt::format("{}: {}{}{}", fault_title(kind), sentence(kind), reach.empty() ? "" : " ",
                                   reach)) +
         wrapped("      ", extent);
}

std::string manual_line(const FindingKind& kind) {
  const KnownFault* known = known_fault(kind.cause);
  return known != nullptr ? line_to_copy("manual", manual_section(*known)) : "";
}

std::string subject_lines(const SubjectInfo& subject, Files files) {
  std::string text = wrapped(fmt::format("  {}: ", printable(subject.name)), describe_subject(subject));
  if (const std::string origin = files == Files::origin ? describe_origin(subject) : ""; !origin.empty())
    text += wrapped("      ", origin);
  for (const LoadedFile& file : subject.files) {
    if (files == Files::by_routine && !subject.promise && !file.supplies.empty())
      text += wrapped("      ", fmt::format("{} from {}", printable(file.supplies), printable(file.path)));
  }
  for (const std::string& note : subject.notes) text += wrapped("      ", printable(note));
  return text;
}

std::string to_terminal(const Report& report, bool verbose) {
  const Summary& summary = report.summary;
  const Campaign& campaign = summary.campaign;
  std::string text = wrapped(fmt::format("trisafe {}: ", name(campaign.command)),
                             describe_cases(campaign, summary.shard, summary.cases));
  if (const std::string sample = describe_sample(summary); !sample.empty()) text += wrapped("", sample);
  text += '\n';
  for (SubjectInfo subject : campaign.subjects) {
    if (campaign.against && subject.name == campaign.subjects.back().name) subject.name.insert(0, "against ");
    text +=
        subject_lines(subject, verbose || campaign.subjects.size() <= 2 ? Files::by_routine : Files::origin);
  }
  if (campaign.command == Command::audit && has_only_the_systems(campaign))
    text +=
        '\n' + wrapped("  ",
                       "Only the system's libraries were judged. If your programs load another LAPACK, name "
                       "it, as with --subject python3, an environment's folder or a library's path.");
  const std::vector<Fault> faults = fresh_faults(report);
  text += faults_text(report, faults, verbose);
  if (verbose) text += tables_text(report);
  for (const std::string& notice : notices(report)) text += '\n' + wrapped("Notice: ", notice);
  text += fmt::format("\nReport: {}\n{}\n", printable((report.folder / "report.html").string()),
                      verbose ? "" : "        (--verbose prints its tables here)\n");
  return text + verdict_lines(summary, faults);
}

}  // namespace trisafe::reports
