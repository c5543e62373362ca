// A run's findings gathered into distinct faults, across subjects and routines.
#pragma once

#include <set>

#include "reports/report.hpp"

namespace trisafe::reports {

/// A known fault with all its symptoms, or one symptom that the catalogue does not explain.
struct Fault {
  FindingKind kind;  ///< Of its first finding.
  oracle::Symptoms symptoms;
  std::set<oracle::Routine> routines;
  std::vector<std::uint64_t> cases;       ///< For each subject.
  bool on_everyday_input = false;         ///< In this run.
  std::vector<const Evidence*> evidence;  ///< Those that are shown come first.

  /// Such as "finite/scale-not-finite, cnorm/norm-not-finite".
  [[nodiscard]] std::string labels() const;
  [[nodiscard]] std::string routine_names() const;
  /// Such as "cases of clatps: netlib 3,475, atlas 3,476".
  [[nodiscard]] std::string counts(const Campaign& campaign) const;
  /// Whether ordinary input reaches it, and to what effect; empty where that is not known.
  [[nodiscard]] std::string reach() const;
};

/// Those that count against a subject and that the old side does not have. Those with broken cases come
/// first. Apart from that, what the catalogue cannot explain comes first, then what everyday input reaches,
/// then the rest by their counts.
std::vector<Fault> fresh_faults(const Report& report);
/// Those that the baseline lists. They have no evidence.
std::vector<Fault> baseline_faults(const Summary& summary);

/// Lower for a fault that is listed earlier: the unexplained, those that everyday input reaches in the
/// catalogue's order, the other breaches, and shortfalls.
std::pair<int, int> urgency(const FindingKind& kind, bool on_everyday_input = false);

/// The known fault's name; "NEW" for a breach that is not in the catalogue, and for nothing else.
std::string fault_title(const FindingKind& kind);

/// What is worth knowing and changes no verdict: newer checks, withdrawn accusations, and that a shard is a
/// part.
std::vector<std::string> notices(const Report& report);

}  // namespace trisafe::reports
