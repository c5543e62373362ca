#include "cli/solve/matrices/user_system.hpp"
#include "cli/solve/matrices/npy.hpp"
#include "cli/solve/matrices/solution_file.hpp"
#include "cli/solve/matrices/tests/matrix_support.hpp"

namespace trisafe::test {
namespace {

class UserSystem : public testing::Test {
 protected:
  matrices::UserSystem read(const std::string& a, const std::string& b = "", std::optional<char> uplo = {},
                            const char* routine = "clatps") {
    const auto file = [&](const char* name, const std::string& text) {
      return text.empty() ? ""
                          : scratch_.write(name, text.starts_with('\x93')
                                                     ? text
                                                     : "%%MatrixMarket matrix array real general\n" + text);
    };
    const std::optional<oracle::Routine> named = oracle::find_routine(routine);
    return matrices::read_system({.matrix = file("A", a),
                                  .right_sides = file("b", b),
                                  .type = named ? std::optional(named->type) : std::nullopt,
                                  .routine = named.value_or(oracle::Routine{}),
                                  .uplo = uplo,
                                  .diag = diag_});
  }

  static std::string npy(const Dense& values, matrices::ValueType type = {true, true}) {
    return matrices::to_npy(values, 1, type);
  }

  char diag_ = 'N';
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
  const std::string packed = npy(Dense{1, 2, 3, 4, 0, 6});
  const auto square = [&](char uplo) {
    matrices::Matrix matrix;
    matrix.rows = matrix.columns = 3;
    matrix.entries = read(packed, "", uplo).problem.entries;
    return dense(matrix);
  };
  EXPECT_EQ(square('U'), (Dense{1, 2, 4, 0, 3, 0, 0, 0, 6}));
  EXPECT_EQ(square('L'), (Dense{1, 0, 0, 2, 4, 0, 3, 0, 6}));
  EXPECT_THAT(error_of([&] { read(packed); }), HasSubstr("needs --uplo"));
  EXPECT_THAT(error_of([&] { read(npy(Dense{1, 2}), "", 'U'); }), HasSubstr("not a packed triangle"));
}

TEST_F(UserSystem, WarnsOfUnderflowAndRefusesComplexValuesForARealRoutine) {
  EXPECT_THAT(read("1 1\n1e-60\n").warnings,
              testing::ElementsAre(HasSubstr("line 3: entry (1,1) underflows to zero")));
  EXPECT_THAT(read("1 1\n1e-60\n", "", {}, "dlatps").warnings, testing::IsEmpty());
  EXPECT_THAT(error_of([&] { read(npy(Dense{{1, 1}}), "", {}, "dlatps"); }), HasSubstr("is complex"));
}

TEST_F(UserSystem, CountsAndRefusesOnlyTheValuesThatTheRoutineReads) {
  EXPECT_THAT(error_of([&] { read("1 1\n\n1e39\n"); }),
              HasSubstr("line 4: entry (1,1) is 1e+39, which overflows single precision"));
  const auto cut = read("2 2\n0.1\n1e39\n0.5\n0.3\n", "2 1\n0\n0.7\n", 'U');
  EXPECT_EQ(std::pair(cut.rounded_in_a.changed, cut.rounded_in_a.all), std::pair(2UL, 3UL));
  EXPECT_EQ(std::pair(cut.rounded_in_b.changed, cut.rounded_in_b.all), std::pair(1UL, 1UL));
  EXPECT_EQ(cut.problem.at(0, 0).real(), 0.1F);
  EXPECT_EQ(cut.unrounded.value().at(0, 0), 0.1);
  EXPECT_EQ(read(npy({{0.1, 0.3}}, {.is_complex = true})).problem.at(0, 0), Complex(0.1F, 0.3F));
  diag_ = 'U';
  EXPECT_FALSE(read("2 2\n0.1\n0\n0.5\n1e39\n").unrounded.has_value());
}

TEST_F(UserSystem, AutoTakesTheNarrowestTypeThatHoldsBothFiles) {
  const auto routine = [&](const std::string& a, const std::string& b) {
    return read(a, b, {}, "auto").problem.routine.name();
  };
  const std::string single = npy({2}, {.is_single = true});
  EXPECT_EQ(routine(single, ""), "slatps");
  EXPECT_EQ(routine(single, npy({2})), "clatps");
  EXPECT_EQ(routine(single, "1 1\n2\n"), "dlatps");
  EXPECT_EQ(routine(npy({2}), npy({2}, {})), "zlatps");
}

TEST_F(UserSystem, SelectsAmongSeveralRightHandSides) {
  auto system = read("2 2\n1\n0\n0\n1\n", "2 3\n1\n2\n0\n0\n0\n6\n");
  EXPECT_EQ(system.problem.b, (Dense{1, 2}));
  system.select_right_side(2);
  EXPECT_EQ(system.problem.b, (Dense{0, 6}));
  EXPECT_THAT(error_of([&] { read("2 2\n1\n0\n0\n1\n", "3 2\n1\n2\n0\n0\n0\n6\n"); }),
              HasSubstr("transpose b"));
}

RC_GTEST_PROP(SolutionFile, ReadsBackExactlyFromEveryFormat, ()) {
  matrices::ScaledColumns solution{
      oracle::all_routines()[draw<std::size_t>(0, 3)], {}, std::vector(draw<std::size_t>(1, 3), 0.5)};
  const oracle::Format& format = solution.routine.format();
  const auto part = [&] {
    const auto digits =
        static_cast<double>(draw<std::int64_t>(-(std::int64_t{1} << 53), std::int64_t{1} << 53));
    return format.round(std::ldexp(digits, draw(format.smallest_exponent() - 54, format.max_exponent - 55)));
  };
  const auto rows = draw<std::size_t>(1, 4);
  while (solution.x.size() < rows * solution.scales.size())
    solution.x.emplace_back(part(), solution.routine.is_complex() ? part() : 0);
  for (const std::string name : {"x", "x.mtx", "x.npy", "x.npz", "x.csv", "x.TSV", "x.txt"}) {
    const matrices::Matrix x =
        read_bytes(matrices::solution_format(name).write(solution), name == "x.npz" ? "x" : "", {'.', rows});
    Dense by_columns(x.rows * x.columns);
    for (const oracle::Entry& entry : x.entries) by_columns[entry.row + entry.column * rows] = entry.value;
    RC_ASSERT(by_columns == solution.x);
  }
}

}  // namespace
}  // namespace trisafe::test
