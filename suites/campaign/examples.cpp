#include "suites/campaign/examples.hpp"

#include <fmt/format.h>

#include "generators/files/case_file.hpp"
#include "suites/common/evidence.hpp"
#include "suites/common/jobs.hpp"

namespace trisafe::suites {
namespace {

using reports::Evidence;

/// The cases before `number`, as far back as fits in memory.
std::vector<oracle::Problem> cases_before(const Plan& plan, std::uint64_t number, std::size_t count) {
  std::vector<oracle::Problem> problems;
  for (std::size_t entries = 0; problems.size() < count && number > 0 && entries < 4'000'000;)
    entries += footprint(problems.emplace_back(plan.problem(--number)));
  std::reverse(problems.begin(), problems.end());
  return problems;
}

/// The old build, for a second opinion on single cases.
class OldBuild {
 public:
  explicit OldBuild(const Plan& plan) : plan_(plan), worker_(plan.subjects.back().spec, plan.timeout()) {}

  /// How the new build's answer compares. Once the old one has died too often, nothing is fresh.
  results::Changes compare(const Script& script, const oracle::Answer& answer) {
    oracle::Answer old = worker_.call(script.problem, patience_);
    if (!script.circumstances.is_plain() && old.ending == oracle::Ending::returned)
      old.others.push_back(worker_.call_exactly(script.problem, script.circumstances));
    const oracle::Judge judge(script.problem, plan_.campaign.revision);
    return results::changes_from({.ending = old.ending, .verdicts = judge.decide(old)},
                                 plan_.subjects.back().info.unchecked, judge.decide(answer),
                                 plan_.campaign.contract);
  }

  /// With a new allowance of deaths.
  results::Changes compare(const oracle::Case& example) {
    patience_ = results::Patience(kDeaths);
    return compare({example.problem, example.circumstances}, example.failed.front().got.value());
  }

  /// What the old build makes of the example, as a sentence.
  std::string describe(const oracle::Case& example) {
    const subjects::Subject& old = plan_.subjects.back();
    if (!old.has(example.problem.routine)) return fmt::format("{} lacks this routine.", old.info.name);
    const results::Changes changes = compare(example);
    if (changes.fate() == results::Fate::broken) return fmt::format("{} passes this case.", old.info.name);
    if (changes.fate() != results::Fate::changed)
      return fmt::format("When it was tried again, this case was no worse than with {}.", old.info.name);
    oracle::Verdicts before;
    for (const oracle::Symptoms symptoms : {changes.fixed, changes.known}) {
      for (const oracle::Symptom symptom : symptoms) before.add(symptom);
    }
    return fmt::format("{} fails this case too, with {}.{}", old.info.name, before.describe(),
                       changes.nan_gave_way() ? " So a NaN or an infinity gave way to a lesser fault." : "");
  }

 private:
  static constexpr std::uint64_t kDeaths = 150;

  const Plan& plan_;
  subjects::Worker worker_;
  results::Patience patience_{kDeaths};
};

void pin_finding(const Plan& plan, Evidence& evidence) {
  const subjects::Subject& subject = plan.subjects[evidence.subject];
  const std::uint64_t number = evidence.finding.best.number;
  subjects::Worker worker(subject.spec, plan.timeout());
  const Script start{plan.problem(number), number < plan.corpus.size() ? plan.corpus[number].circumstances
                                                                       : oracle::Circumstances{}};
  evidence.example = make_case(
      worker, subject, start, [&](std::size_t count) { return cases_before(plan, number, count); },
      evidence.kind, Shrinking::none);
  add_last_words(evidence.finding.best.last_words, evidence.example);
  evidence.example.origin = evidence.origin;
}

void shrink_finding(const Plan& plan, std::optional<OldBuild>& old, Evidence& evidence) {
  const subjects::Subject& subject = plan.subjects[evidence.subject];
  TakeSmaller is_as_bad;
  if (old) {
    is_as_bad = [&, start = old->compare(evidence.example)](const Script& script,
                                                            const oracle::Answer& answer) {
      const results::Changes changes = old->compare(script, answer);
      return changes.fresh.has(evidence.kind.symptom) && changes.fate() == start.fate() &&
             changes.fixed == start.fixed && changes.nan_gave_way() == start.nan_gave_way();
    };
  }
  subjects::Worker worker(subject.spec, plan.timeout());
  oracle::Case shrunk = make_case(worker, subject, {evidence.example.problem, evidence.example.circumstances},
                                  {}, evidence.kind, Shrinking::as_far_as_it_goes, {}, is_as_bad);
  if (!shrunk.has_wrong_answer()) return;
  shrunk.origin = evidence.origin + ", shrunk";
  const bool may_be_listed = !plan.campaign.baseline_sha256.empty() &&
                             (known_fault(evidence.kind.cause) != nullptr || evidence.finding.known > 0);
  if (!may_be_listed) {
    evidence.example = std::move(shrunk);
    return;
  }
  evidence.shrunk_text = generators::case_to_text(shrunk);
  evidence.shrunk = std::move(shrunk);
}

}  // namespace

void gather_evidence(const Plan& plan, std::vector<Evidence>& findings, bool shrinks, unsigned jobs) {
  const auto for_each_finding = [&](const char* activity, const auto& work) {
    Progress progress(activity, findings.size());
    run_jobs(jobs, findings.size(), [&](Tickets& tickets) {
      while (const std::optional<std::uint64_t> ticket = tickets.take()) {
        work(findings[*ticket]);
        progress.advance(1);
      }
    });
  };
  for_each_finding("trying the findings again", [&](Evidence& evidence) { pin_finding(plan, evidence); });
  choose_examples(plan.campaign, findings);
  for_each_finding("shrinking the examples", [&](Evidence& evidence) {
    if (evidence.is_shown && evidence.example.has_wrong_answer()) {
      evidence.unshown_text = generators::case_to_text(evidence.example);
      std::optional<OldBuild> old;
      if (plan.campaign.against) old.emplace(plan);
      if (shrinks) shrink_finding(plan, old, evidence);
      if (old) evidence.example.note = old->describe(evidence.example);
    }
    evidence.case_text = generators::case_to_text(evidence.example);
  });
}

}  // namespace trisafe::suites
