#pragma once

#include "oracle/tests/support.hpp"
#include "results/conclusion.hpp"
#include "results/fold.hpp"

namespace trisafe::test {

using results::Campaign;
using results::Record;

/// A gate of one library on two families, in batches of ten.
inline Campaign small_gate(std::uint64_t cases = 20) {
  Campaign campaign;
  campaign.command = results::Command::gate;
  campaign.contract = oracle::Contract::documented;
  campaign.selection = {1, cases, {}, {oracle::Routine{}}, {"first", "second"}};
  campaign.groups = {"group", "group"};
  campaign.batch_size = 10;
  campaign.patience = 100;
  campaign.timeout_ms = 1;
  campaign.subjects.emplace_back().name = "library";
  return campaign;
}

/// Folds the campaign with every case passing, except as `change` has it.
template <class Change>
results::Summary summary_of(const Campaign& campaign, const Change& change,
                            const results::Baseline& baseline = {}) {
  results::Fold fold(campaign, baseline, {});
  for (std::uint64_t batch = 0; batch < campaign.batch_count(); ++batch) {
    std::vector<Record> records;
    for (std::uint64_t number = campaign.batch_start(batch); number < campaign.batch_start(batch + 1);
         ++number) {
      Record& record = records.emplace_back();
      record.number = number;
      record.n = 2;
      record.results.assign(campaign.subjects.size(), {oracle::Ending::returned, {}});
      change(record);
    }
    fold.add(records);
  }
  return fold.summary();
}

/// A change that gives one case one symptom.
inline auto fault_at(std::uint64_t number, Symptom symptom) {
  return [=](Record& record) {
    if (record.number == number) record.results[0].verdicts.add(symptom);
  };
}

}  // namespace trisafe::test
