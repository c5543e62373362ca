#include "io/json.hpp"
#include "reports/report.hpp"
#include "reports/unchecked.hpp"

namespace trisafe::reports {
namespace {

using io::Json;

Json tally_json(const Tally& tally) {
  Json json{{"judged", tally.judged}, {"documented", tally.breaches}, {"strict", tally.shortfalls}};
  for (const auto& [key, count] : {std::pair{"undecided", tally.undecided},
                                   {"lost", tally.lost},
                                   {"not_run", tally.not_run},
                                   {"lacking", tally.lacking}}) {
    json[key] = count;
  }
  if (tally.not_checked > 0) json["not_checked"] = tally.not_checked;
  return json;
}

/// To three decimals. JSON has no infinity, so the logarithm of zero is a string.
Json figure(double value) {
  if (std::isnan(value)) return {};
  return std::isinf(value) ? Json("-inf") : Json(std::round(value * 1000) / 1000 + 0.0);
}

Json distribution_json(const Campaign& campaign, const Distribution& values) {
  return {{"count", values.count()},
          {"not_finite", values.not_finite()},
          {"median", figure(values.quantile(0.5))},
          {"p99", figure(values.quantile(0.99))},
          {"worst", figure(values.worst())},
          {"worst_case", values.count() > 0 ? Json(campaign.identify(values.worst_case()).text()) : Json()}};
}

std::string family_name(const Campaign& campaign, std::size_t family) {
  return family < campaign.groups.size() ? campaign.selection.families[family] : std::string(kCorpus);
}

Json finding_json(const Campaign& campaign, const std::string& file_name, const FindingKind& kind,
                  const Finding& finding) {
  const oracle::ClauseInfo& clause = info(info(kind.symptom).clause);
  Json json{{"routine", kind.routine.name()}, {"contract", name(clause.contract)},
            {"clause", clause.name},          {"symptom", info(kind.symptom).name},
            {"count", finding.count},         {"known", finding.known},
            {"fixed", finding.fixed},         {"families", Json::object()}};
  if (kind.cause != Cause::not_sought) json["cause"] = name(kind.cause);
  json["everyday"] = finding.on_everyday_input;
  for (const auto& [family, count] : finding.by_family)
    json["families"][family_name(campaign, family)] = count;
  if (finding.count > 0) {
    json["example"] = campaign.identify(finding.example).text();
    json["case_file"] = fmt::format("findings/{}.json", file_name);
  }
  return json;
}

Json fates_json(const FateCounts& counts) {
  return {{"mended", counts.mended},
          {"broken", counts.broken},
          {"changed", counts.changed},
          {"changed_from_nan", counts.after_nan},
          {"still_fail", counts.still_fail}};
}

Json changes_json(const Campaign& campaign, const ChangeCounts& changes) {
  Json json = fates_json(changes.cases);
  json["not_compared"] = changes.not_compared;
  json["clauses"] = Json::object();
  for (const auto& [clause, counts] : changes.by_clause)
    json["clauses"][std::string(info(clause).name)] = fates_json(counts);
  if (!campaign.against) return json;
  json["faults"] = Json::object();
  for (const auto& [key, counts] : changes.by_fault)
    json["faults"][known_fault(key.cause) != nullptr ? std::string(name(key.cause)) : label(key.symptom)] =
        fates_json(counts);
  return json;
}

Json quality_json(const Campaign& campaign, const Quality& quality) {
  const auto paired = [&](const PairedMeasure& measure) {
    return Json{{"before", distribution_json(campaign, measure.before)},
                {"after", distribution_json(campaign, measure.after)},
                {"better", measure.better},
                {"worse", measure.worse.count()}};
  };
  return {{"bits_lost", paired(quality.bits_lost)},
          {"log2_normwise_error", paired(quality.normwise)},
          {"log2_componentwise_error", paired(quality.componentwise)},
          {"zero_scale_before", quality.gave_up_before},
          {"zero_scale_after", quality.gave_up_after}};
}

Json subject_json(const Summary& summary, std::size_t index) {
  const Campaign& campaign = summary.campaign;
  const SubjectSummary& subject = summary.subjects[index];
  const bool is_old = index == campaign.judged_subjects();
  const Conclusion conclusion = is_old ? Conclusion{} : conclude(summary, index);
  Json json{{"name", campaign.subjects[index].name},
            {"outcome", is_old ? "old" : name(conclusion.outcome())},
            {"conclusion", conclusion.sentence},
            {"doubts", conclusion.doubts},
            {"total", tally_json(subject.total)},
            {"new_faults", subject.new_faults},
            {"fixed", subject.fixed},
            {"withdrawn", subject.withdrawn},
            {"findings", Json::array()}};
  if (campaign.has_old_side() && !is_old) json["changes"] = changes_json(campaign, subject.changes);
  if (campaign.against && !is_old) json["quality"] = quality_json(campaign, subject.quality);
  for (const auto& [kind, finding] : subject.findings)
    json["findings"].push_back(finding_json(
        campaign, finding_name(campaign.subjects[index].name, kind, subject.findings), kind, finding));
  for (const oracle::ClauseInfo& entry : oracle::all_clauses()) {
    if (!campaign.has_clause(entry.clause)) continue;
    const std::uint64_t count = subject.by_clause[static_cast<std::size_t>(entry.clause)];
    const std::string_view extent = how_far_checked(campaign.subjects[index], entry.clause);
    json["clauses"][std::string(entry.name)] = count == 0 && !extent.empty() ? Json(extent) : Json(count);
  }
  for (const oracle::Routine routine : unjudged_routines(summary, index))
    json["not_judged"].push_back(routine.name());
  for (const KnownFault* fault : untried_faults(summary, index)) json["not_tried"].push_back(fault->name);
  for (const auto& [routine, tally] : subject.by_routine)
    json["routines"][routine.name()] = tally_json(tally);
  for (std::size_t family = 0; family < subject.by_family.size(); ++family) {
    json["families"][family_name(campaign, family)] = tally_json(subject.by_family[family]);
  }
  for (const oracle::Path path : {oracle::Path::unprotected, oracle::Path::guarded}) {
    json["paths"][std::string(name(path))] = tally_json(subject.by_path[static_cast<std::size_t>(path)]);
  }
  const ScaleCounts& s = subject.scales;
  json["scales"] = {{"one", s.one},
                    {"below_one", s.below_one},
                    {"zero", s.zero},
                    {"above_one", s.above_one},
                    {"not_finite", s.not_finite}};
  json["bits_lost"] = distribution_json(campaign, subject.bits_lost);
  json["log2_normwise_error"] = distribution_json(campaign, subject.normwise);
  json["log2_componentwise_error"] = distribution_json(campaign, subject.componentwise);
  json["log2_forward_error"] = distribution_json(campaign, subject.forward);
  const Comparison& c = subject.comparison;
  json["against_ours"] = {{"same", c.same},
                          {"scale_differs", c.scale_differs},
                          {"ours_right", c.ours_right},
                          {"theirs_right", c.theirs_right},
                          {"both_allowed", c.both_allowed},
                          {"both_wrong", c.both_wrong}};
  json["unprotected_did_better"] = subject.unprotected_did_better;
  return json;
}

}  // namespace

std::string to_summary_json(const Summary& summary) {
  Json json = io::new_document({"trisafe-summary", summary.campaign.format_version()});
  json["outcome"] = name(conclude(summary));
  json["cases"] = summary.cases;
  json["measured"] = summary.measured;
  json["shard"] = Json::array({summary.shard.index, summary.shard.count});
  json["undecided_references"] = summary.undecided_references;
  for (const oracle::Path path : {oracle::Path::unprotected, oracle::Path::guarded}) {
    json["paths"][std::string(name(path))] = summary.paths[static_cast<std::size_t>(path)];
  }
  for (const Unprotected outcome : {Unprotected::solved, Unprotected::overflowed, Unprotected::inaccurate}) {
    json["unprotected"][std::string(name(outcome))] = summary.unprotected[static_cast<std::size_t>(outcome)];
  }
  for (std::size_t k = 0; k < summary.subjects.size(); ++k)
    json["subjects"].push_back(subject_json(summary, k));
  json["campaign"] = to_json(summary.campaign);
  // What a program has in memory may vary between starts, and the summary must not.
  for (Json& subject : json["campaign"]["subjects"]) {
    if (oracle::names_program(subject["argument"].get<std::string>())) subject.erase("late_files");
  }
  return io::to_text(json);
}

}  // namespace trisafe::reports
