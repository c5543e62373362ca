// Takes a run's batches in order, once each, and keeps the summary of those so far.
#pragma once

#include <functional>

#include "results/patience.hpp"
#include "results/summary.hpp"

namespace trisafe::results {

/// It alone drops a subject: after the batch in which its patience runs out. What a job or a shard did with
/// that subject later counts as not run, so the summary does not depend on how the work was shared.
class Fold {
 public:
  /// Sees each batch as the summary counts it.
  using Observer = std::function<void(const std::vector<Record>&)>;

  Fold(const Campaign& campaign, Baseline baseline, Shard shard, Observer observer = {});

  /// Batches must come in rising order.
  void add(std::vector<Record> batch);

  /// What each subject may use up within any batch still to come: none if it has been dropped.
  [[nodiscard]] std::vector<Patience> allowances() const;
  [[nodiscard]] const Summary& summary() const { return summary_; }

 private:
  Summary summary_;
  Observer observer_;
  std::vector<Patience> patience_;
};

}  // namespace trisafe::results
