#include "reports/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text.hpp"
#include "reports/commands.hpp"

namespace trisafe::reports {

std::string finding_name(std::string_view subject, const FindingKind& kind, bool with_cause) {
  const std::string cause =
      with_cause && kind.cause != Cause::not_sought ? io::slug(name(kind.cause)) + '-' : "";
  return fmt::format("{}-{}-{}{}", io::slug(subject), kind.routine.name(), cause, info(kind.symptom).name);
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

std::string Report::replay_command(const Evidence& evidence) const {
  return reports::replay_command(subject_words(summary.campaign, evidence.subject), folder / evidence.file,
                                 evidence.kind.symptom);
}

std::string Report::case_command(std::string_view command, const Evidence& evidence) const {
  return reports::case_command(command, subject_words(summary.campaign, evidence.subject),
                               folder / evidence.file);
}

}  // namespace trisafe::reports
