#include <nlohmann/json.hpp>

#include "oracle/contract.hpp"
#include "results/tests/support.hpp"

namespace trisafe::test {
namespace {

using oracle::Ending;
using results::Outcome;

TEST(Campaign, NumbersCasesByRoutineThenFamilyAfterTheCorpus) {
  Campaign campaign = small_gate(11);
  campaign.selection.routines.push_back({oracle::Type::z});
  campaign.corpus = {{"stored", {}}};
  EXPECT_EQ(campaign.identify(0).text(), "corpus stored");
  EXPECT_EQ(campaign.identify(2).text(), "zlatps first 0");
  EXPECT_EQ(campaign.identify(11).text(), "clatps second 2");
  EXPECT_EQ(campaign.selection.count({}, "second"), 3);
  EXPECT_EQ(campaign.selection.count({oracle::Type::z}, "second"), 2);
  EXPECT_EQ(campaign.batch_start(campaign.batch_count()), 12);

  Campaign other = results::read_campaign(to_json(campaign));
  EXPECT_EQ(first_difference(campaign, other), std::nullopt);
  other.selection.seed = 2;
  EXPECT_EQ(first_difference(campaign, other), "selection.seed: 1 against 2");
}

TEST(Records, ReadBackWholeAndNeverWhenCutShort) {
  const Campaign campaign = small_gate(1);
  Record record{0,
                -1,
                " tNY",
                oracle::Input::singular,
                oracle::Path::guarded,
                true,
                results::Unprotected::overflowed,
                -3.25F,
                NAN,
                {}};
  record.results = {{Ending::returned, {}, results::Agreement::same, -HUGE_VALF, HUGE_VALF, 0.1F, NAN}};
  record.results[0].verdicts.withdraw(Symptom::wrong_norm);
  record.results[0].verdicts.add(Symptom::wrong_norm);
  record.results[0].verdicts.leave_undecided(Clause::tight);
  const std::string text = results::batch_to_text(1, {record});
  const std::vector<Record> read = parse_batch(text, campaign, 1);
  EXPECT_EQ(results::batch_to_text(1, read), text);
  EXPECT_EQ(read[0].results[0].verdicts.describe(), "cnorm/wrong-norm, tight undecided");
  EXPECT_EQ(read[0].results[0].componentwise, 0.1F);
  for (std::size_t size = 0; size < text.size(); ++size)
    EXPECT_NE(error_of([&] { parse_batch(text.substr(0, size), campaign, 1); }), "no error");
  EXPECT_THAT(error_of([&] { parse_batch(text, campaign, 0); }), HasSubstr("another batch"));
}

TEST(Distribution, GivesQuantilesToABinAndTheWorstExactly) {
  results::Distribution values;
  for (std::uint64_t k = 1; k <= 1000; ++k) values.add(static_cast<float>(k) / 100, k);
  values.add(HUGE_VALF, 0);
  values.add(NAN, 0);
  EXPECT_NEAR(values.quantile(0.5), 5, 1.0 / 32);
  EXPECT_NEAR(values.quantile(0.99), 9.9, 1.0 / 32);
  EXPECT_EQ(values.worst(), 10);
  EXPECT_EQ(values.worst_case(), 1000);
  EXPECT_EQ(values.count(), 1000);
  EXPECT_EQ(values.not_finite(), 1);
}

TEST(Scatter, KeepsWhatLiesOffItsAxes) {
  results::Scatter points({0, 48}, {0, 48});
  for (const double y : {-HUGE_VAL, 48.0, 1e9, HUGE_VAL}) points.add(3.5, y, y == HUGE_VAL);
  for (const int row : {results::Axis::kBelow, 47, results::Axis::kAbove, results::Axis::kNotFinite})
    EXPECT_EQ(points.at(3, row).count, 1);
  EXPECT_TRUE(points.at(3, results::Axis::kNotFinite).flagged);
}

TEST(Score, AFaultOutweighsADoubtAndNothingJudgedIsNoPass) {
  results::Score score;
  EXPECT_EQ(score.outcome(), Outcome::inconclusive);
  for (const auto& [verdict, outcome] : {std::pair{Verdict::pass, Outcome::pass},
                                         {Verdict::undecided, Outcome::inconclusive},
                                         {Verdict::fail, Outcome::fail}}) {
    score.add(verdict);
    EXPECT_EQ(score.outcome(), outcome);
  }
}

TEST(Gate, IsHeldToItsOwnContract) {
  Campaign campaign = small_gate();
  EXPECT_EQ(conclude(summary_of(campaign, fault_at(3, Symptom::wrong_norm))), Outcome::fail);
  EXPECT_EQ(conclude(summary_of(campaign, fault_at(3, Symptom::row_error))), Outcome::pass);
  campaign.contract = oracle::Contract::strict;
  EXPECT_EQ(conclude(summary_of(campaign, fault_at(3, Symptom::row_error))), Outcome::fail);
}

TEST(Gate, NeverPassesWithADoubt) {
  const auto outcome = [](const Campaign& campaign, const auto& change) {
    return conclude(summary_of(campaign, change));
  };
  EXPECT_EQ(outcome(small_gate(0), [](Record&) {}), Outcome::inconclusive);
  EXPECT_EQ(outcome(small_gate(),
                    [](Record& r) { r.results[0].ending = r.number == 7 ? Ending::lost : Ending::returned; }),
            Outcome::inconclusive);
  EXPECT_EQ(outcome(small_gate(), [](Record& r) { r.results[0].verdicts.leave_undecided(Clause::cnorm); }),
            Outcome::inconclusive);
  Campaign partial = small_gate();
  partial.selection.routines.push_back({oracle::Type::z});
  partial.subjects[0].lacking = {{oracle::Type::z}};
  EXPECT_EQ(outcome(partial, [](Record&) {}), Outcome::inconclusive);
}

TEST(Audit, FailsOnlyForWhatOurOwnSolverPromises) {
  Campaign campaign = small_gate();
  campaign.command = results::Command::audit;
  campaign.contract = oracle::Contract::strict;
  EXPECT_EQ(conclude(summary_of(campaign, fault_at(3, Symptom::crash))), Outcome::pass);
  campaign.subjects[0].promise = oracle::Contract::documented;
  EXPECT_EQ(conclude(summary_of(campaign, fault_at(3, Symptom::row_error))), Outcome::pass);
  EXPECT_EQ(conclude(summary_of(campaign, fault_at(3, Symptom::crash))), Outcome::fail);
  campaign.subjects[0].promise = oracle::Contract::strict;
  EXPECT_EQ(conclude(summary_of(campaign, fault_at(3, Symptom::row_error))), Outcome::fail);
}

TEST(Summary, DropsASubjectAfterTheBatchThatExhaustsItsPatience) {
  const auto two_hangs = [](Record& r) {
    r.results[0].ending = r.number == 4 || r.number == 15 ? Ending::hung : Ending::returned;
  };
  const results::Tally total = summary_of(small_gate(50), two_hangs).subjects[0].total;
  EXPECT_EQ(total.judged, 20);
  EXPECT_EQ(total.not_run, 30);
}

class Baseline : public testing::Test {
 protected:
  Baseline() {
    campaign_.baseline_sha256 = "given";
    results::Baseline recorded(campaign_);
    recorded.add(campaign_.identify(3), Symptom::wrong_norm);
    baseline_ = results::Baseline::parse(recorded.to_text());
  }

