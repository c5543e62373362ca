// A verdict says what was not judged, and puts first what matters.
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

using testing::AllOf;
using testing::EndsWith;
using Verdicts = Program;

TEST_F(Verdicts, OneEndsWithTheRoutinesThatTheLibraryHasAndTheRunLeftOut) {
  const std::string gate =
      fmt::format("trisafe gate --family benign --cases 48 --overwrite --out run --subject {}", kDropIn);
  const std::string out = expect(0, gate);
  EXPECT_THAT(out, EndsWith("To judge them, use --routine all.\n"));
  EXPECT_EQ(subject("run")["not_judged"].size(), oracle::kRoutineCount - 1);
  const std::string sentence = fmt::format(
      "{} of its routines were not judged: slatps, dlatps, zlatps, slatrs", oracle::kRoutineCount - 1);
  EXPECT_THAT(out, HasSubstr(sentence));
  expect(0, "trisafe report run --out again");
  for (const char* file : {"again/summary.md", "again/junit.xml", "again/report.html"})
    EXPECT_THAT(scratch_.read(file), HasSubstr(sentence)) << file;
  EXPECT_THAT(expect(0, gate + " --routine all"), EndsWith("contract.\n"));
  // One symbol says nothing of the others.
  EXPECT_THAT(expect(0, gate + " --symbol clatps_"), EndsWith("contract.\n"));
}

TEST_F(Verdicts, ALibraryWithSomeRoutinesIsToldOfThoseAlone) {
  const std::string gate = "trisafe gate --family benign --cases 20 ";
  EXPECT_THAT(expect(0, gate + faulty("none")), Not(HasSubstr("--routine")));
  EXPECT_THAT(expect(0, gate + R"(--subject "$BUILD"/lib/libtwice_wrong.so --blas netlib)"),
              AllOf(HasSubstr("4 of its routines were not judged: clatrs, dlatbs, zlatbs, clatrs3."),
                    HasSubstr("--routine clatps,clatrs,dlatbs,zlatbs,clatrs3 (--routine all")));
}

TEST_F(Verdicts, WhatSeveralSubjectsShareIsSaidOnce) {
  const std::string gate = "trisafe gate --family benign --cases 20 --subject trisafe --subject trisafe,ftz";
  EXPECT_THAT(expect(0, gate), HasSubstr("For each of them: 15 of"));
  EXPECT_THAT(expect(0, gate + " --subject trisafe-classic"),
              AllOf(HasSubstr("  11 of its"), HasSubstr("For each of trisafe, trisafe+ftz: 15 of"),
                    Not(HasSubstr("  15 of its"))));
}

TEST_F(Verdicts, ARoutineThatGotNoCaseIsNamed) {
  const std::string options = " --subject trisafe --family benign --routine latps --cases ";
  EXPECT_THAT(expect(0, "trisafe gate" + options + "2"), HasSubstr("No case of clatps, zlatps was judged"));
  EXPECT_THAT(expect(0, "trisafe hunt" + options + "2"),
              AllOf(HasSubstr("did not reach clatps, zlatps;"), HasSubstr("were not judged: slatrs")));
}

TEST_F(Verdicts, AShortHuntReachesEveryRoutine) {
  EXPECT_THAT(expect(0, "trisafe hunt --subject trisafe --routine all --family benign --cases 100"),
              Not(HasSubstr("routine")));
  EXPECT_THAT(
      expect(1, R"(trisafe hunt --routine clatps,clatrs --family benign --size 65 --cases 4 --blas netlib \
                           --subject "$BUILD"/lib/libtwice_wrong.so,env=FAULT=writes-past-x)"),
      HasSubstr("clatrs-stray-access"));
}

TEST_F(Verdicts, AnAuditOfEverydayMatricesLeadsWithTheLaplacian) {
  expect(0, R"(grep -q 'audit --everyday' "$SOURCE"/ci/audit)");
  const std::string audit =
      "trisafe audit --everyday --subject netlib --family laplacian-1d,huge-entries --size 130 --cases 48 ";
  const std::string out = expect(0, audit + "--out run");
  EXPECT_THAT(out, AllOf(HasSubstr("FAULTS\n\n  dropped-subdiagonal"), HasSubstr("norm-overflow"),
                         HasSubstr("judged on everyday matrices alone")));
  for (const std::string& text : {out, scratch_.read("run/summary.md"), scratch_.read("run/report.html")})
    EXPECT_LT(text.find("Laplacian"), text.find("norm-overflow"));
  EXPECT_EQ(subject("run")["routines"]["clatps"]["judged"], 48);
  EXPECT_EQ(subject("run")["routines"]["zlatbs"]["judged"], 24);
  EXPECT_EQ(json("run/campaign.json")["version"], 3);
}

TEST_F(Verdicts, EverydayCasesAreShardedAndResumedLikeAnyOthers) {
  expect(
      0,
      R"(set -e; audit='trisafe audit --everyday --subject trisafe --family convection,benign --size 2:9 --cases 60'
      $audit --out whole; $audit --shard 1/2 --out a; $audit --shard 2/2 --out b
      rm a/summary.json $(ls a/records/* | tail -n 1); trisafe audit --out a --resume
      trisafe report a b --out merged; cmp {whole,merged}/summary.json)");
  EXPECT_EQ(json("whole/summary.json")["cases"], 60 + 30 * (oracle::kRoutineCount - 1));
}

TEST_F(Verdicts, NewMeansOnlyThatTheCatalogueHasNoExplanation) {
  const std::string gate =
      "trisafe gate --baseline known.json --family huge-entries --size 2:3 --cases 100 --subject ";
  expect(0, gate + "trisafe --update-baseline");
  const std::string out = expect(1, gate + "netlib --out run");
  for (const std::string& text : {out, scratch_.read("run/summary.md"), scratch_.read("run/junit.xml")})
    EXPECT_THAT(io::lowered(text),
                AllOf(HasSubstr("norm-overflow"), Not(testing::ContainsRegex("\\bnew\\b"))));
}

TEST_F(Verdicts, ALabelIsWholeAndAGivenOneIsAllOfIt) {
  expect(0,
         "trisafe gate --family benign --cases 1 --out run --env A=first --subject "
         "netlib,name=mine,env=B=second,ftz "
         "--subject netlib,env=C=longer-than-sixteen-letters,env=D=/a/path/that/is/too/long/for/any/label");
  EXPECT_EQ(subject("run", 0)["name"], "mine");
  EXPECT_EQ(subject("run", 1)["name"], "netlib+first+longer-than-sixteen-letters+D");
}

TEST_F(Verdicts, AUnitDiagonalIsShownAsOne) {
  const auto shown = [&](const char* entries) {
    scratch_.write("unit.json",
                   fmt::format(R"({{"format": "trisafe-case", "version": 1, "routine": "clatps", "uplo": "U",
        "trans": "N", "diag": "U", "normin": "N", "n": 2, "a": [{}], "b": [1, 1]}})",
                               entries));
    return expect(0, "trisafe replay --subject trisafe unit.json");
  };
  EXPECT_THAT(shown(""), HasSubstr(": A = I; b ="));
  EXPECT_THAT(shown("[1, 1, 4], [1, 2, 2]"),
              HasSubstr("A = I but for A(1,2) = 0x1p+1; stored but unreferenced, A(1,1) = 0x1p+2;"));
}

}  // namespace
}  // namespace trisafe::test
