#include "cli/solve/matrices/tests/matrix_support.hpp"

namespace trisafe::test {
namespace {

Dense market(const std::string& rest) { return dense(read_bytes("%%MatrixMarket matrix " + rest)); }

TEST(MatrixMarket, ReadsEveryLayoutFieldAndSymmetry) {
  EXPECT_EQ(market("array real general\n2 2\n1\n2\n3\n4\n"), (Dense{1, 3, 2, 4}));
  EXPECT_EQ(market("array integer symmetric\n2 2\n1\n2\n3\n"), (Dense{1, 2, 2, 3}));
  EXPECT_EQ(market("array real skew-symmetric\n3 3\n1\n2\n3\n"), (Dense{0, -1, -2, 1, 0, -3, 2, 3, 0}));
  EXPECT_EQ(market("array complex hermitian\n2 2\n1 0\n2 5\n3 0\n"), (Dense{1, {2, -5}, {2, 5}, 3}));
  EXPECT_EQ(market("coordinate complex skew-symmetric\n2 2 1\n2 1 2 5\n"), (Dense{0, {-2, -5}, {2, 5}, 0}));
  EXPECT_EQ(market("coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n"), (Dense{0, 1, 1, 1}));
  EXPECT_EQ(market("coordinate real general\n1 2 3\n1 2 1\n1 1 7\n1 2 0.5\n"), (Dense{7, 1.5}));
}

TEST(MatrixMarket, ReadsFilesAsPeopleSaveThem) {
  const std::string untidy =
      "\r\n %%matrixmarket\tMATRIX  Coordinate REAL General \r\n% Gr\xf6\xdf"
      "e\r\n\r\n  2\t2 +2\r\n"
      "1 1 +1.5D+01 % fifteen\r\n\r\n%\r\n 2 2\t0x1.8p1";
  std::string wide = "\xff\xfe";
  for (const char c : untidy) wide.append({c, '\0'});
  std::string classic_mac = untidy;
  std::erase(classic_mac, '\n');
  for (const std::string& bytes : {untidy, "\xef\xbb\xbf" + untidy, wide, classic_mac}) {
    EXPECT_EQ(dense(read_bytes(bytes)), (Dense{15, 0, 0, 3}));
  }
}

TEST(MatrixMarket, EveryFlawGetsItsLineAndCause) {
  const Flaws flaws{
      {"array real general\n1 1\n1,5\n", "line 3: '1,5' has a comma"},
      {"array real general\n2 1\n1\n", "line 3: the file is truncated: it ends after 1 of 2"},
      {"array real general\n1 1\n1\n2\n", "line 4: more entries"},
      {"array complex general\n1 1\n1\n", "line 3: expected 2 numbers"},
      {"array real general\n1 1\n1e999\n", "line 3: 1e999 overflows"},
      {"coordinate real general\n1 1 2\n1 1 1e308\n1 1 1e308\n", "line 4: entry (1,1) overflows when"},
      {"coordinate real general\n2 2 1\n3 1 1\n", "line 3: the row index 3 is outside 1 to 2"},
      {"coordinate real general\n2 2 1\n1 0 1\n", "line 3: the column index 0"},
      {"coordinate real general\n2 2 1\n1 1 x\n", "line 3: 'x' is not a number"},
      {"coordinate real general\n2 -2 1\n", "line 2: the column count must be a whole number"},
      {"coordinate real general\n900000 900000 1\n", "line 2: 900000 by 900000 is too large"},
      {"array real general\n40000 40000\n", "line 2: 40000 by 40000 is too large"},
      {"array real symmetric\n2 3\n", "line 2: a matrix with a symmetry must be square"},
      {"array quaternion general\n", "line 1: the field is 'quaternion'"}};
  for (const auto& flaw : flaws) EXPECT_THAT(error_of([&] { market(flaw.first); }), HasSubstr(flaw.second));
}

TEST(MatrixMarket, ReadsVectors) {
  for (const char* rest :
       {"array real general\n3\n1\n0\n2\n", "array real\n3 1\n1\n0\n2\n",
        "coordinate real general\n3 2\n3 2\n1 1\n", "coordinate integer general\n3 1 2\n1 1 1\n3 1 2\n"}) {
    EXPECT_EQ(dense(read_bytes(std::string("%%MatrixMarket vector ") + rest)), (Dense{1, 0, 2})) << rest;
  }
}

TEST(MatrixMarket, CountsLinesWhereverTheirEndsFallInABlock) {
  for (std::size_t width = 245; width < 260; ++width) {
    const std::string text = "array real general\r\n%" + std::string(width, 'c') + "\r\r\n1 1\r\nx";
    EXPECT_THAT(error_of([&] { market(text); }), HasSubstr("line 4: 'x'")) << width;
  }
}

}  // namespace
}  // namespace trisafe::test
