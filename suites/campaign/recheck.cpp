#include "suites/campaign/recheck.hpp"

#include "generators/random.hpp"
#include "io/error.hpp"
#include "io/files.hpp"
#include "oracle/contract.hpp"
#include "suites/campaign/batch.hpp"

namespace trisafe::suites {
namespace {

using oracle::Contract;
using results::Campaign;
using results::Record;
using results::Result;
using results::Sample;
using results::Steadiness;

constexpr std::uint64_t kLargestSample = 1000;
constexpr std::uint64_t kSmallestSample = 100;
/// Cases with more entries than the first number share the second.
constexpr std::size_t kSmallCaseEntries = 2500;
constexpr std::size_t kEntriesOfLargeCases = 4'000'000;

/// The corpus, and about `size` cases spread evenly over the other batches.
std::vector<std::uint64_t> draw_sample(const Plan& plan, const std::vector<std::uint64_t>& batches,
                                       std::uint64_t size) {
  const Campaign& campaign = plan.campaign;
  std::uint64_t total = 0;
  for (const std::uint64_t batch : batches) total += campaign.batch_length(batch);
  // Routines and families take turns, so a fixed stride would meet only some of them.
  generators::Random random("sample", campaign.selection.seed, 0);
  const std::uint64_t longest_step = total <= size ? 1 : 2 * total / size;
  std::vector<std::uint64_t> numbers;
  std::size_t entries_left = kEntriesOfLargeCases;
  std::uint64_t skipped = 0;
  for (const std::uint64_t batch : batches) {
    std::uint64_t number = campaign.batch_start(batch) + skipped;
    for (; number < campaign.batch_start(batch + 1);
         number += batch == 0 ? 1 : 1 + random.below(longest_step)) {
      const std::size_t entries = footprint(plan.problem(number));
      if (entries > kSmallCaseEntries && entries > entries_left / 4) continue;
      if (entries > kSmallCaseEntries) entries_left -= entries;
      numbers.push_back(number);
    }
    skipped = number - campaign.batch_start(batch + 1);
  }
  return numbers;
}

/// What a later release has withdrawn is no change in the subject, and a second thread shows its fault by
/// chance.
bool has_other_symptoms(const Result& before, const Result& now, Contract contract) {
  const results::Changes changes =
      results::changes_from(before.verdicts.symptoms(contract), now.verdicts, contract);
  oracle::Symptoms changed = changes.fresh;
  changed |= changes.fixed;
  changed.remove(oracle::Symptom::concurrent_wrong);
  return !changed.empty();
}

/// How unsteady a subject would have to be to give both. A library's digits may depend on the processor, and
/// its files are known, so only a program's errors are compared.
Steadiness needed_for(const Result& before, const Result& now, const Campaign& campaign,
                      std::size_t subject) {
  if (!before.was_judged() || !now.was_judged()) return Steadiness::steady;
  if (has_other_symptoms(before, now, Contract::documented)) return Steadiness::verdicts_vary;
  const bool is_program = oracle::names_program(campaign.subjects[subject].argument);
  const auto differs = [&](results::Measure Result::*measure) {
    return std::abs(before.*measure - now.*measure) > 0.01F;
  };
  const bool has_other_digits = std::ranges::any_of(
      std::array{&Result::scale, &Result::normwise, &Result::componentwise, &Result::forward}, differs);
  return (is_program && has_other_digits) ||
                 has_other_symptoms(before, now, is_program ? Contract::strict : campaign.contract)
             ? Steadiness::digits_vary
             : Steadiness::steady;
}

/// Runs the cases twice in the same processes. A case that fails only once counts as failing.
Sample run_sample(Plan plan, const std::vector<std::uint64_t>& numbers) {
  plan.campaign.sample_every = 1;
  const std::size_t subjects = plan.subjects.size();
  Progress progress("running a sample of the cases twice", 2 * numbers.size());
  BatchRunner runner(plan, progress);
  const std::vector patience(subjects,
                             results::Patience(std::min(plan.campaign.patience, subjects::kDefaultPatience)));
  Sample sample{runner.run(numbers, patience), std::vector(subjects, Steadiness::steady)};
  const std::vector<Record> again = runner.run(numbers, patience);
  for (std::size_t place = 0; place < numbers.size(); ++place) {
    for (std::size_t k = 0; k < subjects; ++k) {
      Result& result = sample.records[place].results[k];
      const Result& second = again[place].results[k];
      sample.subjects[k] = std::max(sample.subjects[k], needed_for(result, second, plan.campaign, k));
      if (second.is_breach() && !result.is_breach()) result = second;
    }
  }
  return sample;
}

std::string verdict_words(const Result& result, Contract contract) {
  if (result.verdicts.symptoms(contract).empty()) return "a pass";
  return result.verdicts.describe(contract) +
         (result.last_words.empty() ? "" : " (" + result.last_words + ')');
}

/// The first change that a subject's unsteadiness does not explain.
std::optional<std::string> first_change(const Campaign& campaign, const Sample& before, const Sample& now,
                                        std::string_view where_before, std::string_view where_now) {
  if (!std::ranges::equal(before.records, now.records, {}, &Record::number, &Record::number))
    return "the samples are of different cases";
  for (std::size_t k = 0; k < campaign.subjects.size(); ++k) {
    for (std::size_t place = 0; place < now.records.size(); ++place) {
      const Result& old = before.records[place].results[k];
      const Result& fresh = now.records[place].results[k];
      const Steadiness needed = needed_for(old, fresh, campaign, k);
      if (needed <= std::max(before.subjects[k], now.subjects[k])) continue;
      const Contract contract =
          needed == Steadiness::verdicts_vary ? Contract::documented : campaign.contract;
      const std::string first = verdict_words(old, contract);
      const std::string second = verdict_words(fresh, contract);
      return fmt::format("on the case {}, {} gave {} {}, and {} {}",
                         campaign.identify(now.records[place].number).text(), campaign.subjects[k].name,
                         first == second ? "one answer" : first, where_before,
                         first == second ? "another" : second, where_now);
    }
  }
  return std::nullopt;
}

bool has_breach(const Sample& sample, std::size_t subject) {
  return std::ranges::any_of(sample.records,
                             [&](const Record& record) { return record.results[subject].is_breach(); });
}

void require_same(const Campaign& campaign, const Sample& before, const Sample& now,
                  const RunFolder& folder) {
  if (const std::optional<std::string> change = first_change(campaign, before, now, "in the run", "now"))
    throw Error(
        "cannot resume {}: {}. It has changed, or its answers vary from run to run. Put it back as it was, "
        "or start again with --overwrite",
        folder.path().string(), *change);
}

/// A subject that had no breach has changed if it has one now, however unsteady that is.
Sample with_first_breach_unexcused(const Sample& before, Sample now) {
  for (std::size_t k = 0; k < now.subjects.size(); ++k) {
    if (!has_breach(before, k)) now.subjects[k] = std::min(now.subjects[k], Steadiness::digits_vary);
  }
  return now;
}

std::vector<std::uint64_t> numbers_of(const Sample& sample) {
  std::vector<std::uint64_t> numbers(sample.records.size());
  std::ranges::transform(sample.records, numbers.begin(), &Record::number);
  return numbers;
}

Sample run_again(const Plan& plan, const Sample& before, const RunFolder& folder) {
  // A few cases go ahead, since a subject that now dies in every call would take long over them all. They are
  // too few to show how steady it is.
  Sample few = before;
  few.records.resize(std::min<std::size_t>(4, few.records.size()));
  Sample ahead = run_sample(plan, numbers_of(few));
  std::ranges::fill(ahead.subjects, Steadiness::verdicts_vary);
  require_same(plan.campaign, few, with_first_breach_unexcused(before, std::move(ahead)), folder);

  Sample now = run_sample(plan, numbers_of(before));
  require_same(plan.campaign, before, with_first_breach_unexcused(before, now), folder);
  return now;
}

std::optional<Sample> stored_sample(const RunFolder& folder) {
  const std::filesystem::path file = folder.path() / RunFolder::kSample;
  if (!exists(file)) return std::nullopt;
  const std::string text = io::read_file(file, std::uint64_t{1} << 28);
  return about(file, [&] { return results::parse_sample(text, folder.campaign()); });
}

/// `compared` says what was done with the sample.
std::string doubt_about(const results::SubjectInfo& subject, Steadiness steadiness, bool knows_late_files,
                        std::string_view compared) {
  if (steadiness == Steadiness::verdicts_vary)
    return fmt::format(
        "The verdicts on {} vary when cases are run again, so it cannot be known that all the records are of "
        "one build.",
        subject.name);
  if (!oracle::names_program(subject.argument) && knows_late_files) return "";
  return fmt::format(
      "Not all the code of {} could be compared by its files. {}, but a change that shows on none of them "
      "would be missed.",
      subject.name, compared);
}

}  // namespace

std::vector<std::string> recheck_records(const Plan& plan, const Campaign& stored, const RunFolder& folder) {
  std::vector<std::uint64_t> batches;
  std::uint64_t stored_cases = 0;
  for (std::uint64_t batch = 0; batch < stored.batch_count(); ++batch) {
    if (!folder.shard().holds(batch) || !exists(folder.batch_file(batch))) continue;
    batches.push_back(batch);
    stored_cases += stored.batch_length(batch);
  }
  const std::vector<std::uint64_t> drawn = draw_sample(plan, batches, kLargestSample);
  Sample before{{}, std::vector(plan.subjects.size(), Steadiness::steady)};
  for (const std::uint64_t batch : batches) {
    const auto first = std::ranges::lower_bound(drawn, stored.batch_start(batch));
    const std::span own(first, std::ranges::lower_bound(drawn, stored.batch_start(batch + 1)));
    try {
      const std::vector<Record> records = own.empty() ? std::vector<Record>{} : folder.read_batch(batch);
      for (const std::uint64_t number : own)
        before.records.push_back(records[number - stored.batch_start(batch)]);
    } catch (const Error&) {
      // The run names a damaged batch, and makes it anew.
      stored_cases -= stored.batch_length(batch);
    }
  }
  if (stored_cases == 0) return {};
  const Sample now = run_again(plan, before, folder);
  std::vector<std::string> notices;
  for (std::size_t k = 0; k < plan.subjects.size() && now.records.size() < stored_cases; ++k) {
    const results::SubjectInfo& subject = plan.subjects[k].info;
    notices.push_back(doubt_about(
        subject, now.subjects[k], !stored.subjects[k].late_files.empty() || subject.late_files.empty(),
        fmt::format(
            "Before the run was resumed, {} of its {} stored cases were run again and gave the same results",
            io::grouped(now.records.size()), io::grouped(stored_cases))));
  }
  return notices;
}

void take_shards_sample(const Plan& plan, const RunFolder& folder) {
  std::vector<std::uint64_t> batches(plan.campaign.batch_count());
  std::iota(batches.begin(), batches.end(), 0);
  const std::uint64_t share = plan.campaign.case_count() / folder.shard().count;
  const Sample sample =
      run_sample(plan, draw_sample(plan, batches, std::clamp(share / 16, kSmallestSample, kLargestSample)));
  const bool has_one = folder.own_files().owns(RunFolder::kSample);
  if (const std::optional<Sample> earlier = has_one ? stored_sample(folder) : std::nullopt)
    return require_same(plan.campaign, *earlier, sample, folder);
  folder.own_files().write({{RunFolder::kSample, results::sample_to_text(sample)}});
}

std::vector<std::string> compare_shards(const std::vector<RunFolder>& shards) {
  if (shards.size() == 1) return {};
  const Campaign& campaign = shards.front().campaign();
  std::vector<std::string> notices;
  std::optional<Sample> first;
  const RunFolder* first_shard = nullptr;
  std::vector<std::string> unsampled;
  for (const RunFolder& shard : shards) {
    std::optional<Sample> sample = stored_sample(shard);
    if (!sample) {
      unsampled.push_back(shard.path().string());
    } else if (!first) {
      first = std::move(sample);
      first_shard = &shard;
    } else if (const std::optional<std::string> change =
                   first_change(campaign, *first, *sample, "in the first", "in the second")) {
      throw Error("the shards in {} and {} did not judge the same code: {}", first_shard->path().string(),
                  shard.path().string(), *change);
    } else {
      for (std::size_t k = 0; k < campaign.subjects.size(); ++k)
        first->subjects[k] = std::max(first->subjects[k], sample->subjects[k]);
    }
  }
  if (!unsampled.empty())
    return {
        fmt::format("The shard in {} has no sample of cases to compare, so only the hashes of files show "
                    "that all shards judged the same code.",
                    unsampled.front())};
  for (std::size_t k = 0; k < campaign.subjects.size(); ++k)
    notices.push_back(doubt_about(campaign.subjects[k], first.value().subjects[k], true,
                                  fmt::format("Every shard ran the same {} cases and got the same results",
                                              io::grouped(first.value().records.size()))));
  return notices;
}

}  // namespace trisafe::suites
