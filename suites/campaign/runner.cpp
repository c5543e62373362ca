#include "suites/campaign/runner.hpp"

#include <map>

#include "io/files.hpp"
#include "suites/campaign/batch.hpp"

namespace trisafe::suites {
namespace {

using Batch = std::vector<results::Record>;

/// Hands batches to the fold in the order of their tickets, whichever job ends first.
class InOrder {
 public:
  /// No job starts `window` or more tickets ahead of the fold, which bounds the memory.
  InOrder(results::Fold& fold, std::uint64_t window) : fold_(fold), window_(window) {}

  /// Waits until this ticket may start, and returns the subjects' allowances; nothing once a job has failed.
  std::optional<std::vector<results::Patience>> start(std::uint64_t ticket) {
    std::unique_lock lock(mutex_);
    advanced_.wait(lock, [&] { return abandoned_ || ticket < next_ + window_; });
    return abandoned_ ? std::nullopt : std::optional(fold_.allowances());
  }

  void finish(std::uint64_t ticket, Batch batch) {
    const std::lock_guard lock(mutex_);
    waiting_.emplace(ticket, std::move(batch));
    for (; waiting_.contains(next_); ++next_) fold_.add(std::move(waiting_.extract(next_).mapped()));
    advanced_.notify_all();
  }

  void abandon() {
    const std::lock_guard lock(mutex_);
    abandoned_ = true;
    advanced_.notify_all();
  }

 private:
  results::Fold& fold_;
  std::uint64_t window_;
  std::mutex mutex_;
  std::condition_variable advanced_;
  std::map<std::uint64_t, Batch> waiting_;
  std::uint64_t next_ = 0;
  bool abandoned_ = false;
};

Batch run_and_store(BatchRunner& runner, const RunFolder& folder, std::uint64_t batch,
                    const std::vector<results::Patience>& allowances) {
  const bool all_dropped =
      std::all_of(allowances.begin(), allowances.end(), std::mem_fn(&results::Patience::is_exhausted));
  Batch records = all_dropped ? Batch{} : runner.run(batch, allowances);
  io::write_file(folder.batch_file(batch), results::batch_to_text(batch, records));
  if (all_dropped) return unrun_batch(folder.campaign(), batch);
  return records;
}

}  // namespace

void run_batches(const Plan& plan, const RunFolder& folder, unsigned jobs, results::Fold& fold) {
  const results::Shard shard = folder.shard();
  const std::uint64_t own_batches = (plan.campaign.batch_count() + shard.count - shard.index) / shard.count;
  InOrder order(fold, 4 * std::uint64_t{jobs});
  Progress progress("judging cases", shard.count == 1 ? plan.campaign.case_count() : 0);
  run_jobs(jobs, own_batches, [&](Tickets& tickets) {
    try {
      BatchRunner runner(plan, progress);
      while (const std::optional<std::uint64_t> ticket = tickets.take()) {
        const std::optional<std::vector<results::Patience>> allowances = order.start(*ticket);
        if (!allowances) return;
        const std::uint64_t batch = *ticket * shard.count + shard.index - 1;
        std::optional<Batch> stored = folder.settled_batch(batch);
        if (stored) progress.advance(stored->size());
        order.finish(*ticket,
                     stored ? std::move(*stored) : run_and_store(runner, folder, batch, *allowances));
      }
    } catch (...) {
      order.abandon();
      throw;
    }
  });
}

}  // namespace trisafe::suites
