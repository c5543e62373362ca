#include "reports/faults.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text.hpp"
#include "reports/unchecked.hpp"

namespace trisafe::reports {
namespace {

using oracle::Contract;

bool is_same_fault(const FindingKind& a, const FindingKind& b) {
  return FaultKey(a.cause, a.symptom) == FaultKey(b.cause, b.symptom);
}

std::vector<Fault> gather(const Summary& summary, std::uint64_t Finding::*of_finding,
                          std::uint64_t CauseCounts::*of_cause) {
  std::vector<Fault> faults;
  for (std::size_t k = 0; k < summary.subjects.size(); ++k) {
    for (const auto& [kind, finding] : summary.subjects[k].findings) {
      if (finding.*of_finding == 0 || !belongs_to(kind.symptom, summary.campaign.contract_of(k))) continue;
      auto fault = std::find_if(faults.begin(), faults.end(), [&wanted = kind](const Fault& other) {
        return is_same_fault(other.kind, wanted);
      });
      if (fault == faults.end()) {
        fault = faults.emplace(fault);
        fault->kind = kind;
        fault->cases.resize(summary.subjects.size());
      }
      fault->symptoms.add(kind.symptom);
      fault->routines.insert(kind.routine);
      fault->on_everyday_input |= finding.on_everyday_input;
      // One case can show two symptoms of a known fault.
      fault->cases[k] = known_fault(kind.cause) != nullptr
                            ? summary.subjects[k].by_cause.at(kind.cause).*of_cause
                            : fault->cases[k] + finding.*of_finding;
    }
  }
  const auto rank = [](const Fault& fault) {
    return std::pair(urgency(fault.kind, fault.on_everyday_input),
                     UINT64_MAX - std::accumulate(fault.cases.begin(), fault.cases.end(), std::uint64_t{0}));
  };
  std::stable_sort(faults.begin(), faults.end(),
                   [&](const Fault& a, const Fault& b) { return rank(a) < rank(b); });
  return faults;
}

std::string newer_checks(const Campaign& campaign) {
  std::vector<std::string> parts;
  for (const oracle::Revision later : campaign.revision.later_ones())
    parts.push_back(fmt::format("revision {} of the contract, with {}", later.number(), later.novelties()));
  if (!campaign.newer_corpus.empty()) {
    const std::span shown =
        std::span(campaign.newer_corpus).first(std::min<std::size_t>(campaign.newer_corpus.size(), 3));
    parts.push_back(fmt::format("{} more of the corpus ({}{})", campaign.newer_corpus.size(),
                                io::printable(fmt::format("{}", fmt::join(shown, ", "))),
                                shown.size() < campaign.newer_corpus.size() ? ", ..." : ""));
  }
  return fmt::format("{}", fmt::join(parts, "; and "));
}

}  // namespace

std::string Fault::labels() const {
  std::vector<std::string> names;
  for (const oracle::Symptom symptom : symptoms) names.push_back(label(symptom));
  return fmt::format("{}", fmt::join(names, ", "));
}

std::string Fault::counts(const Campaign& campaign) const {
  std::vector<std::string> subjects;
  for (std::size_t k = 0; k < cases.size(); ++k) {
    if (cases[k] > 0)
      subjects.push_back(
          fmt::format("{} {}", io::printable(campaign.subjects[k].name), io::grouped(cases[k])));
  }
  return fmt::format("cases of {}: {}", routine_names(), fmt::join(subjects, ", "));
}

std::string Fault::routine_names() const {
  if (routines.size() == oracle::kRoutineCount) return fmt::format("all {} routines", routines.size());
  return routine_list(std::vector(routines.begin(), routines.end()));
}

std::string Fault::reach() const {
  const KnownFault* known = known_fault(kind.cause);
  if (known != nullptr && (known->everyday || !on_everyday_input)) return reach_of(*known);
  return on_everyday_input ? "Everyday input reaches it." : "";
}

std::vector<Fault> fresh_faults(const Report& report) {
  std::vector<Fault> faults = gather(report.summary, &Finding::count, &CauseCounts::fresh);
  for (Fault& fault : faults) {
    for (const Evidence& evidence : report.findings) {
      if (is_same_fault(evidence.kind, fault.kind) && fault.cases[evidence.subject] > 0)
        fault.evidence.push_back(&evidence);
    }
    std::ranges::stable_sort(fault.evidence, {}, [](const Evidence* evidence) {
      return std::tuple(!evidence->is_shown, !evidence->example.has_wrong_answer(),
                        evidence->finding.best.awkwardness);
    });
  }
  // What has broken a case that passed matters more than what has changed a failing one.
  std::stable_partition(faults.begin(), faults.end(), [&](const Fault& fault) {
    return std::ranges::any_of(report.summary.subjects, [&](const SubjectSummary& subject) {
      const auto found = subject.changes.worse_by_fault.find({fault.kind.cause, fault.kind.symptom});
      return found != subject.changes.worse_by_fault.end() && found->second.broken > 0;
    });
  });
  return faults;
}

std::vector<Fault> baseline_faults(const Summary& summary) {
  return gather(summary, &Finding::known, &CauseCounts::known);
}

std::pair<int, int> urgency(const FindingKind& kind, bool on_everyday_input) {
  const KnownFault* known = known_fault(kind.cause);
  if (known != nullptr && known->everyday) return {1, static_cast<int>(kind.cause)};
  const int unusual = on_everyday_input ? 0 : 1;
  if (kind.cause == Cause::unexplained) return {0, unusual};
  return {belongs_to(kind.symptom, Contract::documented) ? 2 : 3, unusual};
}

std::string fault_title(const FindingKind& kind) {
  if (kind.cause == Cause::unexplained) return "NEW";
  if (kind.cause != Cause::not_sought) return std::string(name(kind.cause));
  return belongs_to(kind.symptom, Contract::documented) ? "breach" : "shortfall";
}

std::vector<std::string> notices(const Report& report) {
  const Summary& summary = report.summary;
  std::vector<std::string> lines;
  std::uint64_t withdrawn = 0;
  std::uint64_t fresh = 0;
  for (const SubjectSummary& subject : summary.subjects) {
    withdrawn += subject.withdrawn;
    fresh += subject.new_faults;
  }
  if (withdrawn > 0)
    lines.push_back(fmt::format("{} no longer called a fault: trisafe has withdrawn that accusation.",
                                io::counted(withdrawn, "baseline entry is", "baseline entries are")));
  if (const std::string checks = newer_checks(summary.campaign);
      !checks.empty() && !summary.campaign.baseline_sha256.empty()) {
    // An update would absorb the new faults.
    lines.push_back(
        fmt::format("The baseline pins this run, so these newer checks were left out: {}.{}", checks,
                    fresh == 0 ? " To adopt them, run the same gate with --update-baseline." : ""));
  }
  if (summary.shard.count > 1)
    lines.push_back(
        fmt::format("This is shard {} of {}, a part of the campaign. 'trisafe report' on all the shards "
                    "gives the verdict on the whole.",
                    summary.shard.index, summary.shard.count));
  for (const std::string& notice : report.host_notices) lines.push_back(io::printable(notice));
  return lines;
}

}  // namespace trisafe::reports
