// Everything that a report shows, and the forms that it can take.
#pragma once

#include <filesystem>

#include "io/text.hpp"
#include "oracle/case.hpp"
#include "reports/source.hpp"

namespace trisafe::reports {

/// A finding that is not in the baseline, with the case that shows it.
struct Evidence {
  std::size_t subject = 0;
  FindingKind kind;
  Finding finding;
  std::string file;    ///< Relative to the run's folder.
  std::string origin;  ///< The run's own case, before any shrinking.
  oracle::Case example;
  std::string case_text;  ///< The file's contents.
};

/// Documented breaches first. The caller fills in `example` and `case_text`.
std::vector<Evidence> plan_evidence(const Summary& summary);

struct Report {
  const Summary& summary;
  std::vector<Evidence> findings;
  std::filesystem::path folder;
  /// Labelled facts of where and when it ran, which summary.json leaves out.
  std::vector<std::pair<std::string, std::string>> host;
  std::vector<std::string> host_notices =
      {};  ///< Sentences on how it ran, which summary.json leaves out too.

  [[nodiscard]] std::string replay_command(const Evidence& evidence) const;
  /// `command` is "shrink" or "reproduce".
  [[nodiscard]] std::string case_command(std::string_view command, const Evidence& evidence) const;
};

/// Such as "netlib-clatps-x-not-finite", or with the cause in front of the symptom.
std::string finding_name(std::string_view subject, const FindingKind& kind, bool with_cause);

/// Where `findings` has several causes for the symptom, all but the first are named.
template <class Finding>
std::string finding_name(std::string_view subject, const FindingKind& kind,
                         const std::map<FindingKind, Finding>& findings) {
  auto first = findings.lower_bound({kind.routine, kind.symptom, Cause::unexplained});
  while (first->first != kind && first->second.count == 0) ++first;
  return finding_name(subject, kind, first->first != kind);
}

std::string to_summary_json(const Summary& summary);
std::string to_terminal(const Report& report, bool verbose = false);
std::string to_markdown(const Report& report);
std::string to_junit(const Report& report);
std::string to_html(const Report& report);

std::string csv_header();
/// One line for each case and subject.
std::string to_csv(const Campaign& campaign, const std::vector<Record>& records);

}  // namespace trisafe::reports
