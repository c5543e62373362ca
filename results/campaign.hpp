// What a run is asked to do. Everything in summary.json follows from this, and nothing here names a host or a
// time.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "oracle/clauses.hpp"
#include "oracle/routine.hpp"
#include "oracle/verdicts.hpp"
#include "results/watched.hpp"

namespace trisafe::results {

struct LoadedFile {
  std::string supplies;  ///< The symbols, comma-separated; empty for another dependency.
  std::string path;
  std::string sha256;
};

struct SubjectInfo {
  std::string name;
  std::string argument;  ///< What to give --subject to get the same subject again.
  std::string version;
  std::optional<oracle::Contract> promise;  ///< Set for our own solvers.
  int integer_bits = 0;                     ///< 0 if the probe could not tell.
  bool flush_to_zero = false;
  std::vector<LoadedFile> files;
  std::vector<oracle::Routine> lacking;
  std::vector<std::string> notes;
  oracle::Symptoms unchecked = {};             ///< What a program could do with no sign of it.
  std::vector<oracle::Routine> left_out = {};  ///< Those that it has, and that were not asked for.
  /// More code, which it had in memory after its first calls. How much of it that is may vary between starts.
  std::vector<LoadedFile> late_files = {};
  std::string version_with_helpers = {};  ///< Of a shared library that is open. No run stores it.

  [[nodiscard]] std::string version_and_mode() const { return with_mode(version); }
  /// What picks its baseline. The helpers' version counts, since they bear on which cases fail.
  [[nodiscard]] std::string baseline_key() const {
    return with_mode(version_with_helpers.empty() ? version : version_with_helpers);
  }
  [[nodiscard]] std::string with_mode(const std::string& text) const {
    return flush_to_zero ? text + ", flush-to-zero on" : text;
  }
  /// Whether release 1.2 would have stored this as its key. It named no kernels of MKL's, and no BLIS.
  [[nodiscard]] bool had_key(const std::string& stored) const;
  [[nodiscard]] bool lacks(oracle::Routine routine) const;
  /// What it is held to unless the user says otherwise.
  [[nodiscard]] oracle::Contract own_contract() const {
    return promise.value_or(oracle::Contract::documented);
  }
};

/// The name that the corpus goes by among the families.
inline constexpr std::string_view kCorpus = "corpus";

/// The group of families that stand for what programs really pass.
inline constexpr std::string_view kEveryday = "everyday";

/// The family of systems that need no scaling at all.
inline constexpr std::string_view kBenign = "benign";

struct CaseId {
  oracle::Routine routine;
  std::string_view family;  ///< For a corpus case, its own name.
  std::uint64_t index = 0;
  bool from_corpus = false;
  std::size_t place = 0;  ///< Of its family in the selection. The corpus comes after the last family.

  /// Such as "clatps kahan 17".
  [[nodiscard]] std::string text() const;
};

/// The generated cases of a run. The first families share theirs evenly: they take the routines in turn, then
/// the families, then the next index. The last ones are fixed lists, and follow one after the other.
struct Selection {
  std::uint64_t seed = 1;
  std::uint64_t cases = 0;  ///< In all.
  std::optional<std::pair<std::size_t, std::size_t>> sizes = {};
  std::vector<oracle::Routine> routines = {};
  std::vector<std::string> families = {};
  std::vector<std::uint64_t> lists = {};  ///< For each of the last families, its cases of each routine.

