#include "generators/edits.hpp"
#include "generators/moves.hpp"
#include "generators/shrink.hpp"
#include "generators/tests/support.hpp"

namespace trisafe::test {
namespace {

RC_GTEST_PROP(Moves, KeepAProblemLegalFiniteAndStorable, (std::uint64_t seed)) {
  Problem problem = draw_case();
  RC_PRE(oracle::Judge(problem).input() <= oracle::Input::singular && problem.size() > 0);
  generators::Random random("test", seed, 0);
  const std::string start = text_of(problem);
  for (int step = 0; step < 40; ++step) {
    problem = neighbour(problem, random, {1, 13});
    RC_ASSERT(oracle::Judge(problem).input() <= oracle::Input::singular);
    RC_ASSERT(problem.n >= 1 && problem.n <= 13);
  }
  RC_ASSERT(text_of(generators::parse_case(text_of(problem)).problem) != start);
}

RC_GTEST_PROP(Edits, TransposingKeepsTheSystem, ()) {
  Problem problem = draw_case();
  RC_PRE(oracle::Judge(problem).input() == oracle::Input::regular);
  Problem other = generators::transposed(problem);
  generators::keep_norms_legal(other);
  RC_ASSERT(right_answer(other).value().x == right_answer(problem).value().x);
}

bool needs_scaling(const Problem& problem) { return find_truth(oracle::Judge(problem)).best_scale < 0; }

TEST(Shrink, CutsALargeCaseToOneUnknownAndPowersOfTwo) {
  const Problem start = generators::generate(
      {generators::find_family("best-scale-normal"), {}, 1, 3, generators::SizeRange{40, 40}});
  const Problem shrunk = generators::shrink(start, needs_scaling, 4000);
  EXPECT_TRUE(needs_scaling(shrunk));
  EXPECT_LE(shrunk.n, 2);
  EXPECT_EQ(shrunk.options().substr(1), "NNN");
  EXPECT_LE(generators::complexity(shrunk).second, 5);
}

TEST(Shrink, StopsAtItsBudgetAndKeepsWhatItCannotImprove) {
  const Problem start =
      generators::generate({generators::find_family("benign"), {}, 1, 0, generators::SizeRange{20, 20}});
  int tries = 0;
  EXPECT_EQ(text_of(generators::shrink(
                start, [&](const Problem&) { return ++tries < 0; }, 50)),
            text_of(start));
  EXPECT_EQ(tries, 50);
}

RC_GTEST_PROP(Shrink, KeepsTheKindOfInputAndYieldsAStorableCase, ()) {
  const Problem start = draw_case();
  const oracle::Input kind = oracle::Judge(start).input();
  const Problem shrunk = generators::shrink(
      start, [&](const Problem& p) { return oracle::Judge(p).input() == kind; }, 4000);
  RC_ASSERT(shrunk.size() <= 2U);
  const Problem stored = generators::parse_case(text_of(shrunk)).problem;
  RC_ASSERT(oracle::Judge(stored).input() == kind);
}

TEST(Edits, KeepTheMostNegativeLeadingDimensionWithin32Bits) {
  Problem problem;
  problem.routine = {oracle::Type::d, oracle::Storage::full};
  problem.n = 5;
  problem.leading_dimension = INT32_MIN;
  generators::set_order(problem, 1);
  EXPECT_EQ(problem.leading_dimension, INT32_MIN);
}

}  // namespace
}  // namespace trisafe::test
