#include "reports/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text.hpp"

namespace trisafe::reports {

std::string path_argument(const std::filesystem::path& path) {
  return io::shell_quote(path.native().starts_with('-') ? ("." / path).native() : path.native());
}

std::vector<Evidence> plan_evidence(const Summary& summary) {
  std::vector<Evidence> findings;
  for (std::size_t subject = 0; subject < summary.subjects.size(); ++subject) {
    for (const auto& [kind, finding] : summary.subjects[subject].findings) {
      if (finding.count == 0) continue;
      const std::string name =
          finding_name(summary.campaign.subjects[subject].name, kind, summary.subjects[subject].findings);
      const std::string origin =
          fmt::format("case {}, seed {}", summary.campaign.identify(finding.example).text(),
                      summary.campaign.selection.seed);
      findings.push_back({subject, kind, finding, fmt::format("findings/{}.json", name), origin, {}, {}});
    }
  }
  std::stable_partition(findings.begin(), findings.end(), [](const Evidence& evidence) {
    return belongs_to(evidence.kind.symptom, oracle::Contract::documented);
  });
  return findings;
}

std::string replay_command(const SubjectInfo& subject, const std::filesystem::path& file,
                           oracle::Symptom symptom) {
  return fmt::format("trisafe replay --subject {}{} {}", io::shell_quote(subject.argument),
                     belongs_to(symptom, oracle::Contract::documented) ? "" : " --contract strict",
                     path_argument(file));
}

std::string Report::replay_command(const Evidence& evidence) const {
  return reports::replay_command(summary.campaign.subjects[evidence.subject], folder / evidence.file,
                                 evidence.kind.symptom);
}

std::string Report::reproduce_command(const Evidence& evidence) const {
  return case_command("reproduce", summary.campaign.subjects[evidence.subject], folder / evidence.file);
}

std::string case_command(std::string_view command, const SubjectInfo& subject,
                         const std::filesystem::path& file) {
  return fmt::format("trisafe {} {} --subject {}", command, path_argument(file),
                     io::shell_quote(subject.argument));
}

}  // namespace trisafe::reports
