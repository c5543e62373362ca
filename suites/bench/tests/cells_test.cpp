// The tables are drawn from given times here, so nothing is timed.
#include "suites/bench/cells.hpp"

#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

using testing::ElementsAre;

bench::Cell cell_of(const char* kind, const char* options, std::int64_t n, double ours, double theirs) {
  return {{.n = n}, kind, options, {{ours * 1e-6, 0}, {theirs * 1e-6, 0}}};
}

class Cells : public testing::Test {
 protected:
  std::vector<bench::Contender> contenders_{{"ours", nullptr, {}}, {"theirs", nullptr, {}}};
  std::vector<bench::Cell> cells_{cell_of("tiny", "UNN", 8, 1, 0.5), cell_of("tiny", "LNN", 8, 4, 8),
                                  cell_of("huge", "UNN", 100, 200, 1600)};
};

TEST_F(Cells, ARowIsTheGeometricMeanOverTheOptionsUnlessEveryCellIsAskedFor) {
  EXPECT_THAT(time_table(cells_, contenders_, "system", false).rows,
              ElementsAre(ElementsAre("system", "", "n", "ours", "theirs"),
                          ElementsAre("tiny", "", "8", "2.00", "2.00"),
                          ElementsAre("huge", "", "100", "200", "1600")));
  EXPECT_THAT(time_table(cells_, contenders_, "system", true).rows.at(1),
              ElementsAre("tiny", "UNN", "8", "1.00", "0.500"));
}

TEST_F(Cells, ARatioIsOverTheFirstContendersTimeAndNamesItsLowestCell) {
  EXPECT_THAT(ratio_table(cells_, contenders_).rows.at(1),
              ElementsAre("theirs", "2.00", "8.00", "0.50", "n=8 UNN tiny"));
  EXPECT_THAT(kind_table(cells_, contenders_).rows,
              ElementsAre(testing::_, ElementsAre("tiny", "1.00", "-", "0.50", "n=8 UNN tiny"),
                          ElementsAre("huge", "8.00", "8.00", "8.00", "n=100 UNN huge")));
}

}  // namespace
}  // namespace trisafe::test
