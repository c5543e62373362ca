#include "suites/campaign/batch.hpp"

#include "suites/campaign/verify.hpp"

namespace trisafe::suites {
namespace {

// A batch goes to the subjects in parts. These limits bound the memory, and keep a part in the caches.
constexpr std::size_t kEntriesAtOnce = 200'000;
constexpr std::size_t kCasesAtOnce = 500;

/// A corpus case gets the calls that it stores.
void add_further_calls(const Plan& plan, std::uint64_t number, const oracle::Problem& problem,
                       subjects::Worker& worker, oracle::Answer& answer) {
  const results::Campaign& campaign = plan.campaign;
  if (number < plan.corpus.size())
    return worker.add_stored_call(problem, plan.corpus[number].circumstances, answer);
  worker.add_further_calls(
      problem, subjects::FurtherCalls::of(plan.recipe(number), problem, campaign.contract, campaign.revision),
      answer);
}

}  // namespace

BatchRunner::BatchRunner(const Plan& plan, Progress& progress)
    : plan_(plan), progress_(progress), answers_(plan.subjects.size()) {
  for (const subjects::Subject& subject : plan.subjects) workers_.emplace_back(subject.spec, plan.timeout());
}

std::vector<results::Record> BatchRunner::run(std::uint64_t batch, std::vector<results::Patience> patience) {
  std::vector<std::uint64_t> numbers(plan_.campaign.batch_length(batch));
  std::iota(numbers.begin(), numbers.end(), plan_.campaign.batch_start(batch));
  return run(numbers, std::move(patience));
}

std::vector<results::Record> BatchRunner::run(std::span<const std::uint64_t> numbers,
                                              std::vector<results::Patience> patience) {
  std::vector<results::Record> records;
  records.reserve(numbers.size());
  std::vector<oracle::Problem> problems;
  std::vector<const oracle::Answer*> answers(workers_.size());
  oracle::Answer not_run;
  not_run.ending = oracle::Ending::not_run;
  while (!numbers.empty()) {
    // Each takes the place of an earlier one, whose memory the next can then have.
    problems.resize(std::min(numbers.size(), kCasesAtOnce));
    std::size_t count = 0;
    for (std::size_t entries = 0; count < problems.size() && entries < kEntriesAtOnce; ++count)
      entries += footprint(problems[count] = plan_.problem(numbers[count]));
    problems.resize(count);
    std::vector<results::Patience> left = patience;
    for (std::size_t k = 0; k < workers_.size(); ++k) workers_[k].call(problems, patience[k], answers_[k]);
    for (std::size_t place = 0; place < problems.size(); ++place) {
      for (std::size_t k = 0; k < workers_.size(); ++k) {
        oracle::Answer& answer = answers_[k][place];
        // A call on two threads can die too, and its strike comes in the order of the cases like the rest.
        if (answer.ending == oracle::Ending::returned && left[k].is_exhausted()) answer = not_run;
        add_further_calls(plan_, numbers[place], problems[place], workers_[k], answer);
        left[k].charge(answer.ending);
        answers[k] = &answer;
      }
      records.push_back(verify(plan_, numbers[place], problems[place], answers));
    }
    numbers = numbers.subspan(problems.size());
    patience = std::move(left);
    progress_.advance(problems.size());
  }
  return records;
}

}  // namespace trisafe::suites
