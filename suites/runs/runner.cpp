#include "suites/runs/runner.hpp"

#include "io/files.hpp"
#include "suites/runs/jobs.hpp"
#include "suites/subjects/lapacke.hpp"

namespace trisafe::suites {
namespace {

using campaigns::Agreement;
using campaigns::Measure;
using campaigns::Record;
using campaigns::Result;
using oracle::Answer;
using oracle::Problem;
using oracle::Wide;

/// A batch goes to the subjects in parts of about this many matrix entries, which bounds the memory.
constexpr std::size_t kEntriesAtOnce = 200'000;

/// For two finite answers that both keep the documented contract.
Agreement compare_values(const oracle::Format& format, const Answer& ours, const Answer& theirs) {
  if ((ours.scale == 0) != (theirs.scale == 0)) return Agreement::solution_differs;
  const auto largest = [](const Answer& answer) {
    Wide size;
    for (const oracle::Complex entry : answer.x) size = std::max(size, oracle::magnitude(entry));
    return size;
  };
  // Null vectors have no scale, so their sizes are matched instead.
  const Wide factor =
      ours.scale == 0 ? largest(ours) / largest(theirs) : Wide(ours.scale) / Wide(theirs.scale);
  const Wide allowed =
      largest(ours) * Wide(1, -format.digits / 2) + Wide(4 * format.smallest) * (Wide(1) + factor);
  for (std::size_t i = 0; i < ours.x.size(); ++i) {
    if (allowed < magnitude(oracle::WideComplex(ours.x[i]) - oracle::WideComplex(theirs.x[i]) * factor))
      return Agreement::solution_differs;
  }
  return ours.scale == theirs.scale ? Agreement::same : Agreement::scale_differs;
}

class BatchRunner {
 public:
  BatchRunner(const Plan& plan, Progress& progress) : plan_(plan), progress_(progress) {
    for (const Subject& subject : plan.subjects) workers_.emplace_back(subject.spec, plan.timeout());
  }

  /// `patience` is what each subject may use up in this batch; 0 for one that has been dropped.
  std::vector<Record> run(std::uint64_t batch, const std::vector<std::uint64_t>& strikes) {
    std::vector<campaigns::Patience> patience(strikes.begin(), strikes.end());
    std::vector<Record> records;
    std::uint64_t number = plan_.campaign.batch_start(batch);
    const std::uint64_t end = plan_.campaign.batch_start(batch + 1);
    while (number < end) {
      std::vector<Problem> problems;
      for (std::size_t entries = 0; number + problems.size() < end && entries < kEntriesAtOnce;) {
        entries += problems.emplace_back(plan_.problem(number + problems.size())).storage_size();
      }
      std::vector<std::vector<Answer>> answers;
      for (std::size_t k = 0; k < workers_.size(); ++k)
        workers_[k].call(problems, patience[k], answers.emplace_back());
      for (std::size_t place = 0; place < problems.size(); ++place)
        records.push_back(judge_case(number++, problems[place], answers, place));
      progress_.advance(problems.size());
    }
    return records;
  }

 private:
  Record judge_case(std::uint64_t number, const Problem& problem,
                    const std::vector<std::vector<Answer>>& answers, std::size_t place) const {
    const oracle::Judge judge(problem);
    const oracle::Truth truth = find_truth(judge);
    Record record{
        number,
        problem.n,
        problem.options(),
        judge.input(),
        truth.path,
        truth.undecided,
        plan_.campaign.unprotected.empty() ? campaigns::Unprotected::not_run : solve_unprotected(judge),
        static_cast<Measure>(truth.best_scale),
        static_cast<Measure>(truth.condition),
        {}};
    for (const std::vector<Answer>& of_subject : answers)
      record.results.push_back(measure(judge, truth, of_subject[place]));

    const std::optional<std::size_t> ours = plan_.campaign.ours();
    if (!ours || !record.results[*ours].was_judged()) return record;
    for (std::size_t k = 0; k < answers.size(); ++k) {
      Result& result = record.results[k];
      if (k == ours || !result.was_judged()) continue;
      if (result.is_breach() || record.results[*ours].is_breach()) {
        result.agreement = Agreement::solution_differs;
      } else if (is_legal_and_finite(judge.input())) {
        result.agreement = compare_values(problem.routine.format(), answers[*ours][place], answers[k][place]);
      }
    }
    return record;
  }

