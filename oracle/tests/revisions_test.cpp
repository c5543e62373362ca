#include "oracle/revisions.hpp"

#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

using oracle::Feature;
using oracle::Revision;

/// The numbers of the revisions that have the feature.
std::vector<int> revisions_with(Feature feature) {
  std::vector<int> numbers;
  for (int number = 1; number <= 3; ++number) {
    if (revision(number).has(feature)) numbers.push_back(number);
  }
  return numbers;
}

TEST(Revisions, AreNumberedFromOneWithNoGap) {
  int number = 1;
  for (const Revision later : revision(1).later_ones()) EXPECT_EQ(later.number(), ++number);
  EXPECT_EQ(oracle::kLatestRevision.number(), number);
  EXPECT_FALSE(Revision::find(0) || Revision::find(number + 1));
}

// Baselines rely on this, so a feature that is put into a released row must fail here.
TEST(Revisions, TheReleasedOnesHoldWhatTheyHeld) {
  using enum Feature;
  using testing::ElementsAre;
  EXPECT_THAT(revisions_with(first_contract), ElementsAre(1, 2, 3));
  const auto second = {empty_answers,   fair_tolerances,         headroom,    side_effects,
                       ways_of_calling, second_caller,           both_widths, linking_checks,
                       fixed_lists,     large_and_everyday_cases};
  for (const Feature feature : second) EXPECT_THAT(revisions_with(feature), ElementsAre(2, 3));
  const auto third = {xlatrs3,
                      forward_error,
                      leaks,
                      fair_propagation,
                      own_xerbla,
                      more_threads,
                      few_calls_at_huge_orders,
                      share_for_each_routine,
                      paths_and_argument_space};
  for (const Feature feature : third) EXPECT_THAT(revisions_with(feature), ElementsAre(3));
  EXPECT_FALSE(revision(3).has(static_cast<Feature>(1 + second.size() + third.size())));
}

TEST(Revisions, TheFourthAddsToThem) {
  for (const Feature feature : {Feature::lean_lists, Feature::size_after_solve, Feature::edges})
    EXPECT_TRUE(revision(4).adds(feature, revision(3)));
}

TEST(Revisions, AMoveAddsOnlyWhatLiesBetween) {
  EXPECT_EQ(Revision::that_added(Feature::headroom), revision(2));
  EXPECT_TRUE(revision(3).adds(Feature::headroom, revision(1)));
  EXPECT_FALSE(revision(3).adds(Feature::headroom, revision(2)));
  EXPECT_FALSE(revision(2).adds(Feature::leaks, revision(1)));
}

TEST(Revisions, NoSymptomIsOlderThanItsClause) {
  for (const oracle::SymptomInfo& entry : oracle::all_symptoms())
    EXPECT_TRUE(Revision::that_added(entry.feature).has(info(entry.clause).feature)) << entry.name;
}

}  // namespace
}  // namespace trisafe::test
