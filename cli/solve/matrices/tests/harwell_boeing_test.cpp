#include "cli/solve/matrices/tests/matrix_support.hpp"

namespace trisafe::test {
namespace {

/// A matrix of order 2 with entries at (1,1), (2,1) and (2,2).
std::string lower_triangle(const std::string& type, const std::string& format, const std::string& values) {
  return "A title" + std::string(65, ' ') + "KEY\n 3 1 1 1\n" + type + " 2 2 3 0\n(3I1) (3I2) " + format +
         "\n134\n 1 2 2\n" + values;
}

TEST(HarwellBoeing, ReadsNumbersAsFortranDoes) {
  const Flaws formats_and_values{
      {"(3E8.1)", " 0.2E+01-0.5E+00 0.4E+01\n"},  {"(1P,2D8.1)", " 2.0D 00-5.0D-01\n 4.0D 00\n"},
      {"(1P3F5.1)", " 20.0 -5.0 40.0\n"},         {"(3F3.1)", " 20 -5 40\n"},
      {"(3(1PE7.1))", " 2.0+00-5.0-01 4.0+00\n"}, {"(3E25.16)", " 2.0E+00 -5.0E-01 4.0E+00\r\n"}};
  for (const auto& [format, values] : formats_and_values)
    EXPECT_EQ(dense(read_bytes(lower_triangle("RUA", format, values))), (Dense{2, 0, -0.5, 4})) << format;
}

TEST(HarwellBoeing, ReadsEveryFieldAndSymmetry) {
  EXPECT_EQ(dense(read_bytes(lower_triangle("isa", "(3I2)", " 2-1 4\n"))), (Dense{2, -1, -1, 4}));
  EXPECT_EQ(dense(read_bytes(lower_triangle("RZA", "(3F3.0)", " 0. 3. 0.\n"))), (Dense{0, -3, 3, 0}));
  EXPECT_EQ(dense(read_bytes(lower_triangle("psa", "", ""))), (Dense{1, 1, 1, 1}));
  const std::string pairs = " 2. 0. 1.\n 3. 4. 0.\n";
  EXPECT_EQ(dense(read_bytes(lower_triangle("CHA", "(3F3.0)", pairs))), (Dense{2, {1, -3}, {1, 3}, 4}));
  EXPECT_EQ(dense(read_bytes(lower_triangle("CSA", "(3F3.0)", pairs))), (Dense{2, {1, 3}, {1, 3}, 4}));
  const matrices::Matrix both =
      read_bytes("\n3 1 1 1\nRSA 2 2 2 0\n(3I2) (2I2) (2F3.0)\n 1 2 3\n 2 1\n 5. 6.\n");
  EXPECT_EQ(dense(both), (Dense{0, 6, 5, 0}));
  EXPECT_THAT(both.notes, testing::ElementsAre(HasSubstr("both triangles")));
}

TEST(HarwellBoeing, ReadsTheRightHandSidesAfterTheMatrix) {
  const std::string file =
      "title\n4 1 1 1 1\nRUA 2 2 2 0\n(3I2) (2I2) (2F3.0) (4F4.1)\nF 2 0\n 1 2 3\n 1 2\n 5. 6.\n 1.5 2.5 3.5 "
      "4.5\n";
  EXPECT_EQ(dense(read_bytes(file)), (Dense{5, 0, 0, 6}));
  EXPECT_EQ(dense(read_bytes(file, "b")), (Dense{1.5, 3.5, 2.5, 4.5}));
  EXPECT_THAT(error_of([] { read_bytes(lower_triangle("psa", "", ""), "b"); }),
              HasSubstr("no right-hand sides"));
}

TEST(HarwellBoeing, WhatIsNoAssembledMatrixIsRefusedWithItsCause) {
  const Flaws flaws{{"Loads\nrhsrs CASE r 3 2 3\n(5I5) (5I5) (5E10.1)\n 1 3 4\n 1 2 3\n 3.0 4.0 1.0\n",
                     "file of right-hand sides"},
                    {"Loads\nrhsrd CASE r 2 2 4\n(2E10.1)\n 1.0 0.0\n 4.0 1.0\n", "file of right-hand sides"},
                    {lower_triangle("RSE", "(3F3.0)", " 1. 2. 3.\n"), "not assembled"},
                    {lower_triangle("RUA", "(2F3.0)", " 1. 2.\n"), "truncated"},
                    {lower_triangle("RUA", "(3F3.0)", " 1. 2.\n"), "line 7: expected 3 numbers"},
                    {lower_triangle("RUA", "(3F3.0)", " 1. 2. x.\n"), "line 7: 'x.' is not a number"},
                    {lower_triangle("RUA", "(1X,3F3.0)", "  1. 2. 3.\n"), "the format (1X,3F3.0)"},
                    {"t\n3 1 1 0\nPUA 2 2 2 0\n(3I2) (2I2)\n 1 3 2\n 1 2\n", "pointers must rise"},
                    {"t\n3 1 1 0\nPUA 2 2 2 0\n(3I2) (2I2)\n 1 2 3\n 1 7\n", "row index 7 is outside"}};
  for (const auto& flaw : flaws)
    EXPECT_THAT(error_of([&] { read_bytes(flaw.first); }), HasSubstr(flaw.second));
}

TEST(HarwellBoeing, AColumnOfComplexNumbersIsNoLineOfFormats) {
  EXPECT_EQ(dense(read_bytes("(1,2)\n(3,4)\n(1e5,0)\n(inf,1)\n(1e1+2i)\n", "", {{}, 5})).size(), 5);
  EXPECT_EQ(dense(read_bytes("(1,2)\n(3,4)\n(1,1e5)\n(2e1i)\n", "", {{}, 4})).size(), 4);
}

}  // namespace
}  // namespace trisafe::test
