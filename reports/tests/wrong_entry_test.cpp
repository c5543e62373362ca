#include "reports/wrong_entry.hpp"

#include "oracle/contract.hpp"
#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

/// For the lower triangle of ones of order 3 and b = (1, 3, 7), whose solution is (1, 2, 4).
std::string sentence_on(Symptom symptom, const Answer& got) {
  const Problem problem = make_problem("dlatps", "LNN", {1, 1, 1, 1, 1, 1}, {1, 3, 7});
  return reports::find_wrong_entry(problem, symptom, got, right_answer(problem)).sentence;
}

TEST(WrongEntry, TheEntryWhoseEquationFailsIsBlamedAndNotThoseThatItFeeds) {
  EXPECT_EQ(sentence_on(Symptom::wrong_solution, {.x = {1, 256, -250}}),
            "x(2) is 2^8, but with this s and the rest of this x, equation 2 needs 2, so it is 2^7 times too "
            "large.");
  EXPECT_THAT(
      sentence_on(Symptom::wrong_solution, {.scale = 0.5, .x = {0.5, 1, 2.5}}),
      testing::AllOf(testing::StartsWith("x(3) is 2.5"), testing::EndsWith("needs 2, so it is off by 25%.")));
  EXPECT_THAT(sentence_on(Symptom::wrong_solution, {.x = {1, 2, 4 + 0x1p-30}}),
              HasSubstr("differs from that by 2.3e-10 of its size"));
  EXPECT_THAT(sentence_on(Symptom::wrong_null_vector, {.scale = 0, .x = {0, 0, 1}}),
              testing::AllOf(HasSubstr("null vector"), testing::EndsWith("equation 3 needs 0.")));
}

TEST(WrongEntry, TheFirstEntryThatIsNotFiniteIsNamed) {
  EXPECT_EQ(sentence_on(Symptom::x_not_finite, {.x = {1, HUGE_VAL, NAN}}),
            "x(2) is inf, though the input is finite. 1 entry that is solved later is not finite either.");
}

TEST(WrongEntry, AWrongNormComesBeforeOneThatWasNotWritten) {
  EXPECT_EQ(sentence_on(Symptom::wrong_norm, {.x = {1, 2, 4}, .cnorm = {NAN, 0.25, 0}}),
            "CNORM(2) is 2^-2, but should be 1, so it is 4 times too small.");
  EXPECT_EQ(sentence_on(Symptom::norm_not_finite, {.x = {1, 2, 4}, .cnorm = {2, 1, NAN}}),
            "CNORM(3) is nan, or was never written, but should be 0.");
}

TEST(WrongEntry, ACrashHasNone) {
  EXPECT_EQ(sentence_on(Symptom::crash, {.ending = oracle::Ending::crashed}), "");
}

}  // namespace
}  // namespace trisafe::test
