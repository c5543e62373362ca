// What became of each case between an old build and a new one. The old side is a baseline or a second
// subject.
#pragma once

#include <map>

#include "results/record.hpp"

namespace trisafe::results {

enum class Fate : std::uint8_t {
  passes,        ///< In both.
  mended,        ///< It failed, and passes.
  broken,        ///< It passed, and fails.
  changed,       ///< It failed, and now has a symptom that it did not have.
  still_fails,   ///< With no new symptom.
  not_compared,  ///< It fails, and the old side has no verdict on that.
};

/// One case's symptoms beside those that it had.
struct Changes {
  oracle::Symptoms fresh;         ///< Shown, and not before.
  oracle::Symptoms known;         ///< Shown, and before too.
  oracle::Symptoms fixed;         ///< Shown before, and not now.
  oracle::Symptoms withdrawn;     ///< Shown before, and no longer called a fault.
  oracle::Symptoms unknown = {};  ///< Shown, where the old side has no verdict.

  [[nodiscard]] Fate fate() const;
  /// Whether a NaN or an infinity went, and the symptoms that came are of finite answers.
  [[nodiscard]] bool nan_gave_way() const;
  bool operator==(const Changes&) const = default;
};

/// `listed` are the case's symptoms under the contract, as a baseline or a record stored them.
Changes changes_from(oracle::Symptoms listed, const oracle::Verdicts& verdicts, oracle::Contract contract);

/// The same against an old build's result. `unchecked` is what that build could do with no sign of it. In a
/// routine that it lacks, every symptom is fresh.
Changes changes_from(const Result& old, oracle::Symptoms unchecked, const oracle::Verdicts& verdicts,
                     oracle::Contract contract);

/// A known fault, or one symptom that the catalogue does not explain.
struct FaultKey {
  FaultKey(oracle::Cause its_cause, oracle::Symptom seen)
      : cause(its_cause), symptom(known_fault(its_cause) != nullptr ? oracle::Symptom{} : seen) {}

  oracle::Cause cause;
  oracle::Symptom symptom;  ///< It has no meaning for a known fault.

  bool operator==(const FaultKey&) const = default;
  bool operator<(const FaultKey& other) const {
    return std::tie(cause, symptom) < std::tie(other.cause, other.symptom);
  }
};

/// Counts of cases.
struct FateCounts {
  std::uint64_t mended = 0;
  std::uint64_t broken = 0;
  std::uint64_t changed = 0;
  std::uint64_t still_fail = 0;
  std::uint64_t after_nan = 0;  ///< Of `changed`, those in which a NaN or an infinity gave way.
  oracle::Symptoms replaced;    ///< What the changed cases had, and have no longer.

  FateCounts& operator+=(const FateCounts& other);
};

struct ChangeCounts {
  /// `old` is null for a baseline, which does not say what caused a symptom that is gone.
  void add(const Changes& changes, const Result& now, const Result* old);

  FateCounts cases;
  std::uint64_t not_compared = 0;
  /// A case counts in each row that it has or had a symptom of. It is mended there if those symptoms are gone
  /// and none has come in their place, though it may still fail in another row.
  std::map<FaultKey, FateCounts> by_fault;
  std::map<oracle::Clause, FateCounts> by_clause;
  std::map<FaultKey, FateCounts> worse_by_fault;  ///< Only under the faults of their fresh symptoms.
};

}  // namespace trisafe::results
