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

Json subject_json(const Summary& summary, std::size_t index) {
  const Campaign& campaign = summary.campaign;
  const SubjectSummary& subject = summary.subjects[index];
  const Conclusion conclusion = conclude(summary, index);
  Json json{{"name", campaign.subjects[index].name},
            {"outcome", name(conclusion.outcome())},
            {"conclusion", conclusion.sentence},
            {"doubts", conclusion.doubts},
            {"total", tally_json(subject.total)},
            {"new_faults", subject.new_faults},
            {"fixed", subject.fixed},
            {"withdrawn", subject.withdrawn},
            {"findings", Json::array()}};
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