  [[nodiscard]] std::size_t shared_families() const { return families.size() - lists.size(); }
  [[nodiscard]] std::uint64_t listed_cases() const {
    return std::accumulate(lists.begin(), lists.end(), std::uint64_t{0}) * routines.size();
  }
  [[nodiscard]] std::uint64_t shared_cases() const { return cases - listed_cases(); }
  /// How many of the cases are of this routine and family.
  [[nodiscard]] std::uint64_t count(oracle::Routine routine, std::string_view family) const;
};

struct CorpusItem {
  std::string name;
  oracle::Routine routine;
};

enum class Command { audit, gate, watch };

/// As stored files spell them.
inline constexpr std::array<std::string_view, 3> kCommandNames{"audit", "gate", "watch"};

inline std::string_view name(Command command) { return kCommandNames[static_cast<std::size_t>(command)]; }

/// Cases are numbered from 0, the corpus first. The corpus is batch 0.
struct Campaign {
  Command command = Command::audit;
  oracle::Contract contract = oracle::Contract::strict;
  oracle::Revision revision = oracle::kLatestRevision;
  Selection selection;
  std::vector<std::string> groups;  ///< Of each family in the selection.
  /// Besides the selection's, routines that get the everyday families alone. Their cases come last.
  std::vector<oracle::Routine> everyday_routines;
  bool all_families = true;  ///< False if some that run by default were left out.
  std::vector<CorpusItem> corpus;
  std::string corpus_sha256;
  std::vector<std::string> newer_corpus;  ///< Cases left out because the baseline was recorded without them.
  std::uint64_t batch_size = 1;           ///< Of the cases that the families share.
  std::uint64_t sample_every = 1;         ///< Of the cases that pass, one in this many is measured.
  std::uint64_t patience = 0;  ///< A subject is dropped after the batch in which its strikes reach this.
  std::uint64_t timeout_ms = 0;
  bool fail_fast = false;
  std::string baseline_sha256;  ///< Empty without a baseline.
  bool allow_fixed = false;
  std::string unprotected;  ///< The library behind the xTPTRS comparison, or empty.
  std::string trisafe_version;
  std::vector<SubjectInfo> subjects;
  bool against =
      false;        ///< The last subject is an old build, and the gate fails only what is worse than that.
  Watched watched;  ///< Empty unless the command is `watch`.

  /// The selection's and the everyday ones, in the order of their table.
  [[nodiscard]] std::vector<oracle::Routine> routines() const;
  /// How many cases of the family at this place each of the everyday routines gets.
  [[nodiscard]] std::uint64_t everyday_share(std::size_t place) const;
  [[nodiscard]] std::uint64_t everyday_cases() const;
  [[nodiscard]] std::uint64_t case_count() const {
    return corpus.size() + selection.cases + everyday_cases();
  }
  [[nodiscard]] std::uint64_t batch_count() const;
  /// The first case number of a batch; the next batch's is its end.
  [[nodiscard]] std::uint64_t batch_start(std::uint64_t batch) const;
  [[nodiscard]] std::uint64_t batch_length(std::uint64_t batch) const {
    return batch_start(batch + 1) - batch_start(batch);
  }
  [[nodiscard]] CaseId identify(std::uint64_t number) const;
  /// The subject that vendors are compared with, if the run has our default solver.
  [[nodiscard]] std::optional<std::size_t> ours() const;
  /// How many of the subjects get a verdict: all but an old build.
  [[nodiscard]] std::size_t judged_subjects() const { return subjects.size() - (against ? 1 : 0); }
  /// Whether faults count only where a baseline or an old build does not have them.
  [[nodiscard]] bool has_old_side() const { return against || !baseline_sha256.empty(); }
  [[nodiscard]] bool has_double() const;
  /// The earliest version of a run's files that can hold it.
  [[nodiscard]] int format_version() const;
  /// What counts against a subject: the gate's contract, or in an audit its own.
  [[nodiscard]] oracle::Contract contract_of(std::size_t subject) const {
    return command == Command::gate ? contract : subjects[subject].own_contract();
  }
  /// Whether the clause is part of the run's revision of the contract.
  [[nodiscard]] bool has_clause(oracle::Clause clause) const { return revision.has(info(clause).feature); }
};

/// Part `index` of `count`, from 1. It runs every count-th batch.
struct Shard {
  std::uint64_t index = 1;
  std::uint64_t count = 1;

  [[nodiscard]] bool holds(std::uint64_t batch) const { return batch % count == index - 1; }
  bool operator==(const Shard&) const = default;
};

nlohmann::ordered_json to_json(const Selection& selection);
Selection read_selection(const nlohmann::ordered_json& json);
/// The object's "revision", which is 1 where a file has none.
oracle::Revision read_revision(const nlohmann::ordered_json& json);
nlohmann::ordered_json to_json(const Campaign& campaign);
Campaign read_campaign(const nlohmann::ordered_json& json);

/// Says where two campaigns first differ in anything that bears on a verdict, or nothing if they do not.
std::optional<std::string> first_difference(const Campaign& a, const Campaign& b);

}  // namespace trisafe::results
