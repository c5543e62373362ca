#include "results/fold.hpp"

namespace trisafe::results {

Fold::Fold(const Campaign& campaign, Baseline baseline, Shard shard, Observer observer)
    : summary_(campaign, std::move(baseline), shard),
      observer_(std::move(observer)),
      patience_(campaign.subjects.size(), Patience(campaign.patience)) {}

void Fold::add(std::vector<Record> batch) {
  const Campaign& campaign = summary_.campaign;
  for (std::size_t k = 0; k < patience_.size(); ++k) {
    const bool dropped = patience_[k].is_exhausted();
    const SubjectInfo& subject = campaign.subjects[k];
    for (Record& record : batch) {
      Result& result = record.results[k];
      if (dropped) result = {};
      if (!subject.lacking.empty() && subject.lacks(campaign.identify(record.number).routine))
        result.ending = oracle::Ending::lacking;
      patience_[k].charge(result.ending);
      if (campaign.fail_fast &&
          !summary_.baseline.compare(campaign.identify(record.number), result.verdicts, campaign.contract)
               .fresh.empty())
        patience_[k].exhaust();
    }
  }
  for (const Record& record : batch) summary_.add(record);
  if (observer_) observer_(batch);
}

std::vector<Patience> Fold::allowances() const {
  std::vector<Patience> allowed;
  allowed.reserve(patience_.size());
  for (const Patience& left : patience_)
    allowed.emplace_back(left.is_exhausted() ? 0 : summary_.campaign.patience);
  return allowed;
}

}  // namespace trisafe::results
