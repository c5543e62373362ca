// The tables that the terminal, Markdown and HTML reports share.
#pragma once

#include "reports/report.hpp"
#include "reports/table.hpp"

namespace trisafe::reports {

/// Families that are shown as one row: each by itself, or by group if there are many.
struct FamilyRow {
  std::string name;
  std::vector<std::size_t> families;  ///< By CaseId::place.

  [[nodiscard]] Tally sum(const SubjectSummary& subject) const;
};

std::vector<FamilyRow> family_rows(const Campaign& campaign, bool by_group);

/// Median, 99th percentile and worst, each as `show` writes it.
std::string spread(const Distribution& values, std::string (*show)(double));

/// `count`, unless the subject was not judged on any of these cases.
std::string count_cell(const Tally& tally, std::uint64_t count);

// `part` picks the documented clauses, or those that only the strict contract has.
Table family_table(const Summary& summary, oracle::Contract part);
Table routine_table(const Summary& summary, oracle::Contract part);
Table clause_table(const Summary& summary, oracle::Contract part);

/// Only a header unless the run is a watch that saw calls.
Table callers_table(const Campaign& campaign);

Table clause_definitions();
Table statistics_table(const Summary& summary);
Table scale_table(const Summary& summary);
/// Only a header unless the run has our default solver and another subject.
Table comparison_table(const Summary& summary);
Table path_table(const Summary& summary);
/// Only a header unless some baseline entry still fails.
Table known_table(const Summary& summary);
/// Only a header unless some baseline entry no longer fails.
Table fixed_table(const Summary& summary);

/// How the cases divide between the manual's paths, and how xTPTRS fared.
std::string describe_paths(const Summary& summary);

}  // namespace trisafe::reports
