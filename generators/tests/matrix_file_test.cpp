#include "generators/files/user_system.hpp"
#include "generators/tests/support.hpp"

namespace trisafe::test {
namespace {

using Dense = std::vector<Complex>;

/// By rows.
Dense dense(const generators::MatrixFile& file) {
  Dense values(file.rows * file.columns);
  for (const oracle::Entry& entry : file.entries)
    values[entry.row * file.columns + entry.column] = entry.value;
  return values;
}

Dense market(const std::string& rest) {
  return dense(generators::parse_matrix_market("%%MatrixMarket matrix " + rest, {}));
}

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
    EXPECT_EQ(dense(generators::parse_matrix_market(bytes, {})), (Dense{15, 0, 0, 3}));
  }
}

TEST(MatrixMarket, EveryFlawGetsItsLineAndCause) {
  const std::vector<std::pair<std::string, std::string>> flaws{
      {"array real general\n1 1\n1,5\n", "line 3: '1,5' has a comma"},
      {"array real general\n2 1\n1\n", "line 3: the file is truncated: it ends after 1 of 2"},
      {"array real general\n1 1\n1\n2\n", "line 4: more entries"},
      {"array complex general\n1 1\n1\n", "line 3: expected 2 numbers"},
      {"array real general\n1 1\n\n1e39\n", "line 4: entry (1,1) is 1e+39, which overflows single precision"},
      {"array real general\n1 1\n1e999\n", "line 3: 1e999 overflows"},
      {"coordinate real general\n1 1 2\n1 1 3e38\n1 1 3e38\n", "line 4: entry (1,1) is 6e+38"},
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

RC_GTEST_PROP(MatrixFiles, AVectorReadsBackExactlyFromEitherFormat, ()) {
  const Problem problem = draw_case(4);
  RC_PRE(oracle::Judge(problem).input() != oracle::Input::non_finite);
  RC_ASSERT(dense(generators::parse_matrix_market(
                generators::to_matrix_market(problem.b, problem.routine, "a\nb"), problem.routine)) ==
            problem.b);
  RC_ASSERT(dense(generators::parse_npy(generators::to_npy(problem.b, problem.routine), problem.routine)) ==
            problem.b);
}

TEST(Npy, EveryFlawGetsItsCause) {
  const std::string good = generators::to_npy(Dense{1, 2, 3}, {});
  const auto changed = [&](const std::string& from, const std::string& to) {
    return std::string(good).replace(good.find(from), to.size(), to);
  };
  const std::vector<std::pair<std::string, std::string>> flaws{
      {good.substr(0, good.size() - 1), "truncated: its shape needs 24 bytes"},
      {good.substr(0, 40), "truncated inside its header"},
      {good + "x", "too long"},
      {changed("<c8", "|O8"), "'|O8' is not supported"},
      {changed("(3,)", "(1,1,3)"), "3 dimensions"},
      {changed("(3,)", "(70000,70000)"), "too large"},
      {changed("shape", "ships"), "has no 'shape'"}};
  for (const auto& flaw : flaws)
    EXPECT_THAT(error_of([&] { generators::parse_npy(flaw.first, {}); }), HasSubstr(flaw.second));
}

class UserSystem : public testing::Test {
 protected:
  generators::UserSystem read(const std::string& a, const std::string& b = "", std::optional<char> uplo = {},
                              const char* routine = "clatps") {
    const auto file = [&](const char* name, const std::string& text) {
      return text.empty() ? ""
                          : scratch_.write(name, text.starts_with('\x93')
                                                     ? text
                                                     : "%%MatrixMarket matrix array real general\n" + text);
    };
    return generators::read_system({file("A", a), file("b", b), oracle::find_routine(routine).value(), uplo});
  }

  Scratch scratch_;
};

TEST_F(UserSystem, InfersTheTriangleOrCountsWhatItLeavesOut) {
  const auto lower = read("2 2\n1\n2\n0\n4\n");
  EXPECT_EQ(lower.problem.uplo, 'L');
  EXPECT_THAT(lower.notes, testing::ElementsAre(HasSubstr("lower triangular"), HasSubstr("b is all ones")));
  EXPECT_THAT(error_of([&] { read("2 2\n1\n2\n3\n4\n"); }), HasSubstr("choose with --uplo"));
  const auto cut = read("2 2\n1\n2\n3\n4\n", "", 'U', "dlatbs");
  EXPECT_THAT(cut.notes.front(), HasSubstr("leaves out 1 non-zero entry below"));
  EXPECT_EQ(cut.problem.entries.size(), 3);
  EXPECT_EQ(cut.problem.bandwidth, 1);
}

TEST_F(UserSystem, TakesBAsARowOrAColumnOfTheRightLength) {
  EXPECT_EQ(read("2 2\n1\n0\n0\n1\n", "1 2\n5\n6\n").problem.b, (Dense{5, 6}));
  EXPECT_EQ(read("2 2\n1\n0\n0\n1\n", "2 1\n5\n6\n").problem.b, (Dense{5, 6}));
  EXPECT_THAT(error_of([&] { read("1 1\n1\n", "2 1\n5\n6\n"); }), HasSubstr("b: line 2: size mismatch"));
  EXPECT_THAT(error_of([&] { read("% note\n2 1\n5\n6\n"); }), HasSubstr("A: line 3: size mismatch"));
}

TEST_F(UserSystem, UnpacksAVectorByItsTriangle) {
  const std::string packed = generators::to_npy(Dense{1, 2, 3, 4, 0, 6}, {});
  EXPECT_EQ(text_of(read(packed, "", 'U').problem),
            text_of(make_problem("clatps", "UNN", {1, 2, 3, 4, 0, 6}, {1, 1, 1})));
  EXPECT_EQ(text_of(read(packed, "", 'L').problem),
            text_of(make_problem("clatps", "LNN", {1, 2, 3, 4, 0, 6}, {1, 1, 1})));
  EXPECT_THAT(error_of([&] { read(packed); }), HasSubstr("needs --uplo"));
  EXPECT_THAT(error_of([&] {
                read(generators::to_npy(Dense{1, 2}, {}), "", 'U');
              }),
              HasSubstr("not a packed triangle"));
}

TEST_F(UserSystem, WarnsOfUnderflowAndRefusesComplexValuesForARealRoutine) {
  EXPECT_THAT(read("1 1\n1e-60\n").warnings,
              testing::ElementsAre(HasSubstr("line 3: entry (1,1) underflows to zero")));
  EXPECT_THAT(read("1 1\n1e-60\n", "", {}, "dlatps").warnings, testing::IsEmpty());
  EXPECT_THAT(error_of([&] {
                read(generators::to_npy(Dense{{1, 1}}, {}), "", {}, "dlatps");
              }),
              HasSubstr("is complex"));
}

}  // namespace
}  // namespace trisafe::test
