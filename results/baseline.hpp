// A library's known faults, case by case. Since each names its case, no new fault can hide behind an old one.
#pragma once

#include <map>

#include "results/changes.hpp"

namespace trisafe::results {

class Baseline {
 public:
  Baseline() = default;
  /// An empty baseline for this campaign's one subject.
  explicit Baseline(const Campaign& campaign);

  /// Throws an Error that says what is wrong.
  static Baseline parse(std::string bytes);
  [[nodiscard]] std::string to_text() const;

  void add(const CaseId& id, oracle::Symptom symptom) { faults_[key(id)].add(symptom); }
  [[nodiscard]] Changes compare(const CaseId& id, const oracle::Verdicts& verdicts,
                                oracle::Contract contract) const;
  /// How many of its entries `other` lacks, for each routine and symptom.
  [[nodiscard]] std::map<oracle::FindingKind, std::uint64_t> entries_not_in(const Baseline& other) const;
  [[nodiscard]] std::size_t case_count() const { return faults_.size(); }

  [[nodiscard]] oracle::Contract contract() const { return contract_; }
  [[nodiscard]] oracle::Revision revision() const { return revision_; }
  [[nodiscard]] const Selection& selection() const { return selection_; }
  /// The corpus cases that were part of its run.
  [[nodiscard]] const std::vector<std::string>& corpus() const { return corpus_; }
  [[nodiscard]] std::uint64_t patience() const { return patience_; }
  /// The version of the library that it was recorded with.
  [[nodiscard]] const std::string& recorded_with() const { return recorded_with_; }

  /// Whether it has every generated case of `wanted`; if not, why not.
  [[nodiscard]] std::optional<std::string> gap(const Selection& wanted) const;
  /// Why the baseline cannot speak for all of this campaign's cases, or nothing if it can.
  [[nodiscard]] std::optional<std::string> mismatch(const Campaign& campaign) const;

 private:
  struct Key {
    oracle::Routine routine;
    bool from_corpus;
    std::uint64_t index;
    std::string family;
    bool operator<(const Key& other) const;
  };
  static Key key(const CaseId& id) { return {id.routine, id.from_corpus, id.index, std::string(id.family)}; }
  void read_entry(const nlohmann::ordered_json& entry);

  oracle::Contract contract_ = oracle::Contract::documented;
  oracle::Revision revision_ = oracle::kLatestRevision;
  Selection selection_;
  std::vector<std::string> corpus_;
  std::uint64_t patience_ = 1;
  std::string recorded_with_;
  std::map<Key, oracle::Verdicts> faults_;
};

}  // namespace trisafe::results
