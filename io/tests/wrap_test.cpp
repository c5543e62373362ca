#include "io/wrap.hpp"

#include "io/tests/support.hpp"

namespace trisafe::test {
namespace {

TEST(Wrap, FurtherLinesStartUnderTheFirstWord) {
  EXPECT_EQ(io::wrapped("got  ", "one two three four five", 16),
            "got  one two\n     three four\n     five\n");
  EXPECT_EQ(io::wrapped("", "", 16), "\n");
}

TEST(Wrap, AnEquationAndALongWordStayWhole) {
  EXPECT_EQ(io::wrapped("", "s = 1, x(1) = 2 + 3i, x(2) = 0", 16), "s = 1,\nx(1) = 2 + 3i,\nx(2) = 0\n");
  EXPECT_EQ(io::wrapped("  ", "from /a/very/long/path on", 12), "  from\n  /a/very/long/path\n  on\n");
}

TEST(Wrap, ACharacterTakesOneColumnWhateverItsBytes) {
  EXPECT_EQ(io::wrapped("", "\u00e4\u00e4\u00e4 \u00f6\u00f6", 6), "\u00e4\u00e4\u00e4 \u00f6\u00f6\n");
}

TEST(Wrap, TheVariableSetsTheWidthWithinReason) {
  for (const auto& [text, width] : {std::pair{"72", 72}, {"3", 40}}) {
    const Setting columns("COLUMNS", text);
    EXPECT_EQ(io::line_width(), width);
  }
}

}  // namespace
}  // namespace trisafe::test
