#include "suites/watch/ledger.hpp"

#include "suites/campaign/verify.hpp"

namespace trisafe::watch {
namespace {

constexpr std::size_t kMostListed = 50'000;
constexpr std::size_t kMostListedWithFailures = 100'000;

/// A verdict takes a fraction of the time of a measurement. So a larger matrix gets no reference solution,
/// and its residuals are measured only if it fails or is among ever fewer of its site's calls.
constexpr std::size_t kMostEntriesInFull = 1024;

/// `number` counts the judged calls of the site from 1.
results::Result result_for(const oracle::Judge& judge, const oracle::Truth& truth,
                           const oracle::Answer& answer, std::uint64_t number) {
  if (judge.problem().entries.size() > kMostEntriesInFull && !std::has_single_bit(number) &&
      is_legal_and_finite(judge.input())) {
    const oracle::Verdicts verdicts = judge.decide(answer);
    if (verdicts.of(oracle::Contract::documented) == oracle::Verdict::pass)
      return {.ending = answer.ending,
              .verdicts = verdicts,
              .scale = static_cast<results::Measure>(std::log2(answer.scale))};
  }
  results::Result result = suites::measure(judge, truth, answer);
  suites::add_causes({}, judge, answer, result);
  return result;
}

results::Record record_of(const oracle::Judge& judge, const oracle::Answer& answer, std::uint64_t number) {
  const oracle::Problem& problem = judge.problem();
  const oracle::Truth truth =
      problem.entries.size() <= kMostEntriesInFull ? find_truth(judge) : oracle::Truth{};
  return {.n = problem.n,
          .options = problem.options(),
          .input = judge.input(),
          .path = truth.path,
          .reference_undecided = truth.undecided,
          .best_scale = static_cast<results::Measure>(truth.best_scale),
          .condition = static_cast<results::Measure>(truth.condition),
          .results = {result_for(judge, truth, answer, number)}};
}

/// Leaves the call with the norms that it was judged by, which are legal.
results::Record judge_with_legal_norms(RecordedCall& call, std::uint64_t number) {
  round_norms_up(call);
  if (const oracle::Judge judge(call.problem); judge.input() != oracle::Input::norms_too_small)
    return record_of(judge, call.answer, number);
  replace_small_norms(call);
  return record_of(oracle::Judge(call.problem), call.answer, number);
}

}  // namespace

std::uint32_t Ledger::library_of(std::uint32_t site) {
  const Site& facts = directory_.sites[site];
  const Name& name = directory_.names.at(facts.name);
  return libraries_.try_emplace({facts.library, facts.blas, name.spelling}, site).first->second;
}

void Ledger::judge(RecordedCall call) {
  const std::uint64_t number = ++judged_[call.site];
  results::Record record = judge_with_legal_norms(call, number);
  const results::Result& result = record.results.front();
  bool is_first = number == 1;
  for (const auto& [symptom, cause] : result.causes) {
    const auto [example, is_new] = examples_.try_emplace(
        {library_of(call.site), {call.problem.routine, symptom, cause}, call.excuse}, call);
    if (call.problem.n < example->second.problem.n) example->second = call;
    is_first |= is_new;
  }
  const bool passes = result.verdicts.of(oracle::Contract::documented) == oracle::Verdict::pass;
  if (is_first || listed_.size() < (passes ? kMostListed : kMostListedWithFailures))
    listed_.push_back(
        {.site = call.site, .entrance = call.entrance, .excuse = call.excuse, .record = std::move(record)});
}

void Ledger::settle_causes(
    const std::function<oracle::Cause(const RecordedCall&, const oracle::FindingKind&)>& settle) {
  std::map<ExampleKey, oracle::Cause> settled;
  std::map<ExampleKey, RecordedCall> examples;
  for (auto& [key, call] : examples_) {
    ExampleKey true_key = key;
    settled[key] = true_key.kind.cause = settle(call, key.kind);
    const auto [example, is_new] = examples.try_emplace(true_key, call);
    if (call.problem.n < example->second.problem.n) example->second = std::move(call);
  }
  examples_ = std::move(examples);
  for (JudgedCall& call : listed_) {
    const oracle::Routine routine = directory_.names.at(directory_.sites[call.site].name).routine;
    for (auto& [symptom, cause] : call.record.results.front().causes)
      cause = settled.at({library_of(call.site), {routine, symptom, cause}, call.excuse});
  }
}

std::uint64_t Ledger::leave_undecided(const ExampleKey& key) {
  const std::pair fault{key.kind.symptom, key.kind.cause};
  std::uint64_t count = 0;
  for (JudgedCall& call : listed_) {
    results::Result& result = call.record.results.front();
    if (call.excuse != key.excuse || library_of(call.site) != key.library ||
        directory_.names.at(directory_.sites[call.site].name).routine != key.kind.routine ||
        std::erase(result.causes, fault) == 0)
      continue;
    oracle::Verdicts rest;
    for (const oracle::Symptom symptom : result.verdicts.symptoms()) {
      if (symptom != key.kind.symptom) rest.add(symptom);
    }
    for (const oracle::Clause clause : result.verdicts.undecided()) rest.leave_undecided(clause);
    rest.leave_undecided(info(key.kind.symptom).clause);
    result.verdicts = rest;
    ++count;
  }
  return count;
}

std::uint64_t Ledger::judged_at(std::uint32_t site) const {
  const auto found = judged_.find(site);
  return found == judged_.end() ? 0 : found->second;
}

}  // namespace trisafe::watch
