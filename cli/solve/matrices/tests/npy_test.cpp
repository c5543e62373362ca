#include "cli/solve/matrices/npy.hpp"
#include "cli/solve/matrices/tests/matrix_support.hpp"

namespace trisafe::test {
namespace {

TEST(Npy, EveryFlawGetsItsCause) {
  const std::string good = matrices::to_npy(Dense{1, 2, 3}, 1, {true, true});
  const auto changed = [&](const std::string& from, const std::string& to) {
    return std::string(good).replace(good.find(from), to.size(), to);
  };
  const Flaws flaws{{good.substr(0, good.size() - 1), "truncated: its shape needs 24 bytes"},
                    {good.substr(0, 40), "truncated inside its header"},
                    {good + "x", "too long"},
                    {changed("<c8", "<U8"), "'<U8' is not supported"},
                    {changed("'<c8'", "'|O' "), "pickled Python objects"},
                    {changed("(3,)", "(1,1,3)"), "3 dimensions"},
                    {changed("(3,)", "(70000,70000)"), "too large"},
                    {changed("shape", "ships"), "has no 'shape'"}};
  for (const auto& flaw : flaws)
    EXPECT_THAT(error_of([&] { read_bytes(flaw.first); }), HasSubstr(flaw.second));
}

TEST(Npy, WarnsOfIntegersThatADoubleCannotHold) {
  const auto warnings = [](std::int64_t value) {
    std::string bytes = matrices::to_npy(Dense{std::bit_cast<double>(value)}, 1, {});
    return read_bytes(bytes.replace(bytes.find("<f8"), 3, "<i8")).warnings;
  };
  EXPECT_THAT(warnings((std::int64_t{1} << 53) + 1), testing::ElementsAre(HasSubstr("more than 53 bits")));
  EXPECT_THAT(warnings((std::int64_t{1} << 53) + 2), testing::IsEmpty());
  EXPECT_THAT(warnings(INT64_MIN), testing::IsEmpty());
}

}  // namespace
}  // namespace trisafe::test
