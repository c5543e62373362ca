// Judges calls as they come, and keeps what the reports need in bounded memory.
#pragma once

#include <functional>
#include <map>

#include "results/record.hpp"
#include "suites/watch/calls.hpp"

namespace trisafe::watch {

struct JudgedCall {
  std::uint32_t site = 0;
  Place entrance = {};
  Excuse excuse = Excuse::none;
  results::Record record;  ///< With one result, and no number yet.
};

/// The calls that one example stands for.
struct ExampleKey {
  std::uint32_t library = 0;  ///< The first site that reached the same library, by the same kind of name.
  oracle::FindingKind kind;
  Excuse excuse = Excuse::none;

  bool operator<(const ExampleKey& other) const {
    return std::tie(library, kind, excuse) < std::tie(other.library, other.kind, other.excuse);
  }
};

class Ledger {
 public:
  explicit Ledger(const Directory& directory) : directory_(directory) {}

  void judge(RecordedCall call);

  /// No library can be called while the program runs, so the causes so far are suspicions. `settle` gets the
  /// example of each, and gives the cause for all calls of that kind.
  void settle_causes(
      const std::function<oracle::Cause(const RecordedCall&, const oracle::FindingKind&)>& settle);

  /// The fault did not come back without its excuse, so its calls become undecided. Says how many they are.
  std::uint64_t leave_undecided(const ExampleKey& key);

  /// All at first, then only failures, and at last only the examples.
  [[nodiscard]] const std::vector<JudgedCall>& listed() const { return listed_; }
  /// Listed or not.
  [[nodiscard]] std::uint64_t judged_at(std::uint32_t site) const;
  /// The smallest call of each kind.
  [[nodiscard]] const std::map<ExampleKey, RecordedCall>& examples() const { return examples_; }

 private:
  std::uint32_t library_of(std::uint32_t site);

  const Directory& directory_;
  std::vector<JudgedCall> listed_;
  std::map<std::uint32_t, std::uint64_t> judged_;
  std::map<ExampleKey, RecordedCall> examples_;
  std::map<std::array<std::uint32_t, 3>, std::uint32_t> libraries_;
};

}  // namespace trisafe::watch
