#include "results/summary.hpp"

#include <functional>
#include <set>

#include "oracle/case.hpp"

namespace trisafe::results {
namespace {

using oracle::Clause;
using oracle::Ending;
using oracle::Verdict;

Axis scale_axis(const Campaign& campaign) {
  return {
      static_cast<double>((campaign.has_double() ? oracle::kDouble : oracle::kSingle).smallest_exponent()),
      0};
}

Axis order_axis(const Campaign& campaign) {
  return {0, campaign.selection.sizes && campaign.selection.sizes->second > 512 ? 12.0 : 9.0};
}

constexpr Axis kBackwardErrorAxis{-8, 32};

Tally tally_of(const Result& result, oracle::Contract contract) {
  Tally tally;
  tally.lost = result.ending == Ending::lost ? 1 : 0;
  tally.not_run = result.ending == Ending::not_run ? 1 : 0;
  tally.lacking = result.ending == Ending::lacking ? 1 : 0;
  tally.not_checked = result.ending == Ending::not_checked ? 1 : 0;
  if (!result.was_judged()) return tally;
  tally.judged = 1;
  tally.undecided = result.verdicts.of(contract) == Verdict::undecided ? 1 : 0;
  tally.breaches = result.is_breach() ? 1 : 0;
  tally.shortfalls = result.falls_short() ? 1 : 0;
  return tally;
}

std::uint64_t& count_for(Measure log2_scale, ScaleCounts& counts) {
  if (std::isinf(log2_scale)) return log2_scale > 0 ? counts.not_finite : counts.zero;
  if (log2_scale == 0) return counts.one;
  return log2_scale > 0 ? counts.above_one : counts.below_one;
}

/// log2 of it. That of a singular system is 0, and one that is not known is drawn apart, not dropped.
double best_scale_to_plot(const Record& record) {
  if (record.input == oracle::Input::singular) return -HUGE_VAL;
  if (record.n == 0) return 0;
  return record.reference_undecided ? HUGE_VAL : record.best_scale;
}

void add_measurements(const Record& record, const Result& result, SubjectSummary& into) {
  const Measure scale = result.scale;
  if (scale < 0 || record.best_scale < 0) into.bits_lost.add(bits_lost(record, result), record.number);
  into.normwise.add(result.normwise, record.number);
  into.componentwise.add(result.componentwise, record.number);
  into.forward.add(result.forward, record.number);

  const double order = std::log2(static_cast<double>(record.n));
  into.scale_plot.add(best_scale_to_plot(record), scale, result.is_breach());
  into.normwise_plot.add(order, result.normwise, result.is_breach());
  into.componentwise_plot.add(order, result.componentwise, result.is_breach());
  into.forward_plot.add(record.condition, result.forward, result.is_breach());
}

/// The order, with more for what would draw a reader's eye from the fault: a given CNORM, a zero pivot or a
/// NaN.
std::int64_t weighted_order(const Record& record) {
  const bool has_given_norms = record.options.ends_with('Y') || record.options.ends_with('y');
  return std::max<std::int64_t>(record.n, 0) +
         (has_given_norms ? std::int64_t{oracle::kOrderWorthGivenNorms} : 0) +
         (record.input == oracle::Input::regular ? 0 : 20);
}

void add_comparison(const Result& ours, const Result& theirs, Comparison& into) {
  if (theirs.agreement == Agreement::not_compared || !ours.was_judged()) return;
  if (theirs.agreement != Agreement::solution_differs) {
    ++(theirs.agreement == Agreement::same ? into.same : into.scale_differs);
  } else if (ours.is_breach()) {
    ++(theirs.is_breach() ? into.both_wrong : into.theirs_right);
  } else {
    ++(theirs.is_breach() ? into.ours_right : into.both_allowed);
  }
}

}  // namespace

Tally& Tally::operator+=(const Tally& other) {
  judged += other.judged;
  lost += other.lost;
  not_run += other.not_run;
  lacking += other.lacking;
  not_checked += other.not_checked;
  undecided += other.undecided;
  breaches += other.breaches;
  shortfalls += other.shortfalls;
  return *this;
}

SubjectSummary::SubjectSummary(const Campaign& campaign)
    : by_family(campaign.selection.families.size() + 1),
      scale_plot(scale_axis(campaign), scale_axis(campaign)),
      normwise_plot(order_axis(campaign), kBackwardErrorAxis),
      componentwise_plot(order_axis(campaign), kBackwardErrorAxis),
      forward_plot({0, 64}, {-8, 64}) {
  for (const oracle::Routine routine : campaign.routines()) by_routine[routine];
}

Summary::Summary(Campaign campaign_to_run, Baseline known_faults, Shard part)
    : campaign(std::move(campaign_to_run)),
      baseline(std::move(known_faults)),
      shard(part),
      subjects(campaign.subjects.size(), SubjectSummary(campaign)) {}

void Summary::add(const Record& record) {
  const CaseId id = campaign.identify(record.number);
  const bool is_measured = record.is_in_sample(campaign, id) || record.has_measured_failure(campaign, id);
  ++cases;
  for (std::size_t k = 0; k < subjects.size(); ++k) add_result(record, id, k, is_measured);
  if (!is_measured ||
      std::none_of(record.results.begin(), record.results.end(), std::mem_fn(&Result::was_judged)))
    return;
  ++measured;
  undecided_references += record.reference_undecided ? 1 : 0;
  ++paths[static_cast<std::size_t>(record.path)];
  ++unprotected[static_cast<std::size_t>(record.unprotected)];
}

void Summary::add_result(const Record& record, const CaseId& id, std::size_t subject, bool is_measured) {
  const Result& result = record.results[subject];
  SubjectSummary& into = subjects[subject];
  const Tally tally = tally_of(result, campaign.contract);
  into.total += tally;
  into.by_family[id.place] += tally;
  into.by_routine[id.routine] += tally;
  if (result.ending == Ending::lost && into.last_words_of_lost.empty())
    into.last_words_of_lost = result.last_words;
  if (!result.was_judged()) {
    if (id.from_corpus) into.missed_corpus.emplace(id.family);
    return;
  }

  add_findings(record, id, subject);
  if (campaign.against)
    into.quality.add(record, record.results.back(), result, record.is_in_sample(campaign, id));
  if (!std::isnan(result.scale)) ++count_for(result.scale, into.scales);
  if (!campaign.revision.has(oracle::Feature::empty_answers) && result.scale < -24 && !result.is_breach() &&
      id.family == kBenign)
    ++into.vacuous;
  if (!is_measured) return;

  into.by_path[static_cast<std::size_t>(record.path)] += tally;
  add_measurements(record, result, into);
  if (const std::optional<std::size_t> ours = campaign.ours())
    add_comparison(record.results[*ours], result, into.comparison);
  into.unprotected_did_better += record.unprotected == Unprotected::solved ? tally.breaches : 0;
}

Changes Summary::changes_in(const Record& record, const CaseId& id, std::size_t subject) const {
  const oracle::Verdicts& verdicts = record.results[subject].verdicts;
  Changes changes = campaign.against ? changes_from(record.results.back(), campaign.subjects.back().unchecked,
                                                    verdicts, campaign.contract)
                                     : baseline.compare(id, verdicts, campaign.contract);
  changes.fixed = changes.fixed - campaign.subjects[subject].unchecked;
  return changes;
}

void Summary::add_findings(const Record& record, const CaseId& id, std::size_t subject) {
  const Result& result = record.results[subject];
  SubjectSummary& into = subjects[subject];
  oracle::EnumSet<Clause> broken;
  for (const oracle::Symptom symptom : result.verdicts.symptoms()) broken.add(info(symptom).clause);
  for (const Clause clause : broken) ++into.by_clause[static_cast<std::size_t>(clause)];

  const Changes changes = changes_in(record, id, subject);
  if (campaign.has_old_side())
    into.changes.add(changes, result, campaign.against ? &record.results.back() : nullptr);
  into.new_faults += changes.fresh.empty() ? 0U : 1U;
  into.withdrawn += changes.withdrawn.size();
  const auto finding_for = [&](oracle::Symptom symptom) -> Finding& {
    Finding& finding = into.findings[{id.routine, symptom, result.cause_of(symptom)}];
    // Among several columns there are huge ones, whatever the family.
    finding.on_everyday_input |= !id.from_corpus && !id.routine.has_columns() &&
                                 (campaign.groups[id.place] == kEveryday || id.family == kBenign);
    return finding;
  };
  for (const auto& [symptoms, count] :
       {std::pair{changes.fresh, &CauseCounts::fresh}, std::pair{changes.known, &CauseCounts::known}}) {
    if (symptoms.empty()) continue;
    std::set<oracle::Cause> causes;
    for (const oracle::Symptom symptom : symptoms) causes.insert(result.cause_of(symptom));
    for (const oracle::Cause cause : causes) ++(into.by_cause[cause].*count);
  }
  for (const oracle::Symptom symptom : changes.known) ++finding_for(symptom).known;
  for (const oracle::Symptom symptom : changes.fixed) {
    Finding& finding = into.findings[{id.routine, symptom}];
    ++into.fixed;
    if (finding.fixed++ == 0) finding.first_fixed = record.number;
  }
  for (const oracle::Symptom symptom : changes.fresh) {
    Finding& finding = finding_for(symptom);
    ++finding.by_family[id.place];
    const std::pair so_far{finding.example < campaign.corpus.size(), finding.example_order};
    const bool is_first = finding.count++ == 0;
    if (is_first || std::pair(id.from_corpus, record.n) < so_far) {
      finding.example = record.number;
      finding.example_order = record.n;
    }
    const std::tuple awkwardness(changes.fate() != Fate::broken, id.from_corpus, weighted_order(record));
    if (is_first || awkwardness < finding.best.awkwardness)
      finding.best = {record.number, awkwardness, result.last_words};
  }
}

}  // namespace trisafe::results
