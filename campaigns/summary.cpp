#include "campaigns/summary.hpp"

namespace trisafe::campaigns {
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
  ++(result.was_judged()                ? tally.judged
     : result.ending == Ending::lost    ? tally.lost
     : result.ending == Ending::not_run ? tally.not_run
                                        : tally.lacking);
  if (!result.was_judged()) return tally;
  tally.undecided = result.verdicts.of(contract) == Verdict::undecided ? 1 : 0;
  tally.documented = result.is_breach() ? 1 : 0;
  tally.strict = result.falls_short() ? 1 : 0;
  return tally;
}

void add_measurements(const Record& record, const Result& result, SubjectSummary& into) {
  const Measure scale = result.scale;
  ScaleCounts& scales = into.scales;
  if (!std::isnan(scale)) {
    ++(scale == HUGE_VALF    ? scales.not_finite
       : scale == -HUGE_VALF ? scales.zero
       : scale > 0           ? scales.above_one
       : scale < 0           ? scales.below_one
                             : scales.one);
  }
  if (scale < 0 || record.best_scale < 0) into.bits_lost.add(bits_lost(record, result), record.number);
  into.normwise.add(result.normwise, record.number);
  into.componentwise.add(result.componentwise, record.number);
  into.forward.add(result.forward, record.number);

  const auto fails = [&](Clause clause) {
    return !result.verdicts.all_pass() && result.verdicts.of(clause) == Verdict::fail;
  };
  const bool not_finite = fails(Clause::finite);
  const double order = std::log2(static_cast<double>(record.n));
  // The best scale of a singular system is 0. One that is not known is drawn apart, not dropped.
  const double best = record.input == oracle::Input::singular ? -HUGE_VAL
                      : record.n == 0                         ? 0
                      : record.reference_undecided            ? HUGE_VAL
                                                              : record.best_scale;
  into.scale_plot.add(best, scale, result.is_breach());
  into.normwise_plot.add(order, result.normwise, not_finite || fails(Clause::residual));
  into.componentwise_plot.add(order, result.componentwise, not_finite || fails(Clause::componentwise));
  into.forward_plot.add(record.condition, result.forward, not_finite || fails(Clause::residual));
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
  undecided += other.undecided;
  documented += other.documented;
  strict += other.strict;
  return *this;
}

SubjectSummary::SubjectSummary(const Campaign& campaign)
    : by_family(campaign.selection.families.size() + 1),
      scale_plot(scale_axis(campaign), scale_axis(campaign)),
      normwise_plot(order_axis(campaign), kBackwardErrorAxis),
      componentwise_plot(order_axis(campaign), kBackwardErrorAxis),
      forward_plot({0, 64}, {-8, 64}) {
  for (const oracle::Routine routine : campaign.selection.routines) by_routine[routine];
}

Summary::Summary(Campaign campaign_to_run, Baseline known_faults, Shard part)
    : campaign(std::move(campaign_to_run)),
      baseline(std::move(known_faults)),
      shard(part),
      subjects(campaign.subjects.size(), SubjectSummary(campaign)),
      strikes_(campaign.subjects.size()) {}

void Summary::add_batch(std::vector<Record>& records) {
  const std::vector<std::uint64_t> earlier_strikes = strikes_;
  for (Record& record : records) {
    bool anyone_ran = false;
    for (std::size_t k = 0; k < subjects.size(); ++k) {
      Result& result = record.results[k];
      if (earlier_strikes[k] >= campaign.patience) result = {};
      if (campaign.subjects[k].lacks(campaign.identify(record.number).routine))
        result.ending = Ending::lacking;
      strikes_[k] += strikes(campaign, baseline, record, result);
      anyone_ran |= result.was_judged();
    }
    ++cases;
    for (std::size_t k = 0; k < subjects.size(); ++k) add_result(record, k);
    if (!anyone_ran) continue;
    undecided_references += record.reference_undecided ? 1 : 0;
    ++paths[static_cast<std::size_t>(record.path)];
    ++unprotected[static_cast<std::size_t>(record.unprotected)];
  }
}

void Summary::add_result(const Record& record, std::size_t subject) {
  const Result& result = record.results[subject];
  SubjectSummary& into = subjects[subject];
  const Tally tally = tally_of(result, campaign.contract);
  into.total += tally;
  into.by_family[campaign.family_of(record.number)] += tally;
  into.by_routine[campaign.identify(record.number).routine] += tally;
  if (!result.was_judged()) return;

  into.by_path[static_cast<std::size_t>(record.path)] += tally;
  add_findings(record, result, into);
  add_measurements(record, result, into);
  if (result.scale < -24 && !result.is_breach() && campaign.identify(record.number).family == kBenign)
    ++into.vacuous;
  if (const std::optional<std::size_t> ours = campaign.ours())
    add_comparison(record.results[*ours], result, into.comparison);
  into.unprotected_did_better += record.unprotected == Unprotected::solved ? tally.documented : 0;
}

void Summary::add_findings(const Record& record, const Result& result, SubjectSummary& into) const {
  const CaseId id = campaign.identify(record.number);
  const oracle::Verdicts expected = baseline.expected(id);
  if (result.verdicts.all_pass() && expected.all_pass()) return;
  for (const oracle::ClauseInfo& entry : oracle::all_clauses()) {
    into.by_clause[static_cast<std::size_t>(entry.clause)] +=
        result.verdicts.of(entry.clause) == Verdict::fail ? 1U : 0U;
  }
  into.new_faults += has_new_fault(campaign, baseline, id, result) ? 1U : 0U;
  for (const oracle::SymptomInfo& entry : oracle::all_symptoms()) {
    const bool shown = result.verdicts.shows(entry.symptom);
    const bool listed = expected.shows(entry.symptom);
    if (!(shown || listed) || !belongs_to(entry.clause, campaign.contract)) continue;
    Finding& finding = into.findings[{id.routine, entry.symptom}];
    if (shown && listed) {
      ++finding.known;
    } else if (listed) {
      ++into.fixed;
      if (finding.fixed++ == 0) finding.first_fixed = record.number;
    } else {
      ++finding.by_family[campaign.family_of(record.number)];
      const std::pair so_far{finding.example < campaign.corpus.size(), finding.example_order};
      if (finding.count++ == 0 || std::pair(id.from_corpus, record.n) < so_far) {
        finding.example = record.number;
        finding.example_order = record.n;
      }
    }
  }
}

}  // namespace trisafe::campaigns
