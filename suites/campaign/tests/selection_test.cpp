#include "suites/campaign/selection.hpp"

#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

using results::Selection;
using suites::CaseRequest;
using testing::ElementsAre;

constexpr std::uint64_t kShare = 1000;

Selection afresh(const CaseRequest& request) { return suites::select_afresh(request, kShare); }

Selection again(const CaseRequest& request, const Selection& before, int from = 3, int to = 3) {
  return suites::select_again(request, kShare, {before, revision(from)}, revision(to));
}

auto parts_of(const Selection& of) {
  return std::tie(of.seed, of.cases, of.sizes, of.routines, of.families, of.lists);
}

std::uint64_t length_of(const char* family) { return generators::find_family(family)->list_length; }

/// What a default gate of release 1.0 recorded.
Selection first_default() {
  Selection selection{.cases = kShare, .routines = routines({"clatps"})};
  for (const generators::Family* family : suites::choose_families({}, {})) {
    if (revision(1).has(family->feature)) selection.families.emplace_back(family->name);
  }
  return selection;
}

TEST(Selection, SharedFamiliesComeFirstAndAListRunsWhole) {
  const Selection selection = afresh({.families = {"exact-sparse", "kahan", "benign"}});
  EXPECT_THAT(selection.families, ElementsAre("benign", "kahan", "exact-sparse"));
  EXPECT_THAT(selection.lists, ElementsAre(length_of("exact-sparse")));
  EXPECT_EQ(selection.shared_cases(), kShare);
  EXPECT_EQ(afresh({.families = {"exact-sparse"}}).cases, length_of("exact-sparse"));
}

TEST(Selection, EachRoutineGetsTheCasesThatItWouldGetAloneUnlessTheyAreCounted) {
  const suites::RoutineChoice four = suites::choose_routines({"latps"});
  EXPECT_EQ(afresh({.routines = four}).cases, 4 * afresh({}).cases);
  EXPECT_EQ(afresh({.routines = four, .families = {"special-sweep"}}).cases,
            4 * afresh({.families = {"special-sweep"}}).cases);
  EXPECT_EQ(afresh({.routines = four, .families = {"special-sweep"}, .count = 1000}).cases, 1000);
}

TEST(Selection, WithSizesAListDrawsItsOrdersUnlessItHasOnlyOne) {
  const Selection selection = afresh({.families = {"exact-sparse", "empty"}, .sizes = {{0, 99}}});
  EXPECT_THAT(selection.families, ElementsAre("exact-sparse", "empty"));
  EXPECT_THAT(selection.lists, ElementsAre(length_of("empty")));
}

TEST(Selection, AVeryLargeFamilyAloneGetsTwoCases) {
  EXPECT_EQ(afresh({.families = {"huge-order"}}).cases, 2);
}

RC_GTEST_PROP(Selection, ACountIsMetExactlyAndNoListOutgrowsItOrItself, ()) {
  const auto count = draw<std::uint64_t>(1, std::uint64_t{1} << draw(1, 20));
  const suites::RoutineChoice choice = suites::choose_routines({*rc::gen::element("clatps", "latrs", "all")});
  const Selection whole = afresh({.routines = choice});
  const Selection counted = afresh({.routines = choice, .count = count});
  RC_ASSERT(counted.cases == count);
  RC_ASSERT(counted.listed_cases() <= count);
  RC_ASSERT(counted.families == whole.families);
  for (std::size_t k = 0; k < whole.lists.size(); ++k) RC_ASSERT(counted.lists.at(k) <= whole.lists[k]);
}

TEST(Selection, AnEarlierOneStandsWhereTheRequestIsSilent) {
  const suites::RoutineChoice two = suites::choose_routines({"slatps", "dlatbs"});
  for (const CaseRequest& first : {CaseRequest{},
                                   {.routines = two, .count = 777, .seed = 5},
                                   {.families = {"benign", "empty"}, .sizes = {{0, 4}}}}) {
    const Selection before = afresh(first);
    EXPECT_TRUE(parts_of(again({}, before)) == parts_of(before));
  }
  EXPECT_TRUE(parts_of(again({}, first_default(), 1, 1)) == parts_of(first_default()));
}

TEST(Selection, ANarrowerOneGivesEachFamilyAndRoutineThePartThatItHad) {
  const Selection before = afresh({.routines = suites::choose_routines({"latps"}),
                                   .families = {"benign", "kahan", "exact-sparse"},
                                   .count = 2400});
  const oracle::Routine routine = routines({"dlatps"})[0];
  for (const char* family : {"kahan", "exact-sparse"}) {
    const Selection narrower = again({.routines = {{routine}}, .families = {family}}, before);
    EXPECT_EQ(narrower.cases, before.count(routine, family)) << family;
  }
}

TEST(Selection, AllMeansWhatItMeantUnderTheEarlierRevision) {
  const auto families = [](const char* name) {
    return again({.families = {name}}, first_default(), 1, 1).families;
  };
  EXPECT_THAT(families("all"),
              testing::AllOf(testing::Contains("benign"), Not(testing::Contains("exact-sparse"))));
  EXPECT_THAT(families("exact-sparse"), ElementsAre("exact-sparse"));
}

TEST(Selection, AnUpdateAddsTheNewerFamiliesOnlyToARunThatHadAllTheOthers) {
  Selection before = first_default();
  EXPECT_TRUE(suites::has_all_families(before, revision(1)));
  EXPECT_FALSE(suites::has_all_families(before, revision(2)));
  const Selection updated = again({}, before, 1, 3);
  EXPECT_TRUE(suites::has_all_families(updated, revision(3)));
  EXPECT_GE(updated.count({}, "benign"), before.count({}, "benign"));

  before.families = {"benign"};
  EXPECT_THAT(again({}, before, 1, 3).families, ElementsAre("benign"));
}

TEST(Selection, AFamilyOfALaterVersionIsRefusedByName) {
  EXPECT_THAT(error_of([] { suites::families_of({.families = {"unheard-of"}}); }),
              HasSubstr("'unheard-of', which this version does not know"));
}

}  // namespace
}  // namespace trisafe::test
