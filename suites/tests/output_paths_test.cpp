// What a descriptor, a device, a pipe or a link leads to is written through, and never replaced.
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

class OutputPaths : public Program {
 protected:
  void SetUp() override {
    scratch_.write("A.csv", "2\n");
    scratch_.write("huge.mtx", "%%MatrixMarket matrix array complex general\n1 1\n3e38 3e38\n");
  }

  static constexpr const char* kSolve = "trisafe solve A.csv --routine auto --output ";
  const std::string x_ =
      "%%MatrixMarket matrix array real general\n% op(A) x = s b with s = 1 (0x1p+0)\n1 1\n0.5\n";
};

TEST_F(OutputPaths, XIsAppendedToALogAndAllElseGoesToStandardError) {
  expect(0, "ln -s /dev/stdout link; ln -s /dev/fd folder");
  for (const char* name :
       {"/dev/stdout", "-", "/dev/fd/1", "/proc/self/fd/1", "link", "folder/1", "log", "/dev/fd/3 3>&1"}) {
    const Ran ran = sh(fmt::format("echo before >log; >>log {}{}", kSolve, name));
    EXPECT_EQ(ran.status, 0) << name;
    EXPECT_EQ(scratch_.read("log"), "before\n" + x_) << name;
    EXPECT_THAT(ran.err, HasSubstr("pass")) << name;
  }
  EXPECT_EQ(expect(0, fmt::format("echo before; {}/dev/stdout; echo after", kSolve)),
            "before\n" + x_ + "after\n");
  EXPECT_EQ(expect(0, fmt::format("{}/dev/stdout | cat", kSolve)), x_);
}

TEST_F(OutputPaths, OtherStreamsLeaveTheVerdictOnStandardOutput) {
  for (const char* name : {"/dev/stderr 2>>log", "/dev/fd/7 7>>log", "/proc/$$/fd/8", "pipe"}) {
    EXPECT_THAT(
        expect(0, fmt::format("echo before >log; exec 8>>log; rm -f pipe; mkfifo pipe; cat pipe >>log &\n"
                              "exec 9>pipe; {}{} && exec 9>&- && wait && test -p pipe",
                              kSolve, name)),
        HasSubstr("pass"));
    EXPECT_EQ(scratch_.read("log"), "before\n" + x_) << name;
  }
}

TEST_F(OutputPaths, WhatCannotBeWrittenThroughIsRefusedBeforeTheWork) {
  scratch_.write("kept", "kept");
  expect_refusal(fmt::format("{}/dev/stdin <kept", kSolve), "descriptor 0 is not open for writing");
  expect_refusal(fmt::format("{}/dev/fd/99", kSolve), "descriptor 99 is not open");
  expect_refusal(fmt::format("ln -s loop loop; {}loop", kSolve), "symbolic links");
  expect_refusal(fmt::format("{}- --save-case /dev/fd/1 >>kept", kSolve), "the same file");
  expect_refusal(fmt::format("{}- >>A.csv", kSolve), "is an input file");
  expect_refusal("trisafe gate --subject trisafe --baseline /dev/stdout --update-baseline >>kept",
                 "is a stream");
  EXPECT_EQ(scratch_.read("kept"), "kept");
}

TEST_F(OutputPaths, CasesGoThroughStandardOutputAlone) {
  expect(0, "trisafe solve huge.mtx --subject netlib --save-case /dev/stdout | cat >case.json");
  EXPECT_EQ(json("case.json")["n"], 1);
  for (const char* words : {"-", "/dev/stdout --overwrite"}) {
    const std::string log =
        expect(0, fmt::format("echo 7 >log; trisafe shrink case.json --out {} >>log && cat log", words));
    ASSERT_THAT(log, testing::StartsWith("7\n"));
    EXPECT_EQ(Json::parse(log.substr(2))["n"], 1);
  }
}

TEST_F(OutputPaths, ARedrawnRunKeepsItsLinks) {
  expect(
      0,
      R"(set -e; trisafe gate --subject trisafe --family benign --size 1:2 --cases 5 --no-corpus --csv --out run
      for name in cases.csv summary.md; do mv run/$name first-$name; ln -s ../$name run/$name; done
      trisafe report run --out run --csv
      test -L run/cases.csv; test -L run/summary.md; cmp cases.csv first-cases.csv; test -s summary.md)");
}

}  // namespace
}  // namespace trisafe::test
