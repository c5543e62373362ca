#include <set>

#include "generators/moves.hpp"
#include "generators/tests/support.hpp"
#include "oracle/focus.hpp"

namespace trisafe::test {
namespace {

Problem with_columns(const char* family, std::uint64_t index, const char* routine = "dlatrs3") {
  return generators::generate(
      {generators::find_family(family), oracle::find_routine(routine).value(), 1, index});
}

TEST(RightSides, ReachTheCountsAndOrdersAroundEveryBlockSize) {
  std::set<std::int64_t> counts;
  std::set<std::int64_t> orders;
  std::set<std::string> met;
  for (std::uint64_t index = 0; index < 3000; ++index) {
    const Problem problem = with_columns("benign", index);
    ASSERT_TRUE(illegal_arguments(problem).empty());
    counts.insert(problem.sides.count);
    orders.insert(problem.n);
    if (problem.n > 32 && problem.sides.count > 32) met.insert("several blocks both ways");
    if (problem.sides.leading_dimension > problem.n) met.insert("padded");
    if (problem.sides.workspace == oracle::Workspace::generous) met.insert("generous");
    for (const std::vector<Complex>& column : problem.sides.others) {
      if (!std::all_of(column.begin(), column.end(), oracle::is_finite))
        met.insert("a column that is not finite");
      if (column.front() == 0x1p1022) met.insert("one that needs scaling");
    }
  }
  EXPECT_THAT(counts,
              testing::IsSupersetOf({0, 1, 2, 8, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129, 130}));
  EXPECT_THAT(orders, testing::IsSupersetOf({1, 2, 33, 64, 65, 129}));
  EXPECT_EQ(met.size(), 5);
}

TEST(RightSides, EveryArgumentIsIllegalInSomeCase) {
  std::set<int> positions;
  for (std::uint64_t index = 0; index < 200; ++index) {
    const std::vector<int> illegal = illegal_arguments(with_columns("illegal-arguments", index));
    ASSERT_EQ(illegal.size(), 1) << index;
    positions.insert(illegal.front());
  }
  EXPECT_THAT(positions, testing::ElementsAre(1, 2, 3, 4, 5, 6, 8, 10, 14));
}

TEST(RightSides, TheSearchKeepsEveryColumnWhole) {
  generators::Random random("test", 1, 0);
  Problem problem = with_columns("tiny-pivots", 1);
  std::set<std::int64_t> counts;
  for (int step = 0; step < 2000; ++step) {
    problem = neighbour(problem, random, {1, 40});
    counts.insert(problem.sides.count);
    ASSERT_TRUE(illegal_arguments(problem).empty());
    ASSERT_EQ(std::ssize(all_columns(problem)), problem.sides.count);
    for (const std::vector<Complex>& column : all_columns(problem)) ASSERT_EQ(column.size(), problem.size());
  }
  EXPECT_GT(counts.size(), 10);
}

// Baselines name cases by family and index.
TEST(RightSides, AreTheSameBitForBitAsWhenReleased) {
  std::uint64_t digest = 0;
  for (const char* family : {"benign", "wild-exponents", "illegal-arguments", "block-overflow"}) {
    for (std::uint64_t index = 0; index < 24; ++index) {
      for (const char letter : text_of(with_columns(family, index, index % 2 == 0 ? "dlatrs3" : "clatrs3")))
        digest = (digest ^ static_cast<unsigned char>(letter)) * 0x100000001b3;
    }
  }
  EXPECT_EQ(digest, 16267689857564095648U);
}

}  // namespace
}  // namespace trisafe::test
