#include "suites/bench/grid.hpp"

#include <set>

#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

using bench::TimeRequest;
using testing::ElementsAre;

std::set<std::int64_t> values_of(std::int64_t TimeRequest::*size, const bench::Grid& grid,
                                 const char* routine) {
  std::set<std::int64_t> values;
  for (const bench::Cell& cell : solve_grid(grid, routines({routine})[0])) values.insert(cell.request.*size);
  return values;
}

std::set<std::string> kinds_of(const std::vector<bench::Cell>& cells) {
  std::set<std::string> kinds;
  for (const bench::Cell& cell : cells) kinds.insert(cell.kind);
  return kinds;
}

TEST(Grid, HasEveryOptionOfEverySystemAtEveryOrder) {
  EXPECT_EQ(bench::solve_grid({}, {}).size(), 12 * 15 * 6);
  EXPECT_THAT(values_of(&TimeRequest::n, {}, "clatps"), ElementsAre(8, 30, 100, 500, 1500, 5000));
}

TEST(Grid, ARangeKeepsItsOrdersOrElseGivesItsLowerEnd) {
  EXPECT_THAT(values_of(&TimeRequest::n, {.sizes = {{30, 499}}}, "clatps"), ElementsAre(30, 100));
  EXPECT_THAT(values_of(&TimeRequest::n, {.sizes = {{31, 99}}}, "clatps"), ElementsAre(31));
  EXPECT_THAT(error_of([] { bench::solve_grid({.sizes = {{1, 8}}}, {}); }), HasSubstr("from 2 to 20000"));
}

TEST(Grid, ABandIsNarrowerThanItsMatrix) {
  EXPECT_THAT(values_of(&TimeRequest::bandwidth, {.sizes = {{16, 16}}}, "dlatbs"), ElementsAre(1, 4));
  EXPECT_THAT(values_of(&TimeRequest::bandwidth, {.sizes = {{8, 30}}, .bandwidth = 9}, "dlatbs"),
              ElementsAre(7, 9));
  EXPECT_THAT(values_of(&TimeRequest::bandwidth, {.sizes = {{30, 30}}, .bandwidth = 9}, "dlatrs"),
              ElementsAre(29));
}

TEST(Grid, OnlyXlatrs3HasSeveralColumns) {
  EXPECT_THAT(values_of(&TimeRequest::columns, {}, "dlatrs3"), ElementsAre(2, 8, 64, 500));
  EXPECT_THAT(values_of(&TimeRequest::columns, {.columns = 9}, "dlatrs3"), ElementsAre(9));
  EXPECT_THAT(values_of(&TimeRequest::columns, {.columns = 9}, "dlatrs"), ElementsAre(1));
}

TEST(Grid, ASystemIsNamedByItsStart) {
  const bench::Grid grid{.systems = {"well-conditioned", "graded-r", "rapid"}};
  EXPECT_THAT(kinds_of(solve_grid(grid, routines({"slatrs"})[0])),
              ElementsAre("graded rows", "rapid decay", "rapid growth", "well-conditioned"));
  EXPECT_THAT(error_of([] { bench::solve_grid({.extended = true}, routines({"slatrs"})[0]); }),
              HasSubstr("only the double-precision"));
  EXPECT_THAT(error_of([] { bench::solve_grid({.systems = {"round"}}, {}); }),
              HasSubstr("no system 'round'"));
}

TEST(Grid, CallersAreThoseThatCallTheRoutine) {
  EXPECT_THAT(kinds_of(bench::caller_grid({}, routines({"dlatrs", "clatps", "zlatrs3"}))),
              ElementsAre("cppcon", "ctpcon", "dgecon", "dpocon", "dtrcon"));
  EXPECT_THAT(kinds_of(bench::caller_grid({}, routines({"zlatrs"}))), testing::Contains("ztrevc3"));
}

}  // namespace
}  // namespace trisafe::test
