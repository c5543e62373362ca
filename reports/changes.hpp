// What a gate says of its old side, which is an old build or a baseline. Every form of report has the same
// parts.
#pragma once

#include "reports/report.hpp"
#include "reports/table.hpp"

namespace trisafe::reports {

struct Section {
  std::string title;
  std::string introduction;
  std::vector<Table> tables;
  std::string remarks = {};

  [[nodiscard]] std::string to_text(std::size_t width) const;
};

/// What became of the subject's cases, and beside an old build the quality of both. None without an old side,
/// or beside a baseline that still tells the whole truth.
std::vector<Section> change_sections(const Summary& summary, std::size_t subject);
/// Those of every subject.
std::vector<Section> change_sections(const Summary& summary);

/// How many of the fault's cases passed before, and what the others had, as sentences. Empty without an old
/// side.
std::string describe_worsening(const Summary& summary, const FindingKind& kind);

/// What stands above the faults that count, such as "Faults beyond the baseline".
std::string faults_title(const Campaign& campaign);

}  // namespace trisafe::reports
