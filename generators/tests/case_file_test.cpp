#include "generators/tests/support.hpp"
#include "oracle/contract.hpp"

namespace trisafe::test {
namespace {

RC_GTEST_PROP(CaseFile, ReadsBackWhole, (const std::string& note)) {
  oracle::Case stored{
      draw_case(oracle::kRoutineCount), Clause::finite, Symptom::x_not_finite, {}, {}, "origin", note};
  stored.right = right_answer(stored.problem);
  Answer crashed;
  crashed.ending = oracle::Ending::crashed;
  crashed.observed.events.add(oracle::Event::touched_outside);
  stored.failed = {{"one", "1.0", stored.right}, {"other", "", crashed}};
  const std::string text = generators::case_to_text(stored);
  const oracle::Case read = generators::parse_case(text);
  RC_ASSERT(generators::case_to_text(read) == text);
  RC_ASSERT(read.problem.entries.size() == stored.problem.entries.size());
  RC_ASSERT(read.failed.at(1).got->saw(oracle::Event::touched_outside));
}

TEST(CaseFile, AVeryLargeSparseCaseIsSmall) {
  const Problem problem = generators::generate({generators::find_family("huge-order"), {}, 1, 0});
  EXPECT_LT(text_of(problem).size(), 500);
  EXPECT_EQ(generators::parse_case(text_of(problem)).problem.b, problem.b);
}

TEST(CaseFile, EveryFlawGetsTheFileAndTheCause) {
  const Scratch scratch;
  const std::string good =
      R"({"format": "trisafe-case", "version": 1, "routine": "clatps", "uplo": "U", "trans": "N", "diag": "N",
      "normin": "N", "n": 2, "a": [[1, 1, 2], [1, 2, ["0x1p-3", "-0"]], [2, 2, "1.5"]], "b": [1, [0, 1]]})";
  EXPECT_EQ(generators::read_case(scratch.write("good.json", good)).problem.at(0, 1), Complex(0.125));
  std::string retyped = good;
  retyped.replace(retyped.find("clatps"), 6, "CLATPS").replace(retyped.find("\"n\": 2"), 6, "\"n\": 2.0");
  EXPECT_EQ(text_of(generators::parse_case(retyped).problem), text_of(generators::parse_case(good).problem));
  const std::vector<std::array<std::string, 3>> flaws{
      {"\"n\": 2", "\"n\": 2.5", "must be a whole number"},
      {"clatps", "cla\\u0000tps", "'cla\\x00tps', which this version does not know"},
      {"\"version\": 1", "\"version\": 5", "version 5, and this trisafe reads up to version 4"},
      {"clatps", "cgemm", "\"routine\" is 'cgemm'"},
      {"\"n\": 2", "\"n\": 2000000", "too large"},
      {"\"n\": 2", "\"n\": 3", "b must be a list of n = 3"},
      {"\"diag\": \"N\",", "", "\"diag\" is missing"},
      {"[1, 1, 2]", "[2, 1, 2]", "A(2,1) lies outside"},
      {"[1, 1, 2]", "[1, 3, 2]", "a column in \"a\" must be a whole number from 1 to 2"},
      {"[1, 1, 2]", "[2, 2, 2]", "A(2,2) is given twice"},
      {"1.5", "0.1", "nearest value is 0x1.99999ap-4"},
      {"1.5", "0x1p200", "not exact"},
      {"1.5", "1,5", "is not a number"},
      {"clatps", "slatps", "must be one real number"},
      {"\"normin\": \"N\"", "\"normin\": \"Y\", \"cnorm\": [0, 0]", "smaller than the manual allows"},
      {"]]}", "]]", "not valid JSON"}};
  for (const auto& [from, to, cause] : flaws) {
    const auto file = scratch.write("bad.json", std::string(good).replace(good.find(from), from.size(), to));
    EXPECT_THAT(error_of([&] { generators::read_case(file); }),
                testing::AllOf(HasSubstr("bad.json: "), HasSubstr(cause)));
  }
}

TEST(CaseFiles, VersionThreeHoldsFarColumnsAndNewWaysOfCalling) {
  oracle::Case stored =
      generators::parse_case(R"({"format": "trisafe-case", "version": 3, "routine": "dlatbs",
      "uplo": "L", "trans": "N", "diag": "U", "normin": "N", "n": 100000, "kd": 1, "ld": 50000,
      "a": [[2, 1, "0x1p+0"]], "b": {"fill": 1, "except": []}, "calling": {"two_threads": true, "repeated": true}})");
  EXPECT_EQ(stored.circumstances.calling, (oracle::Calling{.two_threads = true, .repeated = true}));
  EXPECT_THAT(generators::case_to_text(stored), HasSubstr("\"version\": 3"));
  stored.problem = generators::generate({generators::find_family("benign"), {}, 1, 0});
  EXPECT_THAT(generators::case_to_text(stored), HasSubstr("\"version\": 3"));
  stored.circumstances = {};
  EXPECT_THAT(generators::case_to_text(stored), HasSubstr("\"version\": 2"));
}

TEST(CaseFiles, VersionFourHoldsJoinedArraysAndAWorkspace) {
  const auto with = [](const std::string& calling) {
    return generators::parse_case(
        R"({"format": "trisafe-case", "version": 4, "routine": "dlatrs3", "uplo": "L",
        "trans": "N", "diag": "U", "normin": "N", "n": 2, "ld": 2, "nrhs": 1, "ldx": 2, "column": 1, "workspace": "exact",
        "a": [], "b": [1, 2], "other_b": [], "calling": )" +
        calling + "}");
  };
  using enum oracle::Argument;
  const oracle::Case stored = with(R"({"lwork": 5, "joined": ["x", "cnorm", "a", "scale"]})");
  EXPECT_EQ(stored.circumstances.calling,
            (oracle::Calling{.joined = {{x, cnorm, matrix, scale}}, .work_length = 5}));
  const std::string text = generators::case_to_text(stored);
  EXPECT_THAT(text, HasSubstr("\"version\": 4"));
  EXPECT_EQ(generators::parse_case(text).circumstances.calling, stored.circumstances.calling);
  EXPECT_THAT(generators::case_to_text(with("{}")), HasSubstr("\"version\": 3"));
  EXPECT_THAT(error_of([&] { with(R"({"joined": ["x", "x", "a", "scale"]})"); }), HasSubstr("each once"));
  EXPECT_THAT(error_of([&] { with(R"({"lwork": 0})"); }), HasSubstr("must be a whole number from 1"));
}

TEST(CaseFiles, AVectorOfOneValueNeedsNoExceptions) {
  const std::string start = R"({"format": "trisafe-case", "version": 1, "routine": "dlatrs", "uplo": "L",
      "trans": "N", "diag": "U", "normin": "N", "n": 2, "ld": 2, "a": [], "b": )";
  EXPECT_THAT(generators::parse_case(start + R"({"fill": 3}})").problem.b, testing::ElementsAre(3.0, 3.0));
  EXPECT_THAT(error_of([&] { generators::parse_case(start + R"({"fill": 3, "exept": [[1, 0]]}})"); }),
              HasSubstr("\"except\" is missing"));
}

}  // namespace
}  // namespace trisafe::test
