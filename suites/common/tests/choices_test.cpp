#include "suites/common/choices.hpp"

#include "oracle/tests/support.hpp"

namespace trisafe::test {
namespace {

using suites::choose_families;
using suites::choose_routines;
using testing::Contains;

std::vector<std::string_view> chosen_families(const std::vector<std::string>& names,
                                              std::optional<generators::SizeRange> sizes = {}) {
  std::vector<std::string_view> chosen;
  for (const generators::Family* family : choose_families(names, sizes)) chosen.push_back(family->name);
  return chosen;
}

TEST(Choices, RoutinesComeOnceAndInTheirOwnOrder) {
  EXPECT_EQ(choose_routines({"DLATBS", "latps", "slatps"}).routines,
            routines({"slatps", "dlatps", "clatps", "zlatps", "dlatbs"}));
  EXPECT_EQ(choose_routines({}).or_else(), routines({"clatps"}));
  EXPECT_THAT(error_of([] { choose_routines({"all", "cgemm"}); }), HasSubstr("unknown routine 'cgemm'"));
}

TEST(Choices, AllInsistsOnXlatrs3OnlyWhereItIsNamedToo) {
  const suites::RoutineChoice choice = choose_routines({"all", "dlatrs3"});
  EXPECT_EQ(choice.routines.size(), oracle::kRoutineCount);
  EXPECT_EQ(choice.optional, routines({"slatrs3", "clatrs3", "zlatrs3"}));
  EXPECT_TRUE(choose_routines({"latrs3"}).optional.empty());
}

TEST(Choices, AFamilyThatRunsOnRequestMustBeNamed) {
  for (const generators::Family& family : generators::all_families()) {
    const auto count_in = [&](const std::vector<std::string>& names) {
      return std::ranges::count(chosen_families(names), family.name);
    };
    EXPECT_EQ(count_in({std::string(family.name)}), 1) << family.name;
    EXPECT_EQ(count_in({}), family.use == generators::Use::by_default) << family.name;
    EXPECT_EQ(count_in({"all"}), family.use != generators::Use::very_large) << family.name;
  }
  EXPECT_THAT(chosen_families({"everyday"}), Contains("laplacian-1d"));
  EXPECT_TRUE(chosen_families({"corpus"}).empty());
  EXPECT_THAT(error_of([] { choose_families({"bening"}, {}); }), HasSubstr("unknown family 'bening'"));
}

TEST(Choices, SizesLeaveOutTheFamiliesThatHaveNoCaseThere) {
  EXPECT_THAT(chosen_families({}, {{0, 3}}), Contains("empty"));
  EXPECT_THAT(chosen_families({}, {{2, 3}}), testing::AllOf(Contains("benign"), Not(Contains("empty"))));
  EXPECT_THAT(error_of([] { choose_families({}, {{1, 2001}}); }), HasSubstr("--size goes up to 2000"));
}

TEST(Choices, NoSubjectLacksAnOptionalRoutine) {
  const auto lacking = [](const char* name) {
    return suites::open_subjects({.names = {"trisafe-classic"}}, choose_routines({name, "clatps"}))[0]
        .info.lacking;
  };
  EXPECT_TRUE(lacking("all").empty());
  EXPECT_EQ(lacking("dlatrs3"), routines({"dlatrs3"}));
}

TEST(Choices, WithNoNameOurSolversComeFirstAndThenTheVendorsThatAreThere) {
  const auto names = [] {
    std::vector<std::string> opened;
    for (const subjects::Subject& subject : suites::open_subjects({}, {routines({"clatps"})}))
      opened.push_back(subject.info.name);
    return opened;
  };
  EXPECT_THAT(names(), testing::IsSupersetOf({"trisafe", "netlib", "openblas"}));
  const Scratch empty;
  const Setting path("TRISAFE_VENDOR_PATH", empty / "");
  EXPECT_THAT(names(), testing::ElementsAre("trisafe", "trisafe-classic"));
}

}  // namespace
}  // namespace trisafe::test
