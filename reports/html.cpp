#include <fmt/format.h>
#include <fmt/ranges.h>

#include <kainjow/mustache.hpp>

#include "io/text.hpp"
#include "reports/changes.hpp"
#include "reports/describe.hpp"
#include "reports/evidence_text.hpp"
#include "reports/faults.hpp"
#include "reports/manual.hpp"
#include "reports/plots.hpp"
#include "reports/reproducer.hpp"
#include "reports/tables.hpp"
#include "reports/template.hpp"
#include "reports/unchecked.hpp"

namespace trisafe::reports {
namespace {

using io::grouped;
using io::printable;
using kainjow::mustache::list;
using kainjow::mustache::object;
using oracle::Contract;

constexpr std::string_view kPage =
#include "report.html.inc"
    ;

/// Findings are shown in full until the page reaches the first size, and listed until the second.
constexpr std::size_t kFullUntil = 2'000'000;
constexpr std::size_t kListedUntil = 2'800'000;

std::string anchor(const Evidence& evidence) { return std::filesystem::path(evidence.file).stem(); }

kainjow::mustache::data if_drawn(const std::string& plot) {
  return plot.empty() ? kainjow::mustache::data(false) : kainjow::mustache::data(plot);
}

list subject_cards(const Summary& summary) {
  list cards;
  for (std::size_t k = 0; k < summary.subjects.size(); ++k) {
    const SubjectInfo& about = summary.campaign.subjects[k];
    const SubjectSummary& subject = summary.subjects[k];
    const bool is_old = k == summary.campaign.judged_subjects();
    const Conclusion conclusion =
        is_old ? Conclusion{{}, "This is the old build.", {}} : conclude(summary, k);
    list files;
    std::vector<LoadedFile> loaded = about.files;
    loaded.insert(loaded.end(), about.late_files.begin(), about.late_files.end());
    for (const LoadedFile& file : loaded) {
      files.emplace_back(object{{"supplies", file.supplies.empty() ? "other code" : printable(file.supplies)},
                                {"path", printable(file.path)},
                                {"sha256", printable(file.sha256)}});
    }
    std::vector<std::string> limits = is_old ? std::vector<std::string>{} : unchecked_sentences(summary, k);
    limits.insert(limits.begin(), conclusion.doubts.begin(), conclusion.doubts.end());
    cards.emplace_back(
        object{{"name", printable(about.name)},
               {"library", describe_build(about)},
               {"outcome", std::string(is_old ? "old" : name(conclusion.outcome()))},
               {"sentence", printable(fmt::format("{} {}", conclusion.sentence, fmt::join(limits, " ")))},
               {"notes", printable(fmt::format("{}", fmt::join(about.notes, " ")))},
               {"files", files},
               {"scale_plot", if_drawn(scale_plot(subject, summary))},
               {"bits_lost_plot", if_drawn(bits_lost_plot(subject, summary))},
               {"worst_bits",
                subject.bits_lost.count() > 0 ? fmt::format("{:.1f}", subject.bits_lost.worst()) : "-"},
               {"worst_normwise", from_log2(subject.normwise.worst())},
               {"worst_componentwise", from_log2(subject.componentwise.worst())},
               {"worst_forward", from_log2(subject.forward.worst())},
               {"unmeasured", grouped(subject.scales.zero + subject.scales.not_finite)},
               {"normwise_plot", if_drawn(normwise_plot(subject))},
               {"componentwise_plot", if_drawn(componentwise_plot(subject, summary.campaign))},
               {"forward_plot", if_drawn(forward_plot(subject))}});
  }
  return cards;
}

list fault_rows(const Report& report, const std::vector<Fault>& faults) {
  const Campaign& campaign = report.summary.campaign;
  list rows;
  for (const Fault& fault : faults) {
    list counts;
    for (std::size_t k = 0; k < fault.cases.size(); ++k) {
      if (fault.cases[k] == 0) continue;
      const auto shown = std::find_if(fault.evidence.begin(), fault.evidence.end(),
                                      [&](const Evidence* evidence) { return evidence->subject == k; });
      object count{{"subject", printable(campaign.subjects[k].name)}, {"count", grouped(fault.cases[k])}};
      if (shown != fault.evidence.end()) count["anchor"] = anchor(**shown);
      counts.emplace_back(count);
    }
    object row{{"title", fault_title(fault.kind)},
               {"is_new", fault.kind.cause == Cause::unexplained},
               {"sentence", std::string(sentence(fault.kind))},
               {"reach", fault.reach()},
               {"labels", fault.labels()},
               {"routines", fault.routine_names()},
               {"counts", counts}};
    if (!fault.evidence.empty()) row["worsening"] = describe_worsening(report.summary, fault.kind);
    if (const KnownFault* known = known_fault(fault.kind.cause))
      row["known"] = object{{"cause", std::string(known->cause)},
                            {"mending", std::string(known->mending)},
                            {"manual", link_to(manual_section(*known))}};
    rows.emplace_back(row);
  }
  return rows;
}

list fault_tables(const Report& report) {
  const bool has_baseline = !report.summary.campaign.baseline_sha256.empty();
  list tables{object{{"id", "faults"},
                     {"heading", faults_title(report.summary.campaign)},
                     {"faults", fault_rows(report, fresh_faults(report))}}};
  if (has_baseline)
    tables.emplace_back(object{{"id", "known"},
                               {"heading", "Known, from the baseline"},
                               {"faults", fault_rows(report, baseline_faults(report.summary))}});
  return tables;
}

list change_parts(const Summary& summary) {
  list parts;
  for (const Section& section : change_sections(summary)) {
    std::string tables;
    for (const Table& table : section.tables) tables += table.to_html();
    parts.emplace_back(object{{"title", section.title},
                              {"introduction", section.introduction},
                              {"tables", tables},
                              {"remarks", section.remarks}});
  }
  return parts;
}

/// A count that leads to the commonest finding behind it.
std::string grid_link(const Report& report, const FamilyRow& row, std::size_t subject, Contract part,
                      std::uint64_t count) {
  const Evidence* commonest = nullptr;
  std::uint64_t most = 0;
  for (const Evidence& evidence : report.findings) {
    if (evidence.subject != subject || info(info(evidence.kind.symptom).clause).contract != part) continue;
    std::uint64_t here = 0;
    for (const std::size_t family : row.families)
      here += evidence.finding.by_family.contains(family) ? evidence.finding.by_family.at(family) : 0;
    if (here > most) commonest = &evidence;
    most = std::max(most, here);
  }
  return commonest == nullptr ? grouped(count)
                              : fmt::format(R"(<a href="#{}">{}</a>)", anchor(*commonest), grouped(count));
}

list grid_rows(const Report& report, bool by_group) {
  list rows;
  for (const FamilyRow& row : family_rows(report.summary.campaign, by_group)) {
    list cells;
    for (std::size_t k = 0; k < report.summary.subjects.size(); ++k) {
      const Tally tally = row.sum(report.summary.subjects[k]);
      cells.emplace_back(object{
          {"breached", tally.breaches > 0},
          {"documented", tally.judged > 0 ? grid_link(report, row, k, Contract::documented, tally.breaches)
                                          : count_cell(tally, 0)},
          {"strict", tally.judged > 0 ? grid_link(report, row, k, Contract::strict, tally.shortfalls) : ""}});
    }
    rows.emplace_back(object{{"family", printable(row.name)},
                             {"cases", grouped(row.sum(report.summary.subjects.front()).cases())},
                             {"cells", cells}});
  }
  return rows;
}

object finding_card(const Report& report, const Evidence& evidence, bool in_full) {
  object card{{"anchor", anchor(evidence)},
              {"subject", printable(report.summary.campaign.subjects[evidence.subject].name)},
              {"kind", fmt::format("{} {}", evidence.kind.routine.name(), label(evidence.kind.symptom))},
              {"title", fault_title(evidence.kind)},
              {"sentence", std::string(sentence(evidence.kind))},
              {"count", grouped(evidence.finding.count)},
              {"replay", report.replay_command(evidence)}};
  if (!in_full) return card;
  card["reproduce"] = report.case_command("reproduce", evidence);
  if (!evidence.is_shown) {
    card["shown_by"] = anchor(report.findings[evidence.shown_by]);
    return card;
  }
  const oracle::Problem& problem = evidence.shown().problem;
  card["full"] = object{{"origin", printable(evidence.shown().origin)},
                        {"lines", report.example_lines(evidence, io::kPlainWidth)}};
  if (problem.entries.size() + problem.size() <= 200) card["program"] = c_reproducer(evidence.shown());
  return card;
}

/// Adds as many findings as fit beside the `size` bytes that the page has without them.
void add_findings(const Report& report, std::size_t size, object& page) {
  std::array<list, 2> parts;
  std::size_t shown = 0;
  for (; shown < report.findings.size() && size < kListedUntil; ++shown) {
    const Evidence& evidence = report.findings[shown];
    const object card = finding_card(report, evidence, size < kFullUntil);
    // An upper bound on what the card adds: its escaped fields, and the markup around them.
    size +=
        600 + render(
                  "{{anchor}}{{subject}}{{kind}}{{sentence}}{{replay}}{{reproduce}}{{shown_by}}{{program}}"
                  "{{#full}}{{origin}}{{lines}}{{/full}}",
                  card)
                  .size();
    parts[belongs_to(evidence.kind.symptom, Contract::documented) ? 0 : 1].emplace_back(card);
  }
  page["parts"] = list{object{{"title", "Documented breaches"}, {"findings", parts[0]}},
                       object{{"title", "Strict shortfalls"}, {"findings", parts[1]}}};
  if (shown < report.findings.size()) page["left_out"] = grouped(report.findings.size() - shown);
}

}  // namespace

std::string to_html(const Report& report) {
  const Summary& summary = report.summary;
  const Campaign& campaign = summary.campaign;
  list provenance{object{{"key", "trisafe"}, {"value", printable(campaign.trisafe_version)}}};
  if (campaign.command != Command::watch)
    provenance.emplace_back(object{{"key", "seed"}, {"value", std::to_string(campaign.selection.seed)}});
  if (!campaign.unprotected.empty())
    provenance.emplace_back(object{{"key", "xTPTRS"}, {"value", printable(campaign.unprotected)}});
  for (const auto& [key, value] : report.host)
    provenance.emplace_back(object{{"key", printable(key)}, {"value", printable(value)}});
  list notes;
  for (const std::string& notice : notices(report)) notes.emplace_back(notice);
  object page{
      {"fault_tables", fault_tables(report)},
      {"changes", change_parts(summary)},
      {"notices", notes},
      {"command", std::string(name(campaign.command))},
      {"scope", describe_cases(campaign, summary.shard, summary.cases)},
      {"sample", describe_sample(summary)},
      {"subjects", subject_cards(summary)},
      {"grids", list{object{{"id", "groups"}, {"folded", false}, {"rows", grid_rows(report, true)}},
                     object{{"id", "families"}, {"folded", true}, {"rows", grid_rows(report, false)}}}},
      {"documented_clauses", clause_table(summary, Contract::documented).to_html()},
      {"strict_clauses", clause_table(summary, Contract::strict).to_html()},
      {"scales", scale_table(summary).to_html()},
      {"statistics", statistics_table(summary).to_html()},
      {"paths_text", describe_paths(summary)},
      {"paths", path_table(summary).to_html()},
      {"undecided_references", grouped(summary.undecided_references)},
      {"definitions", clause_definitions().to_html()},
      {"provenance", provenance}};
  const auto any_has = [&](const auto member) {
    return std::ranges::any_of(summary.subjects,
                               [&](const SubjectSummary& subject) { return (subject.*member).count() > 0; });
  };
  page["has_bits"] = any_has(&SubjectSummary::bits_lost);
  page["has_normwise"] = any_has(&SubjectSummary::normwise_plot);
  page["has_componentwise"] = any_has(&SubjectSummary::componentwise_plot);
  page["has_forward"] = any_has(&SubjectSummary::forward_plot);
  if (campaign.routines().size() > 1)
    page["routines"] = routine_table(summary, Contract::documented).to_html();
  if (const Table table = comparison_table(summary); table.rows.size() > 1)
    page["comparison"] = table.to_html();
  if (const Table table = callers_table(campaign); table.rows.size() > 1) page["callers"] = table.to_html();
  if (const Table table = fixed_table(summary); table.rows.size() > 1) page["fixed"] = table.to_html();
  add_findings(report, render(kPage, page).size(), page);
  return render(kPage, page);
}

}  // namespace trisafe::reports
