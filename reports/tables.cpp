#include "reports/tables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text.hpp"
#include "reports/describe.hpp"
#include "reports/faults.hpp"
#include "reports/unchecked.hpp"

namespace trisafe::reports {
namespace {

using io::grouped;
using oracle::Contract;
using Row = std::vector<std::string>;

template <class Cell>
Row across_subjects(const Summary& summary, Row row, const Cell& cell) {
  for (const SubjectSummary& subject : summary.subjects) row.push_back(cell(subject));
  return row;
}

Table with_subject_columns(const Summary& summary, Row header) {
  for (const SubjectInfo& subject : summary.campaign.subjects) header.push_back(subject.name);
  return {{header}};
}

/// One row for each subject for which `cells` gives any.
template <class Cells>
Table with_subject_rows(const Summary& summary, const Row& header, const Cells& cells) {
  Table table{{header}};
  for (std::size_t k = 0; k < summary.subjects.size(); ++k) {
    Row row = summary.subjects[k].total.judged > 0 ? cells(summary.subjects[k]) : Row{};
    if (row.empty()) continue;
    row.insert(row.begin(), summary.campaign.subjects[k].name);
    table.rows.push_back(row);
  }
  return table;
}

std::string part_cell(const Tally& tally, Contract part) {
  return count_cell(tally, part == Contract::documented ? tally.breaches : tally.shortfalls);
}

std::string percent(std::uint64_t part, std::uint64_t whole) {
  return fmt::format("{:.1f}%",
                     whole == 0 ? 0 : 100 * static_cast<double>(part) / static_cast<double>(whole));
}

}  // namespace

std::string spread(const Distribution& values, std::string (*show)(double)) {
  if (values.count() == 0) return "-";
  return fmt::format("{} / {} / {}", show(values.quantile(0.5)), show(values.quantile(0.99)),
                     show(values.worst()));
}

Tally FamilyRow::sum(const SubjectSummary& subject) const {
  Tally total;
  for (const std::size_t family : families) total += subject.by_family[family];
  return total;
}

std::vector<FamilyRow> family_rows(const Campaign& campaign, bool by_group) {
  std::vector<FamilyRow> rows;
  if (!campaign.corpus.empty()) rows.push_back({std::string(kCorpus), {campaign.groups.size()}});
  for (std::size_t family = 0; family < campaign.groups.size(); ++family) {
    const std::string& name = by_group ? campaign.groups[family] : campaign.selection.families[family];
    auto row =
        std::find_if(rows.begin(), rows.end(), [&](const FamilyRow& other) { return other.name == name; });
    if (row == rows.end()) row = rows.insert(row, {name, {}});
    row->families.push_back(family);
  }
  return rows;
}

std::string count_cell(const Tally& tally, std::uint64_t count) {
  if (tally.judged > 0) return grouped(count);
  if (tally.not_checked > 0 && tally.lost + tally.not_run == 0) return "not checked";
  return tally.cases() == 0 ? "-" : tally.lacking == tally.cases() ? "lacking" : "not run";
}

Table family_table(const Summary& summary, Contract part) {
  Table table = with_subject_columns(summary, {"family", "cases"});
  for (const FamilyRow& row : family_rows(summary.campaign, summary.campaign.groups.size() > 12)) {
    table.rows.push_back(
        across_subjects(summary, {row.name, grouped(row.sum(summary.subjects.front()).cases())},
                        [&](const SubjectSummary& subject) { return part_cell(row.sum(subject), part); }));
  }
  return table;
}

Table routine_table(const Summary& summary, Contract part) {
  Table table = with_subject_columns(summary, {"routine", "cases"});
  for (const oracle::Routine routine : summary.campaign.routines()) {
    table.rows.push_back(across_subjects(
        summary, {routine.name(), grouped(summary.subjects.front().by_routine.at(routine).cases())},
        [&](const SubjectSummary& subject) { return part_cell(subject.by_routine.at(routine), part); }));
  }
  return table;
}

Table clause_table(const Summary& summary, Contract part) {
  Table table = with_subject_columns(summary, {"clause"});
  for (const oracle::ClauseInfo& entry : oracle::all_clauses()) {
    if (entry.contract != part || !summary.campaign.has_clause(entry.clause)) continue;
    Row& row = table.rows.emplace_back(Row{std::string(entry.name)});
    for (std::size_t k = 0; k < summary.subjects.size(); ++k) {
      const std::uint64_t count = summary.subjects[k].by_clause[static_cast<std::size_t>(entry.clause)];
      const std::string_view extent = how_far_checked(summary.campaign.subjects[k], entry.clause);
      row.push_back(count == 0 && !extent.empty() ? std::string(extent)
                                                  : count_cell(summary.subjects[k].total, count));
    }
  }
  return table;
}

Table callers_table(const Campaign& campaign) {
  Table table{{{"routine", "caller", "calls", "cases"}}, 2};
  for (const results::Watched::Group& group : campaign.watched.groups) {
    table.rows.push_back({group.routine.name(), campaign.selection.families[group.place],
                          grouped(group.calls), grouped(group.cases)});
  }
  return table;
}

Table clause_definitions() {
  Table table{{{"clause", "contract", "holds when"}}, 3};
  for (const oracle::ClauseInfo& entry : oracle::all_clauses()) {
    table.rows.push_back(
        {std::string(entry.name), std::string(name(entry.contract)), std::string(entry.holds_when)});
  }
  return table;
}

Table statistics_table(const Summary& summary) {
  const Row header{"subject", "bits of scale lost", "normwise error / u", "componentwise error / u",
                   "not finite"};
  return with_subject_rows(summary, header, [](const SubjectSummary& subject) {
    return Row{spread(subject.bits_lost, in_bits), spread(subject.normwise, from_log2),
               spread(subject.componentwise, from_log2), grouped(subject.normwise.not_finite())};
  });
}

Table scale_table(const Summary& summary) {
  return with_subject_rows(
      summary, {"subject", "s = 1", "0 < s < 1", "s = 0", "s > 1", "NaN, infinite, negative or unwritten"},
      [](const SubjectSummary& subject) {
        const ScaleCounts& s = subject.scales;
        return Row{grouped(s.one), grouped(s.below_one), grouped(s.zero), grouped(s.above_one),
                   grouped(s.not_finite)};
      });
}

Table comparison_table(const Summary& summary) {
  const Row header{"subject",      "agree",        "only s differs", "differ: ours right",
                   "theirs right", "both allowed", "both wrong"};
  return with_subject_rows(summary, header, [](const SubjectSummary& subject) {
    const Comparison& c = subject.comparison;
    if (c.same + c.scale_differs + c.ours_right + c.theirs_right + c.both_allowed + c.both_wrong == 0)
      return Row{};
    return Row{grouped(c.same),         grouped(c.scale_differs), grouped(c.ours_right),
               grouped(c.theirs_right), grouped(c.both_allowed),  grouped(c.both_wrong)};
  });
}

Table path_table(const Summary& summary) {
  const Row header{"subject", "breaches on the unprotected path", "on the guarded path",
                   "where xTPTRS succeeds"};
  return with_subject_rows(summary, header, [&](const SubjectSummary& subject) {
    const auto on = [&](oracle::Path path) {
      return grouped(subject.by_path[static_cast<std::size_t>(path)].breaches);
    };
    return Row{on(oracle::Path::unprotected), on(oracle::Path::guarded),
               summary.campaign.unprotected.empty() ? "not run" : grouped(subject.unprotected_did_better)};
  });
}

Table known_table(const Summary& summary) {
  Table table{{{"fault", "listed for"}}, 2};
  if (summary.campaign.against) return table;
  for (const Fault& fault : baseline_faults(summary))
    table.rows.push_back({known_fault(fault.kind.cause) != nullptr ? fault_title(fault.kind) : fault.labels(),
                          fault.counts(summary.campaign)});
  return table;
}

Table fixed_table(const Summary& summary) {
  Table table{{{"subject", "baseline entry", "first case", "no longer failing", "still failing"}}, 3};
  for (std::size_t k = 0; k < summary.subjects.size() && !summary.campaign.against; ++k) {
    for (const auto& [kind, finding] : summary.subjects[k].findings) {
      if (finding.fixed == 0) continue;
      std::uint64_t still_failing = 0;
      for (const auto& [other, same] : summary.subjects[k].findings)
        still_failing += other.routine == kind.routine && other.symptom == kind.symptom ? same.known : 0;
      table.rows.push_back({summary.campaign.subjects[k].name, label(kind.symptom),
                            summary.campaign.identify(finding.first_fixed).text(), grouped(finding.fixed),
                            grouped(still_failing)});
    }
  }
  return table;
}

std::string describe_paths(const Summary& summary) {
  const std::uint64_t unprotected = summary.paths[static_cast<std::size_t>(oracle::Path::unprotected)];
  const std::uint64_t guarded = summary.paths[static_cast<std::size_t>(oracle::Path::guarded)];
  std::string text = fmt::format(
      "The manual's growth bound sends {} of the finite systems down the unprotected path and {} down the "
      "guarded one.",
      percent(unprotected, unprotected + guarded), percent(guarded, unprotected + guarded));
  const auto count = [&](Unprotected outcome) {
    return summary.unprotected[static_cast<std::size_t>(outcome)];
  };
  const std::uint64_t tried =
      count(Unprotected::solved) + count(Unprotected::overflowed) + count(Unprotected::inaccurate);
  if (tried == 0) return text;
  return text + fmt::format(
                    " LAPACKE's xTPTRS, which has no protection, overflows on {} ({}) of the {} non-singular "
                    "ones, and is inaccurate on {}.",
                    grouped(count(Unprotected::overflowed)), percent(count(Unprotected::overflowed), tried),
                    grouped(tried), grouped(count(Unprotected::inaccurate)));
}

}  // namespace trisafe::reports
