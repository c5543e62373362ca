#include "results/fold.hpp"

namespace trisafe::results {

Fold::Fold(const Campaign& campaign, Baseline baseline, Shard shard, Observer observer)
    : summary_(campaign, std::move(baseline), shard),
      observer_(std::move(observer)),
      patience_(campaign.subjects.size(), Patience(campaign.patience)) {}

void Fold::add(std::vector<Record> batch) {
  const Campaign& campaign = summary_.campaign;
  // An old build comes first, since the others are compared with what is left of its results.
  for (std::size_t k = patience_.size(); k-- > 0;) {
    const bool dropped = patience_[k].is_exhausted();
    const SubjectInfo& subject = campaign.subjects[k];
    for (Record& record : batch) {
      Result& result = record.results[k];
      if (dropped) result = {};
      if (!subject.lacking.empty() && subject.lacks(campaign.identify(record.number).routine))
        result.ending = oracle::Ending::lacking;
      patience_[k].charge(result.ending);
      if (campaign.fail_fast &&
          !summary_.changes_in(record, campaign.identify(record.number), k).fresh.empty())
        patience_[k].exhaust();
    }
  }
  if (campaign.against &&
      std::all_of(patience_.begin(), patience_.end() - 1, std::mem_fn(&Patience::is_exhausted)))
    patience_.back().exhaust();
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
