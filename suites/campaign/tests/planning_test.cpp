#include "suites/campaign/planning.hpp"

#include "oracle/tests/support.hpp"
#include "suites/common/corpus.hpp"

namespace trisafe::test {
namespace {

using oracle::Contract;
using results::Campaign;
using suites::CampaignRequest;
using suites::make_plan;

CampaignRequest gate_of(const char* subject, suites::CaseRequest cases = {}) {
  return {.subjects = {.names = {subject}}, .cases = std::move(cases)};
}

std::string refusal_of(const CampaignRequest& request, const results::Baseline* baseline = nullptr,
                       const Campaign* resumed = nullptr) {
  return error_of([&] { make_plan(request, baseline, resumed); });
}

/// As release 1.1 recorded it: two routines have one default share and one allowance of patience between
/// them.
Campaign gate_of_release_1_1() {
  Campaign campaign = make_plan(gate_of("trisafe", {.families = {"special-sweep"}})).campaign;
  campaign.revision = revision(2);
  campaign.selection.cases = 50'000;
  campaign.contract = Contract::strict;
  campaign.selection.routines = routines({"slatps", "clatps"});
  return campaign;
}

TEST(Planning, AGateAndAnAuditHaveTheirOwnDefaults) {
  CampaignRequest request = gate_of("trisafe");
  const Campaign gate = make_plan(request).campaign;
  EXPECT_EQ(gate.contract, Contract::documented);
  EXPECT_EQ(gate.revision, oracle::kLatestRevision);
  EXPECT_EQ(gate.selection.shared_cases(), 42'000);
  EXPECT_EQ(gate.sample_every, 101);
  EXPECT_TRUE(gate.all_families && !gate.corpus.empty());

  request.command = results::Command::audit;
  const Campaign audit = make_plan(request).campaign;
  EXPECT_EQ(audit.contract, Contract::strict);
  EXPECT_EQ(audit.selection.shared_cases(), 100'000);
  EXPECT_EQ(audit.sample_every, 1);
}

TEST(Planning, TheCorpusRunsUnlessOtherFamiliesAreNamed) {
  const auto has_corpus = [](std::vector<std::string> families, bool no_corpus = false) {
    CampaignRequest request = gate_of("trisafe", {.families = std::move(families)});
    request.no_corpus = no_corpus;
    return !make_plan(request).corpus.empty();
  };
  EXPECT_TRUE(has_corpus({"benign", "corpus"}));
  EXPECT_FALSE(has_corpus({"benign"}));
  EXPECT_FALSE(has_corpus({}, true));
}

TEST(Planning, TheCorpusKeepsToTheRoutinesAndSizesAndItsLargeCasesRunOnRequest) {
  const auto largest_order = [](const CampaignRequest& request) {
    std::int64_t largest = -1;
    for (const oracle::Case& stored : make_plan(request).corpus) {
      EXPECT_EQ(stored.problem.routine.name(), "clatps");
      largest = std::max(largest, stored.problem.n);
    }
    return largest;
  };
  EXPECT_EQ(largest_order(gate_of("trisafe", {.sizes = {{0, 2}}})), 2);
  CampaignRequest request = gate_of("trisafe");
  EXPECT_LT(largest_order(request), 46'342);
  request.large = true;
  EXPECT_EQ(largest_order(request), 46'342);
}

TEST(Planning, AMistakeInTheCasesIsRefusedBeforeALibraryIsLoaded) {
  EXPECT_THAT(refusal_of(gate_of("absent.so", {.count = 0})), HasSubstr("no case to run"));
  EXPECT_THAT(refusal_of(gate_of("absent.so", {.families = {"corpus"}, .count = 5})),
              HasSubstr("--cases has no effect"));
  EXPECT_THAT(refusal_of(gate_of("absent.so")), HasSubstr("absent.so"));
  EXPECT_THAT(refusal_of({}), HasSubstr("--subject is required"));
}

TEST(Planning, AllTakesXlatrs3WhereASubjectHasItAndTheRevisionToo) {
  const auto count = [](const char* subject, const results::Baseline* baseline = nullptr) {
    const CampaignRequest request = gate_of(subject, {.routines = suites::choose_routines({"all"})});
    return make_plan(request, baseline).campaign.selection.routines.size();
  };
  const results::Baseline earlier(gate_of_release_1_1());
  EXPECT_EQ(count("trisafe"), 16);
  EXPECT_EQ(count("trisafe-classic"), 12);
  EXPECT_EQ(count("trisafe", &earlier), 12);
}

TEST(Planning, ABaselinePinsItsTermsUntilItIsUpdated) {
  const results::Baseline baseline(gate_of_release_1_1());
  CampaignRequest request = gate_of("trisafe");
  const Campaign pinned = make_plan(request, &baseline).campaign;
  EXPECT_EQ(pinned.revision, revision(2));
  EXPECT_EQ(pinned.contract, Contract::strict);
  EXPECT_EQ(pinned.selection.cases, 50'000);
  EXPECT_EQ(pinned.patience, subjects::kDefaultPatience);
  request.cases.routines = suites::choose_routines({"slatps", "clatps"});
  EXPECT_EQ(make_plan(request, &baseline).campaign.selection.cases, 50'000);

  request.update_baseline = true;
  const Campaign updated = make_plan(request, &baseline).campaign;
  EXPECT_EQ(updated.revision, oracle::kLatestRevision);
  EXPECT_EQ(updated.selection.cases, 100'000);
  EXPECT_EQ(updated.patience, 2 * subjects::kDefaultPatience);
  const results::Baseline rewritten(updated);
  EXPECT_EQ(make_plan(gate_of("trisafe"), &rewritten).campaign.selection.cases, 100'000);
}

TEST(Planning, ABaselinePinsTheCorpusToo) {
  const Scratch scratch;
  const Setting folder("TRISAFE_CORPUS", scratch / "");
  suites::add_to_corpus({make_problem("clatps", "UNN", {1}, {1})}, "first");
  CampaignRequest request = gate_of("trisafe");
  const results::Baseline baseline(make_plan(request).campaign);
  suites::add_to_corpus({make_problem("clatps", "UNN", {2}, {1})}, "second");
  const suites::Plan pinned = make_plan(request, &baseline);
  EXPECT_EQ(pinned.corpus.size(), 1);
  EXPECT_THAT(pinned.campaign.newer_corpus, testing::ElementsAre("second"));

  remove(scratch / "first.json");
  EXPECT_THAT(refusal_of(request, &baseline), HasSubstr("'first', and this corpus does not"));
  request.update_baseline = true;
  EXPECT_EQ(make_plan(request, &baseline).campaign.corpus.at(0).name, "second");
}

TEST(Planning, AResumedRunIsPlannedAsItWasFromItsOwnOptions) {
  CampaignRequest first = gate_of("netlib,ftz,name=mine", {.sizes = {{0, 9}}, .count = 640, .seed = 7});
  first.subjects.timeout = 2.5;
  first.contract = Contract::strict;
  first.patience = 3;
  first.fail_fast = first.output.csv = true;
  const Campaign stored = make_plan(first).campaign;
  const Campaign resumed = make_plan({}, nullptr, &stored).campaign;
  EXPECT_EQ(first_difference(stored, resumed), std::nullopt);
  EXPECT_EQ(resumed.timeout_ms, 2500);
  EXPECT_EQ(resumed.sample_every, 1);
  EXPECT_EQ(resumed.subjects.at(0).name, "mine");
  EXPECT_THAT(first_difference(stored, make_plan({.cases = {.seed = 8}}, nullptr, &stored).campaign).value(),
              HasSubstr("seed"));
}

TEST(Planning, AResumedRunsCommandIsNotRunOnItsWord) {
  Campaign stored = make_plan(gate_of("trisafe")).campaign;
  stored.subjects[0].argument = "exec:true";
  EXPECT_THAT(refusal_of({}, nullptr, &stored), HasSubstr("not run on a file's word"));
}

TEST(Planning, EverydayCasesGoToTheRoutinesThatAreLeftOut) {
  const auto others = [](const char* subject, const char* family) {
    CampaignRequest request = gate_of(subject, {.families = {family}});
    request.everyday = true;
    return make_plan(request).campaign.everyday_routines.size();
  };
  EXPECT_EQ(others("trisafe", "everyday"), oracle::kRoutineCount - 1);
  EXPECT_EQ(others("trisafe", "benign"), 0);
  EXPECT_EQ(others("netlib,symbol=clatps_", "everyday"), 0);
}

}  // namespace
}  // namespace trisafe::test
