#include "reports/input_text.hpp"

#include "oracle/faults/witnesses.hpp"
#include "oracle/tests/support.hpp"
#include "reports/numbers.hpp"

namespace trisafe::test {
namespace {

Problem identity_for(const char* routine, std::size_t order, std::size_t columns = 1) {
  return oracle::witness::identity(routines({routine})[0], 'U', 'N', order, columns);
}

/// All but the line with the call.
std::string values_of(const Problem& problem, reports::Detail detail = reports::Detail::brief,
                      std::size_t width = 1000) {
  const std::string text = reports::input_text("", problem, width, detail);
  return text.substr(text.find('\n') + 1);
}

TEST(Numbers, APowerOfTwoIsWrittenAsOneAndARoundedNumberKeepsItsZeros) {
  for (const auto& [value, text] : {std::pair<Complex, const char*>{0x1p-1074, "2^-1074"},
                                    {-0x1p7, "-2^7"},
                                    {4, "4"},
                                    {0.5, "2^-1"},
                                    {0.75, "0.75"},
                                    {1000, "1000"},
                                    {1 + 0x1p-30, "1.000"},
                                    {0.1, "0.1000"},
                                    {0x1.8p127, "2.552e+38"},
                                    {0x1.8p1023, "1.348e+308"},
                                    {-0.0, "-0"},
                                    {NAN, "nan"},
                                    {{1, -1}, "1 - i"},
                                    {{0, 0x1p9}, "2^9*i"}})
    EXPECT_EQ(reports::short_number(value), text);
  EXPECT_EQ(reports::short_number(oracle::Wide(3, 2000)), "3.444e+602");
  EXPECT_EQ(reports::exact_number(0.1, routines({"dlatps"})[0]), "0.1 (0x1.999999999999ap-4)");
}

TEST(InputText, ASmallMatrixIsDrawnBesideItsVectors) {
  Problem problem = make_problem("dlatps", "UNN", {1, 0x1p127, -3}, {0.75, 0});
  EXPECT_EQ(values_of(problem),
            "A = [ 1  2^127 ]   b = [ 0.75 ]\n"
            "    [       -3 ]       [    0 ]\n");
  problem.diag = 'U';
  EXPECT_THAT(values_of(problem),
              testing::AllOf(HasSubstr("[        1 ]"), HasSubstr("must not be read: d = (1, -3).")));
}

TEST(InputText, ALargeMatrixIsAPatternAndItsExceptions) {
  Problem problem = identity_for("dlatrs3", 33, 40);
  problem.set(32, 32, 0x1p-1025);
  problem.b[32] = 1;
  EXPECT_EQ(values_of(problem),
            "A is the identity, but for A(33,33) = 2^-1025.\nB(:,1) is 0, but for B(33,1) = 1.\nThe rest of "
            "B is 0.\n");
  problem = identity_for("zlatbs", 20);
  for (std::size_t j = 1; j < 20; ++j) problem.set(j - 1, j, j == 7 ? 0 : -2);
  for (std::size_t j = 5; j < 12; ++j) problem.set(0, j, 3);
  problem.b.assign(20, 1);
  EXPECT_EQ(values_of(problem),
            "A has 1 on its diagonal and -2 just above it, but for A(7,8) = 0, A(1,6:12) = 3.\nb is 1 in "
            "every entry.\n");
}

TEST(InputText, TheUnusualEntriesComeFirstHoweverManyOthersThereAre) {
  Problem problem = identity_for("dlatps", 79);
  for (std::size_t j = 0; j < 79; ++j) problem.set(j, j, 3 + static_cast<double>(j));
  problem.set(70, 78, 1);
  problem.set(60, 60, 0x1p-900);
  const std::string text = values_of(problem);
  EXPECT_THAT(text, HasSubstr("the most unusual first: A(71,79) = 1, A(61,61) = 2^-900, A(1,1) = 3,"));
  EXPECT_THAT(text, testing::StartsWith("A has various entries on its diagonal."));
  EXPECT_THAT(text, HasSubstr("and 70 more entries of sizes from 11 to 81."));
  EXPECT_THAT(values_of(problem, reports::Detail::whole),
              testing::AllOf(HasSubstr("A(79,79) = 81"), Not(HasSubstr("more"))));
}

TEST(InputText, AnIllegalArgumentIsNamed) {
  Problem problem = make_problem("dlatps", "UNN", {}, {});
  problem.trans = '?';
  EXPECT_EQ(values_of(problem), "TRANS is an illegal argument.\n");
}

}  // namespace
}  // namespace trisafe::test
