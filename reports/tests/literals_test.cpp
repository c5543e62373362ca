#include "reports/literals.hpp"

#include <bit>

#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

using reports::kC;
using reports::kFortran;

RC_GTEST_PROP(Literals, NameEveryNormalDoubleExactly, ()) {
  const auto bits = *rc::gen::resize(100, rc::gen::arbitrary<std::int64_t>());
  const auto value = std::bit_cast<double>(bits);
  RC_PRE(std::isnormal(value));
  const oracle::Routine routine(oracle::Type::d);
  std::string fortran = kFortran.real(value, routine);
  std::ranges::replace(fortran, 'd', 'e');
  RC_ASSERT(std::strtod(fortran.c_str(), nullptr) == value);
  RC_ASSERT(std::strtod(kC.real(value, routine).c_str(), nullptr) == value);
}

TEST(Literals, KeepSubnormalsInfinitiesAndTheSignOfZero) {
  const oracle::Routine single(oracle::Type::c);
  EXPECT_EQ(kFortran.real(0x1p-149, single), "transfer(1_4, 1e0)");
  EXPECT_EQ(kFortran.scalar({HUGE_VAL, 0}, single), "transfer([2139095040_4, 0_4], (0e0, 0e0))");
  EXPECT_EQ(kC.scalar({1, -0.0}, single), "__builtin_complex((double)1, (double)-0.0)");
  EXPECT_EQ(kC.scalar({-HUGE_VAL, NAN}, single), "__builtin_complex((double)-INFINITY, (double)NAN)");
}

TEST(Literals, AnOptionThatIsNoLetterCannotEndItsString) {
  EXPECT_EQ(kC.text('"', ""), R"("\042")");
  EXPECT_EQ(kFortran.text('\'', ""), "char(39)");
  EXPECT_EQ(kFortran.text('U', "pper"), "'Upper'");
}

TEST(Literals, ALongFortranStatementIsContinued) {
  std::string statement = "x =";
  for (int k = 0; k < 100; ++k) statement += " 1.0 +";
  std::istringstream lines(reports::with_continuation_lines(statement));
  std::string joined;
  for (std::string line; std::getline(lines, line);) {
    EXPECT_LE(line.size(), 132);
    if (joined.ends_with('&'))
      joined.replace(joined.size() - 1, 1, line.substr(line.find('&') + 1));
    else
      joined += line;
  }
  EXPECT_EQ(joined, statement);
}

}  // namespace
}  // namespace trisafe::test