  const Plan& plan_;
  Progress& progress_;
  std::vector<Worker> workers_;
};

/// Strikes by batch. A subject is dropped only on the evidence of earlier batches, which is the summary's own
/// rule, so no job can skip a case that the summary would have counted.
class StrikeBook {
 public:
  StrikeBook(const campaigns::Campaign& campaign, campaigns::Baseline baseline)
      : campaign_(campaign), baseline_(std::move(baseline)), strikes_(campaign.subjects.size()) {}

  void enter(std::uint64_t batch, const std::vector<Record>& records) {
    const std::lock_guard lock(mutex_);
    for (const Record& record : records) {
      for (std::size_t k = 0; k < strikes_.size(); ++k) {
        if (const std::uint64_t count = strikes(campaign_, baseline_, record, record.results[k]))
          strikes_[k][batch] += count;
      }
    }
  }

  std::vector<std::uint64_t> patience_for(std::uint64_t batch) {
    const std::lock_guard lock(mutex_);
    std::vector<std::uint64_t> patience;
    for (const std::map<std::uint64_t, std::uint64_t>& by_batch : strikes_) {
      std::uint64_t earlier = 0;
      for (auto entry = by_batch.begin(); entry != by_batch.lower_bound(batch); ++entry)
        earlier += entry->second;
      patience.push_back(earlier >= campaign_.patience ? 0 : campaign_.patience);
    }
    return patience;
  }

 private:
  const campaigns::Campaign& campaign_;
  campaigns::Baseline baseline_;
  std::mutex mutex_;
  std::vector<std::map<std::uint64_t, std::uint64_t>> strikes_;
};

/// Whatever interrupted a run may have killed its workers first, so such cases are tried again when it
/// resumes.
bool is_settled(const Record& record) {
  return std::all_of(record.results.begin(), record.results.end(), [](const Result& result) {
    return result.was_judged() || result.ending == oracle::Ending::lacking;
  });
}

}  // namespace

Problem Plan::problem(std::uint64_t number) const {
  const campaigns::CaseId id = campaign.identify(number);
  if (id.from_corpus) return corpus[number];
  generators::Recipe recipe{
      generators::find_family(id.family), id.routine, campaign.selection.seed, id.index, {}, conditioned};
  if (const auto& sizes = campaign.selection.sizes) recipe.sizes = {sizes->first, sizes->second};
  return generate(recipe);
}

Result measure(const oracle::Judge& judge, const oracle::Truth& truth, const Answer& answer) {
  const oracle::Judgement judgement = judge(answer);
  Result result{answer.ending, judgement.verdicts};
  if (is_legal_and_finite(judge.input()) && answer.ending == oracle::Ending::returned && answer.info == 0) {
    result.scale =
        answer.scale_written && answer.scale >= 0 ? static_cast<Measure>(std::log2(answer.scale)) : HUGE_VALF;
  }
  result.normwise = static_cast<Measure>(judgement.normwise);
  result.componentwise = static_cast<Measure>(judgement.componentwise);
  result.forward = static_cast<Measure>(forward_error(judge, truth, answer));
  return result;
}

void run_batches(const Plan& plan, const RunFolder& folder, unsigned jobs) {
  const campaigns::Campaign& campaign = plan.campaign;
  const campaigns::Shard shard = folder.shard();
  const std::uint64_t own_batches = (campaign.batch_count() + shard.count - shard.index) / shard.count;
  StrikeBook book(campaign, folder.baseline());
  Progress progress("judging cases", shard.count == 1 ? campaign.case_count() : 0);
  run_jobs(jobs, own_batches, [&](Tickets& tickets) {
    BatchRunner runner(plan, progress);
    while (const std::optional<std::uint64_t> ticket = tickets.take()) {
      const std::uint64_t batch = *ticket * shard.count + shard.index - 1;
      std::vector<Record> records;
      if (exists(folder.batch_file(batch))) records = folder.read_batch(batch);
      if (!records.empty() && std::all_of(records.begin(), records.end(), is_settled)) {
        progress.advance(records.size());
      } else {
        records.clear();
        const std::vector<std::uint64_t> patience = book.patience_for(batch);
        if (*std::max_element(patience.begin(), patience.end()) > 0) records = runner.run(batch, patience);
        io::write_file(folder.batch_file(batch), campaigns::batch_to_text(batch, records));
      }
      book.enter(batch, records);
    }
  });
}

}  // namespace trisafe::suites
