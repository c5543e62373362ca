// What is kept of each case, and the text form in which a batch of such records is stored.
#pragma once

#include "oracle/faults/catalogue.hpp"
#include "oracle/truth.hpp"
#include "results/campaign.hpp"

namespace trisafe::results {

/// Measurements are base-2 logarithms, and errors are in units of u. NaN means not measured, and +Inf that
/// the answer itself was not finite.
using Measure = float;
inline constexpr Measure kNoMeasure = std::numeric_limits<Measure>::quiet_NaN();

/// How a subject's answer compares with our default solver's.
enum class Agreement : std::uint8_t { not_compared, same, scale_differs, solution_differs };

/// What LAPACKE's xTPTRS, which has no protection, made of the case.
enum class Unprotected : std::uint8_t { not_run, solved, overflowed, inaccurate };

struct Result {
  oracle::Ending ending = oracle::Ending::not_run;
  oracle::Verdicts verdicts;
  Agreement agreement = Agreement::not_compared;
  Measure scale = kNoMeasure;
  Measure normwise = kNoMeasure;
  Measure componentwise = kNoMeasure;
  Measure forward = kNoMeasure;
  std::vector<std::pair<oracle::Symptom, oracle::Cause>> causes = {};  ///< Of its documented breaches.
  std::string last_words = {};  ///< Its exception, or how it died and what it had printed, if anything.

  [[nodiscard]] bool was_judged() const { return is_judged(ending); }
  [[nodiscard]] oracle::Cause cause_of(oracle::Symptom symptom) const;
  /// Whether it breaks a clause that only the strict contract has.
  [[nodiscard]] bool falls_short() const;
  [[nodiscard]] bool is_breach() const {
    return verdicts.of(oracle::Contract::documented) == oracle::Verdict::fail;
  }
};

struct Record {
  std::uint64_t number = 0;
  std::int64_t n = 0;
  std::string options;  ///< Empty if the case was never generated.
  oracle::Input input = oracle::Input::regular;
  oracle::Path path = oracle::Path::none;
  bool reference_undecided = false;
  Unprotected unprotected = Unprotected::not_run;
  Measure best_scale = kNoMeasure;
  Measure condition = kNoMeasure;
  std::vector<Result> results;  ///< One for each subject.

  /// Whether the run measures it if it passes.
  [[nodiscard]] bool is_in_sample(const Campaign& campaign, const CaseId& id) const;
  /// Whether it has a failure for whose sake the run measures it.
  [[nodiscard]] bool has_measured_failure(const Campaign& campaign, const CaseId& id) const;
  [[nodiscard]] bool has_failure(oracle::Contract contract) const;
};

/// log2(best s / s) for a positive, finite s, and never below zero.
Measure bits_lost(const Record& record, const Result& result);

std::string_view name(oracle::Input input);
std::string_view name(oracle::Path path);
std::string_view name(Agreement agreement);
std::string_view name(Unprotected unprotected);

/// The records of a batch that no subject ran.
std::vector<Record> unrun_batch(const Campaign& campaign, std::uint64_t batch);

/// `records` is the whole batch, or empty if every subject had been dropped.
std::string batch_to_text(std::uint64_t batch, const std::vector<Record>& records);

/// Always gives the whole batch. Throws an Error for a text that is cut short or belongs to another batch.
std::vector<Record> parse_batch(std::string_view text, const Campaign& campaign, std::uint64_t batch);

/// How far a subject's answers stay the same when the same cases are run again.
enum class Steadiness : std::uint8_t { steady, digits_vary, verdicts_vary };

/// Some of a campaign's cases, run apart from its batches in order to tell one build of a subject from
/// another.
struct Sample {
  std::vector<Record> records;  ///< In rising order.
  std::vector<Steadiness> subjects;
};

std::string sample_to_text(const Sample& sample);
Sample parse_sample(std::string_view text, const Campaign& campaign);

}  // namespace trisafe::results