  template <class Change>
  Outcome outcome(const Change& change) const {
    return conclude(summary_of(campaign_, change, baseline_));
  }

  Campaign campaign_ = small_gate();
  results::Baseline baseline_;
};

TEST_F(Baseline, ExcusesItsOwnCaseAndSymptomOnly) {
  const auto known = fault_at(3, Symptom::wrong_norm);
  EXPECT_EQ(outcome(known), Outcome::pass);
  EXPECT_EQ(outcome([&](Record& r) { known(r), fault_at(5, Symptom::wrong_norm)(r); }), Outcome::fail);
  EXPECT_EQ(outcome([&](Record& r) { known(r), fault_at(3, Symptom::norm_not_finite)(r); }), Outcome::fail);
}

TEST_F(Baseline, AFixedEntryFailsUnlessAllowed) {
  EXPECT_EQ(outcome([](Record&) {}), Outcome::fail);
  campaign_.allow_fixed = true;
  EXPECT_EQ(outcome([](Record&) {}), Outcome::pass);
  EXPECT_THAT(conclude(summary_of(
                           campaign_, [](Record&) {}, baseline_),
                       0)
                  .sentence,
              HasSubstr("1 baseline entry fails no longer"));
}

TEST_F(Baseline, CoversPartsOfItsOwnSelectionOnly) {
  EXPECT_EQ(baseline_.mismatch(small_gate(5)), std::nullopt);
  EXPECT_THAT(baseline_.mismatch(small_gate(21)).value(), HasSubstr("covers 10 cases of clatps first"));
  campaign_.selection.seed = 9;
  EXPECT_THAT(baseline_.mismatch(campaign_).value(), HasSubstr("seed 1"));
}

TEST_F(Baseline, ListsRunsOfCasesAndRefusesOnesItCannotHave) {
  for (const std::uint64_t number : {5, 7, 13})
    baseline_.add(campaign_.identify(number), Symptom::wrong_norm);
  std::string text = baseline_.to_text();
  EXPECT_THAT(text, HasSubstr(R"("second": "1-3 6")"));
  EXPECT_EQ(results::Baseline::parse(text).case_count(), 4);
  EXPECT_THAT(error_of([&] { results::Baseline::parse(text.replace(text.find("1-3"), 3, "1-30")); }),
              HasSubstr("case 30 is listed"));
}

TEST(Records, OfVersion3HoldLastWordsAndOnlyThoseNeedIt) {
  const std::string stored =
      "trisafe-records\t3\t1\t1\n0\t2\tUNNN\tregular\t\t\t\t\t\tcrashed\tcrash \t\t\t\t\t\n"
      "said\t0\t0\tAborted; it printed: no more\nend\n";
  std::vector<Record> records = results::parse_batch(stored, small_gate(1), 1);
  EXPECT_EQ(records.at(0).results.at(0).last_words, "Aborted; it printed: no more");
  EXPECT_EQ(results::batch_to_text(1, records), stored);
  records[0].results[0].last_words = "tab\tand\nline";
  EXPECT_EQ(
      results::parse_batch(results::batch_to_text(1, records), small_gate(1), 1)[0].results[0].last_words,
      "tab\\x09and\\x0aline");
  records[0].results[0].last_words.clear();
  EXPECT_THAT(results::batch_to_text(1, records), testing::StartsWith("trisafe-records\t2\t"));
}

TEST(Records, OfASampleOfVersion1ReadBackWholeAndNeverWhenCutShort) {
  const std::string stored =
      "trisafe-sample\t1\t1\tdigits-vary\n7\t2\tUNNN\tregular\t\t\t\t\t\treturned\t\t\t0\t1.5\t\t\nend\n";
  const results::Sample sample = results::parse_sample(stored, small_gate());
  EXPECT_EQ(sample.records.at(0).results.at(0).normwise, 1.5);
  EXPECT_EQ(results::sample_to_text(sample), stored);
  EXPECT_THAT(error_of([&] { results::parse_sample(stored, small_gate(7)); }), HasSubstr("not in this run"));
  for (std::size_t size = 0; size < stored.size(); ++size)
    EXPECT_THROW(results::parse_sample(stored.substr(0, size), small_gate()), Error);
}

}  // namespace
}  // namespace trisafe::test
