// The fold of a run's records. Every report is drawn from it.
#pragma once

#include <set>

#include "results/baseline.hpp"
#include "results/distribution.hpp"
#include "results/quality.hpp"

namespace trisafe::results {

/// Counts of cases. The first five add up to all of them.
struct Tally {
  std::uint64_t judged = 0;
  std::uint64_t lost = 0;
  std::uint64_t not_run = 0;
  std::uint64_t lacking = 0;
  std::uint64_t not_checked = 0;
  std::uint64_t undecided = 0;   ///< Among the judged.
  std::uint64_t breaches = 0;    ///< Among the judged: break a documented clause.
  std::uint64_t shortfalls = 0;  ///< Among the judged: break a strict one.

  [[nodiscard]] std::uint64_t cases() const { return judged + lost + not_run + lacking + not_checked; }
  Tally& operator+=(const Tally& other);
};

/// A case that an example could be made from.
struct Candidate {
  std::uint64_t number = 0;
  /// Lower for one that convinces more: it passed before, is generated, and is small and ordinary.
  std::tuple<bool, bool, std::int64_t> awkwardness = {};
  std::string last_words = {};
};

/// All cases of one routine that show one symptom for one cause.
struct Finding {
  std::uint64_t count = 0;                         ///< Not counting those that the old side has.
  std::uint64_t known = 0;                         ///< On the old side too.
  std::uint64_t fixed = 0;                         ///< On the old side, and no longer failing.
  std::map<std::size_t, std::uint64_t> by_family;  ///< Of `count`, by CaseId::place.
  /// The smallest of `count`, a generated one if there is any.
  std::uint64_t example = 0;
  std::int64_t example_order = 0;
  Candidate best = {};  ///< Of `count`. The case file is made from it.
  std::uint64_t first_fixed = 0;
  bool on_everyday_input = false;  ///< Some case of it, in the baseline or not, is an ordinary matrix.
};

/// Cases with a documented breach of one cause.
struct CauseCounts {
  std::uint64_t fresh = 0;
  std::uint64_t known = 0;  ///< In the baseline.
};

struct ScaleCounts {
  std::uint64_t one = 0;
  std::uint64_t below_one = 0;
  std::uint64_t zero = 0;
  std::uint64_t above_one = 0;
  std::uint64_t not_finite = 0;
};

/// Against our default solver. The last four split the cases in which the solutions differ.
struct Comparison {
  std::uint64_t same = 0;
  std::uint64_t scale_differs = 0;
  std::uint64_t ours_right = 0;
  std::uint64_t theirs_right = 0;
  std::uint64_t both_allowed = 0;
  std::uint64_t both_wrong = 0;
};

struct SubjectSummary {
  explicit SubjectSummary(const Campaign& campaign);

  Tally total;
  std::vector<Tally> by_family;  ///< By CaseId::place.
  std::map<oracle::Routine, Tally> by_routine;
  std::array<Tally, 3> by_path;
  std::array<std::uint64_t, oracle::kMostClauses> by_clause{};
  std::map<oracle::FindingKind, Finding> findings;
  std::uint64_t new_faults =
      0;                    ///< Cases that break the campaign's contract in a way that the old side does not.
  std::uint64_t fixed = 0;  ///< Symptoms of cases that only the old side has.
  ChangeCounts changes;
  Quality quality;  ///< Beside an old build.

  std::string last_words_of_lost;                    ///< Of the first lost case that has any.
  std::set<std::string, std::less<>> missed_corpus;  ///< The run's corpus cases that got no verdict.

  std::map<oracle::Cause, CauseCounts> by_cause;
  std::uint64_t withdrawn = 0;  ///< Baseline entries that are no longer called faults.

  /// Under revision 1, whose clauses allow an empty answer: benign cases with s below 2^-24 and no breach.
  std::uint64_t vacuous = 0;

  ScaleCounts scales;
  Distribution bits_lost;  ///< Over the cases that were scaled, or had to be.
  Distribution normwise;
  Distribution componentwise;
  Distribution forward;
  Comparison comparison;
  std::uint64_t unprotected_did_better = 0;  ///< xTPTRS solved a case on which the subject has a breach.

  Scatter scale_plot;
  Scatter normwise_plot;
  Scatter componentwise_plot;
  Scatter forward_plot;
};

class Summary {
 public:
  Summary(Campaign campaign_to_run, Baseline known_faults, Shard part);

  /// Cases must come in rising order.
  void add(const Record& record);
  /// The subject's result beside the old side's: the old build's, or else the baseline's, which may be empty.
  [[nodiscard]] Changes changes_in(const Record& record, const CaseId& id, std::size_t subject) const;

  Campaign campaign;
  Baseline baseline;
  Shard shard;
  std::uint64_t cases = 0;
  std::uint64_t measured = 0;  ///< The cases behind the statistics, the paths and the plots.
  std::uint64_t undecided_references = 0;
  std::array<std::uint64_t, 3> paths{};        ///< By oracle::Path.
  std::array<std::uint64_t, 4> unprotected{};  ///< By Unprotected.
  std::vector<SubjectSummary> subjects;

 private:
  void add_result(const Record& record, const CaseId& id, std::size_t subject, bool is_measured);
  void add_findings(const Record& record, const CaseId& id, std::size_t subject);
};

}  // namespace trisafe::results
