#include "reports/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text.hpp"
#include "reports/commands.hpp"
#include "reports/describe.hpp"
#include "reports/evidence_text.hpp"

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
          fmt::format("case {}, seed {}", summary.campaign.identify(finding.best.number).text(),
                      summary.campaign.selection.seed);
      findings.push_back({subject, kind, finding, fmt::format("findings/{}.json", name), origin, {}, {}});
    }
  }
  std::stable_partition(findings.begin(), findings.end(), [](const Evidence& evidence) {
    return belongs_to(evidence.kind.symptom, oracle::Contract::documented);
  });
  return findings;
}

void choose_examples(const Campaign& campaign, std::vector<Evidence>& findings) {
  const auto group_of = [&](const Evidence& evidence) {
    const FindingKind& kind = evidence.kind;
    const bool counts = belongs_to(kind.symptom, campaign.contract_of(evidence.subject));
    return std::tuple(counts ? std::optional(FaultKey(kind.cause, kind.symptom)) : std::nullopt,
                      counts ? oracle::Clause{} : info(kind.symptom).clause,
                      counts && known_fault(kind.cause) == nullptr ? evidence.subject : 0);
  };
  const auto rank = [&](std::size_t k) {
    const Candidate& best = findings[k].finding.best;
    return std::tuple(!findings[k].example.has_wrong_answer(), best.awkwardness, best.number);
  };
  std::map<decltype(group_of({})), std::size_t> chosen;
  for (std::size_t k = 0; k < findings.size(); ++k) {
    std::size_t& so_far = chosen.try_emplace(group_of(findings[k]), k).first->second;
    if (rank(k) < rank(so_far)) so_far = k;
  }
  for (std::size_t k = 0; k < findings.size(); ++k) {
    findings[k].shown_by = chosen.at(group_of(findings[k]));
    findings[k].is_shown = findings[k].shown_by == k;
  }
}

std::string Report::example_lines(const Evidence& evidence, std::size_t width) const {
  std::string lines = case_lines(evidence.shown(), width);
  if (!evidence.shrunk) return lines;
  const std::string source = describe_call(evidence.example.problem);
  if (summary.campaign.command == Command::watch)
    return lines + labelled_lines(
                       "from", fmt::format("This is shrunk from the program's own call, {}.", source), width);
  return lines +
         labelled_lines("from",
                        fmt::format("This is shrunk, and the baseline cannot say whether it failed before. "
                                    "The case that is beyond the baseline, and that is replayed, is {}.",
                                    source),
                        width);
}

std::string Report::replay_command(const Evidence& evidence) const {
  return reports::replay_command(subject_words(summary.campaign, evidence.subject), folder / evidence.file,
                                 evidence.kind.symptom);
}

std::string Report::case_command(std::string_view command, const Evidence& evidence) const {
  // Without the old build, shrinking could slip into a case that it fails too.
  const char* option = !summary.campaign.against ? ""
                       : command == "reproduce"  ? " --no-shrink"
                                                 : " --no-corpus";
  return reports::case_command(command, subject_words(summary.campaign, evidence.subject),
                               folder / evidence.file) +
         option;
}

}  // namespace trisafe::reports
