// Everything that a report shows, and the forms that it can take.
#pragma once

#include <filesystem>

#include "io/text.hpp"
#include "oracle/case.hpp"
#include "reports/source.hpp"

namespace trisafe::reports {

/// A finding that the old side does not have, with the case that shows it.
struct Evidence {
  std::size_t subject = 0;
  FindingKind kind;
  Finding finding;
  std::string file;    ///< Relative to the run's folder.
  std::string origin;  ///< The run's own case, before any shrinking.
  oracle::Case example;
  std::string case_text;  ///< The file's contents.
  /// The finding whose example stands for this one in the reports, by its place. Only such a one is shrunk.
  std::size_t shown_by = 0;
  bool is_shown = false;
  /// Where `example` must stay as it was found, the one that is shown. It has a file of its own.
  std::optional<oracle::Case> shrunk = {};
  std::string shrunk_text = {};
  /// In a shard, the file of a shown finding as it would be otherwise. The merge may show another.
  std::string unshown_text = {};

  [[nodiscard]] const oracle::Case& shown() const { return shrunk ? *shrunk : example; }
  /// The same name in the folder "examples" or "unshrunk".
  [[nodiscard]] std::string file_in(const char* folder) const {
    return folder / std::filesystem::path(file).filename();
  }
};

/// Documented breaches first. The caller fills in `example` and `case_text`.
std::vector<Evidence> plan_evidence(const Summary& summary);

/// Once each finding has its case: picks the one that is shown of each known fault, of each subject's other
/// symptoms, and of each strict clause that nobody promised. Shards and their merge pick the same.
void choose_examples(const Campaign& campaign, std::vector<Evidence>& findings);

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
  /// The case that is shown, and where it came from if that is not the finding's own file.
  [[nodiscard]] std::string example_lines(const Evidence& evidence, std::size_t width) const;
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
