#include "reports/pattern.hpp"

#include <sstream>

#include "generators/families.hpp"
#include "io/text.hpp"
#include "oracle/tests/support.hpp"
#include "reports/input_text.hpp"

namespace trisafe::test {
namespace {

Complex entry_by_pattern(const reports::Pattern& pattern, std::size_t row, std::size_t column) {
  for (const reports::Exception& one : pattern.exceptions) {
    if (row - one.first.row < one.rows && column - one.first.column < one.columns) return one.first.value;
  }
  const std::size_t distance = std::max(row, column) - std::min(row, column);
  if (distance == 0) return pattern.diagonal;
  return pattern.bands.contains(distance) ? pattern.bands.at(distance) : pattern.beside.value_or(0);
}

TEST(Pattern, OfAnyGeneratedMatrixGivesItBackAndFitsTheWidth) {
  std::size_t with_bands = 0;
  std::uint64_t index = 0;
  for (const generators::Family& family : generators::all_families()) {
    if (family.use != generators::Use::by_default || !has_cases(family, generators::SizeRange{1, 24}))
      continue;
    for (const oracle::Routine routine : routines({"clatps", "dlatbs", "zlatrs3"})) {
      const Problem problem =
          generators::generate({&family, routine, 1, ++index, generators::SizeRange{1, 24}});
      const reports::Pattern pattern = reports::pattern_of(problem);
      with_bands += pattern.beside || !pattern.bands.empty() ? 1U : 0U;
      for (std::size_t j = 0; j < problem.size(); ++j) {
        for (std::size_t i = 0; i < problem.size(); ++i) {
          if (!problem.stores(i, j)) continue;
          ASSERT_EQ(io::hex(entry_by_pattern(pattern, i, j)),
                    io::hex(i == j && problem.unit() ? 1 : problem.at(i, j)))
              << family.name;
        }
      }
      std::istringstream lines(reports::input_text("      input  ", problem, 80));
      for (std::string line; std::getline(lines, line);) ASSERT_LE(line.size(), 80) << line;
    }
  }
  EXPECT_GT(with_bands, 5);
}

}  // namespace
}  // namespace trisafe::test
