#include "results/conclusion.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text.hpp"

namespace trisafe::results {
namespace {

using io::grouped;
using oracle::Contract;

std::vector<std::string> doubts_about(const Summary& summary, std::size_t subject) {
  const Tally& total = summary.subjects[subject].total;
  std::vector<std::string> doubts;
  if (total.judged == 0) doubts.emplace_back("No case was judged.");
  if (total.not_run > 0) {
    doubts.push_back(fmt::format("{} cases were not run: {}.", grouped(total.not_run),
                                 summary.campaign.fail_fast
                                     ? "--fail-fast ended the run"
                                     : "it crashed or hung too often (see --patience)"));
  }
  if (total.lost > 0) {
    const std::string& words = summary.subjects[subject].last_words_of_lost;
    doubts.push_back(
        words.empty()
            ? fmt::format("{} cases were lost when its worker was killed from outside.", grouped(total.lost))
            : fmt::format("{} cases were lost when its process ended for no fault of the routine ({}).",
                          grouped(total.lost), io::printable(words)));
  }
  if (total.undecided > 0)
    doubts.push_back(fmt::format("{} verdicts are undecided.", grouped(total.undecided)));
  if (const std::uint64_t vacuous = summary.subjects[subject].vacuous; vacuous > 0) {
    doubts.push_back(fmt::format(
        "On {} benign cases s is zero or tiny. The documented clauses allow that, but it solves nothing.",
        grouped(vacuous)));
  }
  std::vector<std::string> lacking;
  for (const oracle::Routine routine : summary.campaign.subjects[subject].lacking)
    lacking.push_back(routine.name());
  if (!lacking.empty()) doubts.push_back(fmt::format("It lacks {}.", fmt::join(lacking, ", ")));
  if (const std::uint64_t count = summary.subjects[subject].changes.not_compared; count > 0)
    doubts.push_back(fmt::format(
        "{} not be compared, since the old build has no verdict there{}.",
        io::counted(count, "failing case could", "failing cases could"),
        summary.subjects.back().total.not_run > 0 ? ": it crashed or hung too often (see --patience)" : ""));
  return doubts;
}

/// Such as "finite, cnorm".
std::string broken_clauses(const SubjectSummary& subject, Contract part) {
  std::vector<std::string_view> names;
  for (const oracle::ClauseInfo& entry : oracle::all_clauses()) {
    if (entry.contract == part && subject.by_clause[static_cast<std::size_t>(entry.clause)] > 0)
      names.push_back(entry.name);
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

void conclude_gate(const Summary& summary, const SubjectSummary& subject, Conclusion& conclusion) {
  const Campaign& campaign = summary.campaign;
  const bool has_baseline = !campaign.baseline_sha256.empty();
  const bool stale = subject.fixed > 0 && !campaign.allow_fixed;
  conclusion.score = {.judged = subject.total.judged,
                      .faults = subject.new_faults + (stale ? subject.fixed : 0),
                      .doubts = conclusion.doubts.size()};
  conclusion.sentence = fmt::format("{} of {} cases break the {} contract{}.",
                                    subject.new_faults == 0 ? "None" : grouped(subject.new_faults),
                                    grouped(subject.total.judged), name(campaign.contract),
                                    has_baseline ? " beyond the baseline" : "");
  if (subject.fixed > 0) {
    conclusion.sentence += fmt::format(
        " {} no longer{}.", io::counted(subject.fixed, "baseline entry fails", "baseline entries fail"),
        stale && subject.new_faults == 0 ? "; run --update-baseline, or pass --allow-fixed" : "");
  }
}

void conclude_against(const Summary& summary, const SubjectSummary& subject, Conclusion& conclusion) {
  const FateCounts& cases = subject.changes.cases;
  conclusion.score = {
      .judged = subject.total.judged, .faults = subject.new_faults, .doubts = conclusion.doubts.size()};
  conclusion.sentence = fmt::format(
      "{} of {} cases {} worse than with {}. Mended: {}. Broken: {}. Changed in symptom: {}{}. Still "
      "failing: {}.",
      subject.new_faults == 0 ? "None" : grouped(subject.new_faults), grouped(subject.total.judged),
      subject.new_faults > 1 ? "are" : "is", io::printable(summary.campaign.subjects.back().name),
      grouped(cases.mended), grouped(cases.broken), grouped(cases.changed),
      cases.after_nan == 0 ? ""
                           : fmt::format(", in {} of which a NaN or an infinity gave way to a lesser fault",
                                         grouped(cases.after_nan)),
      grouped(cases.still_fail));
}

void conclude_audit(const SubjectInfo& info, const SubjectSummary& subject, Conclusion& conclusion) {
  const Tally& total = subject.total;
  const bool broken = total.breaches > 0 || (info.own_contract() == Contract::strict && total.shortfalls > 0);
  // A routine that the subject lacks is no doubt here: an audit takes what it finds.
  conclusion.score = {.judged = total.judged,
                      .faults = broken ? 1U : 0U,
                      .doubts = total.lost + total.not_run + total.undecided + subject.vacuous};
  const std::string judged = grouped(total.judged);
  if (total.breaches > 0) {
    conclusion.sentence =
        fmt::format("Breaks the manual's contract on {} of {} cases ({}).", grouped(total.breaches), judged,
                    broken_clauses(subject, Contract::documented));
  } else if (total.shortfalls > 0) {
    conclusion.sentence =
        fmt::format("No breach of the manual's contract in {} cases; {} the strict one on {}.", judged,
                    broken ? "breaks" : "falls short of", grouped(total.shortfalls));
  } else {
    conclusion.sentence = fmt::format("No breach of any clause, documented or strict, in {} cases.", judged);
  }
}

void conclude_watch(const Summary& summary, std::size_t subject, Conclusion& conclusion) {
  const Tally& total = summary.subjects[subject].total;
  conclusion.score = {.judged = total.judged, .faults = total.breaches, .doubts = conclusion.doubts.size()};
  const std::string judged = io::counted(total.judged, "judged call", "judged calls");
  conclusion.sentence =
      total.breaches == 0
          ? fmt::format("No breach of the manual's contract in {}.", judged)
          : fmt::format("Breaks the manual's contract on {} of {} ({}).", grouped(total.breaches), judged,
                        broken_clauses(summary.subjects[subject], Contract::documented));
  for (const Watched::Remark& remark : summary.campaign.watched.remarks) {
    if (remark.subject != subject) continue;
    ++(remark.is_breach ? conclusion.score.faults : conclusion.score.doubts);
    conclusion.doubts.push_back(io::printable(remark.text));
  }
}

}  // namespace

Conclusion conclude(const Summary& summary, std::size_t subject) {
  Conclusion conclusion;
  conclusion.doubts = doubts_about(summary, subject);
  if (summary.campaign.against) {
    conclude_against(summary, summary.subjects[subject], conclusion);
  } else if (summary.campaign.command == Command::gate) {
    conclude_gate(summary, summary.subjects[subject], conclusion);
  } else if (summary.campaign.command == Command::watch) {
    conclude_watch(summary, subject, conclusion);
  } else {
    conclude_audit(summary.campaign.subjects[subject], summary.subjects[subject], conclusion);
  }
  if (summary.subjects[subject].total.judged == 0) conclusion.sentence = "No verdict.";
  return conclusion;
}

Outcome conclude(const Summary& summary) {
  Score score;
  for (std::size_t k = 0; k < summary.campaign.judged_subjects(); ++k) {
    const Tally& total = summary.subjects[k].total;
    const bool ours_and_involved = summary.campaign.subjects[k].promise && total.lacking < total.cases();
    const bool answers_for_it = summary.campaign.command != Command::audit || ours_and_involved;
    score += answers_for_it ? conclude(summary, k).score : Score{.judged = total.judged};
  }
  return score.outcome();
}

}  // namespace trisafe::results
