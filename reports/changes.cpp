#include "reports/changes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/wrap.hpp"
#include "reports/describe.hpp"
#include "reports/faults.hpp"
#include "reports/tables.hpp"

namespace trisafe::reports {
namespace {

using io::grouped;

std::vector<std::string> fate_row(std::string name, const FateCounts& counts) {
  return {std::move(name), grouped(counts.mended), grouped(counts.broken), grouped(counts.changed),
          grouped(counts.still_fail)};
}

Table fate_table(const char* what) {
  return {{{what, "mended", "broken", "changed in symptom", "still fail"}}};
}

/// The title tells whose it is, where the gate has several subjects.
std::string title_for(std::string_view title, const Campaign& campaign, std::size_t subject) {
  return campaign.judged_subjects() == 1
             ? std::string(title)
             : fmt::format("{}: {}", title, io::printable(campaign.subjects[subject].name));
}

Section fate_section(const Summary& summary, std::size_t subject) {
  const Campaign& campaign = summary.campaign;
  const ChangeCounts& changes = summary.subjects[subject].changes;
  Section section{
      title_for("What changed", campaign, subject),
      "A case that is broken passed before. One that changed in symptom failed before, but has a symptom "
      "that it did not have. Both are worse. A case counts under each fault and clause that it has or had.",
      {}};
  Table& faults = section.tables.emplace_back(fate_table("fault"));
  for (const auto& [key, counts] : changes.by_fault) {
    std::string title = fault_title({{}, key.symptom, key.cause});
    // What is gone is no news.
    if (key.cause == Cause::unexplained && counts.broken + counts.changed + counts.still_fail == 0)
      title = "unnamed";
    if (known_fault(key.cause) == nullptr) title.append(" ").append(label(key.symptom));
    faults.rows.push_back(fate_row(title, counts));
    if (!campaign.against) faults.rows.back()[1] = "-";
  }
  if (faults.rows.size() == 1) section.tables.clear();
  if (!campaign.against)
    section.remarks =
        "A baseline does not say which fault a case had, so only the clauses show what was mended.";
  Table& clauses = section.tables.emplace_back(fate_table("clause"));
  for (const auto& [clause, counts] : changes.by_clause)
    clauses.rows.push_back(fate_row(std::string(info(clause).name), counts));
  clauses.rows.push_back(fate_row("all cases", changes.cases));
  if (campaign.against && summary.subjects.back().total.lacking > summary.subjects[subject].total.lacking)
    section.remarks =
        "The old build lacks some of the routines, so a case that fails in one of those counts as broken. ";
  if (campaign.against && changes.cases.still_fail > 0)
    section.remarks += "For examples of what still fails, run the gate without --against.";
  return section;
}

Section quality_section(const Summary& summary, std::size_t subject) {
  const Campaign& campaign = summary.campaign;
  const Quality& quality = summary.subjects[subject].quality;
  Section section{title_for("Quality", campaign, subject),
                  fmt::format("The errors are backward errors. Median / 99th percentile / worst, over {} in "
                              "which both builds have the measure. A case is "
                              "better or worse if they differ by more than one bit. This changes no verdict.",
                              campaign.sample_every == 1
                                  ? "the cases"
                                  : fmt::format("a sample of one case in {},", campaign.sample_every)),
                  {{{{"", "cases", "before", "after", "better", "worse"}}}}};
  const auto add = [&](const char* name, const PairedMeasure& measure, std::string (*show)(double)) {
    section.tables[0].rows.push_back({name, grouped(measure.before.count()), spread(measure.before, show),
                                      spread(measure.after, show), grouped(measure.better),
                                      grouped(measure.worse.count())});
    if (measure.worse.count() > 0)
      section.remarks += fmt::format("For the {}, the greatest loss is {:.1f} bits, in the case {}. ", name,
                                     measure.worse.worst(),
                                     io::printable(campaign.identify(measure.worse.worst_case()).text()));
  };
  add("bits of scale lost", quality.bits_lost, in_bits);
  add("normwise error / u", quality.normwise, from_log2);
  add("componentwise error / u", quality.componentwise, from_log2);
  section.remarks +=
      fmt::format("Among all cases that both solve, regular systems that got s = 0: {} before, and {} after.",
                  grouped(quality.gave_up_before), grouped(quality.gave_up_after));
  return section;
}

}  // namespace

std::string Section::to_text(std::size_t width) const {
  const std::size_t name_at = std::min(title.find(':'), title.size());
  std::string text = fmt::format("\n{}{}\n{}", io::capitalised(title.substr(0, name_at)),
                                 title.substr(name_at), io::wrapped("  ", introduction, width));
  for (const Table& table : tables) text += '\n' + table.to_text(width);
  return remarks.empty() ? text : text + '\n' + io::wrapped("  ", remarks, width);
}

std::vector<Section> change_sections(const Summary& summary, std::size_t subject) {
  const ChangeCounts& changes = summary.subjects[subject].changes;
  const bool has_changed = changes.cases.mended + changes.cases.broken + changes.cases.changed > 0;
  std::vector<Section> sections;
  if (summary.campaign.against ? !changes.by_clause.empty() : has_changed)
    sections.push_back(fate_section(summary, subject));
  if (summary.campaign.against) sections.push_back(quality_section(summary, subject));
  return sections;
}

std::vector<Section> change_sections(const Summary& summary) {
  std::vector<Section> sections;
  for (std::size_t k = 0; k < summary.campaign.judged_subjects(); ++k)
    std::ranges::move(change_sections(summary, k), std::back_inserter(sections));
  return sections;
}

std::string describe_worsening(const Summary& summary, const FindingKind& kind) {
  FateCounts total;
  for (const SubjectSummary& subject : summary.subjects) {
    const auto found = subject.changes.worse_by_fault.find({kind.cause, kind.symptom});
    if (found != subject.changes.worse_by_fault.end()) total += found->second;
  }
  std::vector<std::string> sentences;
  if (total.broken > 0)
    sentences.push_back(
        fmt::format("Broken: {} before.", io::counted(total.broken, "case passed", "cases passed")));
  if (total.broken > 0 && summary.campaign.against && known_fault(kind.cause) != nullptr &&
      summary.subjects.back().by_cause.contains(kind.cause))
    sentences.emplace_back(
        "The old build has this fault too, so the change either lets it reach further, or has a new "
        "fault that looks like it.");
  if (total.changed > 0) {
    std::vector<std::string> labels;
    for (const oracle::Symptom symptom : total.replaced) labels.push_back(label(symptom));
    sentences.push_back(fmt::format(
        "Changed in symptom: {} before too, {}.", io::counted(total.changed, "case failed", "cases failed"),
        labels.empty() ? "but without this" : fmt::format("with {}", fmt::join(labels, " or "))));
  }
  if (total.after_nan > 0)
    sentences.push_back(
        fmt::format("In {} a NaN or an infinity gave way to this lesser fault.",
                    total.after_nan == total.changed ? "each," : grouped(total.after_nan) + " of those,"));
  return fmt::format("{}", fmt::join(sentences, " "));
}

std::string faults_title(const Campaign& campaign) {
  if (campaign.against) return "Worse than the old build";
  return campaign.baseline_sha256.empty() ? "Faults" : "Faults beyond the baseline";
}

}  // namespace trisafe::reports
