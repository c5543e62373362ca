#include "results/changes.hpp"

#include "oracle/contract.hpp"
#include "results/quality.hpp"
#include "results/tests/support.hpp"

namespace trisafe::test {
namespace {

using results::Fate;
using results::Result;

Result result_with(std::initializer_list<std::pair<Symptom, const char*>> breaches) {
  Result result{.ending = oracle::Ending::returned, .verdicts = {}};
  for (const auto& [symptom, cause] : breaches) {
    result.verdicts.add(symptom);
    result.causes.emplace_back(symptom, oracle::find_cause(cause).value());
  }
  return result;
}

results::Changes compared(const Result& old, const Result& now, oracle::Symptoms unchecked = {}) {
  return changes_from(old, unchecked, now.verdicts, oracle::Contract::documented);
}

const Result kPass = result_with({});
const Result kNan =
    result_with({{Symptom::scale_not_finite, "norm-overflow"}, {Symptom::norm_not_finite, "norm-overflow"}});
const Result kZeros = result_with({{Symptom::zero_vector, "scale-underflow"}});

TEST(Changes, EachPairOfResultsHasOneFate) {
  EXPECT_EQ(compared(kPass, kPass).fate(), Fate::passes);
  EXPECT_EQ(compared(kNan, kPass).fate(), Fate::mended);
  EXPECT_EQ(compared(kPass, kNan).fate(), Fate::broken);
  EXPECT_EQ(compared(kNan, kZeros).fate(), Fate::changed);
  EXPECT_EQ(compared(kNan, result_with({{Symptom::norm_not_finite, "new"}})).fate(), Fate::still_fails);
}

TEST(Changes, OnlyAFaultInAFiniteAnswerIsLesserThanANan) {
  EXPECT_TRUE(compared(kNan, kZeros).nan_gave_way());
  EXPECT_FALSE(compared(kZeros, kNan).nan_gave_way());
  EXPECT_FALSE(compared(kPass, kZeros).nan_gave_way());
  EXPECT_FALSE(compared(result_with({{Symptom::norm_not_finite, "block-norms"}}), kZeros).nan_gave_way());
  for (const Symptom symptom : {Symptom::crash, Symptom::x_not_finite, Symptom::stray_access})
    EXPECT_FALSE(compared(kNan, result_with({{symptom, "new"}})).nan_gave_way());
}

TEST(Changes, AFailureIsNotComparedWithWhatTheOldBuildCouldNotShow) {
  EXPECT_EQ(compared({}, kZeros).fate(), Fate::not_compared);
  EXPECT_EQ(compared({}, kPass).fate(), Fate::passes);
  EXPECT_EQ(compared({.ending = oracle::Ending::lacking}, kZeros).fate(), Fate::broken);
  EXPECT_EQ(compared(kPass, kZeros, kZeros.verdicts.symptoms()).fate(), Fate::not_compared);
  Result undecided = kPass;
  undecided.verdicts.leave_undecided(Clause::nontrivial);
  EXPECT_EQ(compared(undecided, kZeros).fate(), Fate::not_compared);
  EXPECT_EQ(compared(undecided, kNan).fate(), Fate::broken);
}

TEST(Changes, AFaultThatIsGoneIsNeverSaidToFailStill) {
  const Result renamed = result_with({{Symptom::zero_vector, "new"}});
  results::ChangeCounts counts;
  counts.add(compared(kZeros, renamed), renamed, &kZeros);
  counts.add(compared(kZeros, kPass), kPass, &kZeros);
  const results::FateCounts& gone = counts.by_fault.at({oracle::find_cause("scale-underflow").value(), {}});
  EXPECT_EQ(std::pair(gone.mended, gone.still_fail), std::pair(1UL, 0UL));
  EXPECT_EQ(counts.by_fault.at({oracle::Cause::unexplained, Symptom::zero_vector}).still_fail, 1);
  EXPECT_EQ(std::pair(counts.cases.mended, counts.cases.still_fail), std::pair(1UL, 1UL));
}

TEST(Quality, ComparesScalesOnlyWhereBothAnswersAreRight) {
  Record record;
  record.best_scale = -10;
  const auto with_scale = [](Result result, results::Measure scale) {
    result.scale = scale;
    return result;
  };
  results::Quality quality;
  quality.add(record, with_scale(kPass, -50), with_scale(kPass, -11), true);
  quality.add(record, with_scale(kPass, -11), with_scale(kPass, -11.5), true);
  quality.add(record, with_scale(result_with({{Symptom::wrong_solution, "new"}}), 0), with_scale(kPass, -50),
              true);
  quality.add(record, with_scale(kPass, -11), with_scale(kPass, -HUGE_VALF), false);
  EXPECT_EQ(quality.bits_lost.before.worst(), 40);
  EXPECT_EQ(quality.bits_lost.after.worst(), 1.5);
  EXPECT_EQ(std::pair(quality.bits_lost.better, quality.bits_lost.worse.count()), std::pair(1UL, 0UL));
  EXPECT_EQ(std::pair(quality.gave_up_before, quality.gave_up_after), std::pair(0UL, 1UL));
}

}  // namespace
}  // namespace trisafe::test
