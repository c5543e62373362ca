// Recording, using, updating and upgrading baselines.
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

using Baselines = Program;

TEST_F(Baselines, ABaselineExcusesKnownFaultsAndNothingElse) {
  EXPECT_THAT(expect(0, "trisafe gate --subject netlib --cases 4000 --baseline known.json --update-baseline"),
              HasSubstr("Wrote known.json"));
  expect(0, "trisafe gate --subject netlib --baseline known.json --out same");
  EXPECT_EQ(json("same/summary.json")["campaign"]["selection"]["cases"], 4000);
  expect(0, "trisafe gate --subject netlib --baseline known.json --family overflow-edge");
  expect_refusal("trisafe gate --subject netlib --baseline known.json --seed 2", "does not cover this run");

  expect(1,
         "trisafe gate --subject \"$BUILD\"/lib/libregressed.so --blas netlib --baseline known.json --out "
         "worse");
  const Json findings = subject("worse")["findings"];
  const auto fresh = std::find_if(findings.begin(), findings.end(),
                                  [](const Json& finding) { return finding["count"] > 0; });
  ASSERT_NE(fresh, findings.end());
  EXPECT_EQ((*fresh)["symptom"], "scale-not-finite");
  EXPECT_EQ((*fresh)["cause"], "new");
  EXPECT_TRUE(std::any_of(findings.begin(), findings.end(), [](const Json& other) {
    return other["symptom"] == "scale-not-finite" && other["known"] > 0;
  }));
  expect(0, "trisafe replay --subject netlib worse");

  EXPECT_THAT(expect(1, "trisafe gate --subject trisafe --baseline known.json"),
              HasSubstr("no longer failing"));
  expect(0, "trisafe gate --subject trisafe --baseline known.json --allow-fixed");
}

TEST_F(Baselines, ABaselineNeverNarrowsAGateUnseen) {
  const std::string gate = "trisafe gate --subject netlib --baseline known.json";
  expect(0, gate + " --update-baseline --cases 500 --patience 999");
  expect(0, gate + " --out run");
  EXPECT_EQ(json("run/summary.json")["campaign"]["patience"], 999);
  EXPECT_THAT(sh(gate + " --ftz").err, testing::ContainsRegex("is LAPACK [0-9.]+, flush-to-zero on"));
  expect_refusal("mkdir few; cp \"$SOURCE\"/suites/corpus/trap-* few; TRISAFE_CORPUS=few " + gate,
                 "this corpus does not");
  EXPECT_THAT(sh(gate + " --update-baseline --family corpus").err, HasSubstr("leaves out cases"));
  EXPECT_THAT(expect(0, gate), HasSubstr("from the corpus alone"));
  expect_refusal(gate + " --cases 500", "--cases has no effect");
}

TEST_F(Baselines, ADoubtfulRunWritesNoBaseline) {
  expect_refusal(
      "trisafe gate --family benign --cases 200 --baseline new.json --update-baseline " + faulty("killed"),
      "the baseline was not written");
  EXPECT_FALSE(exists(scratch_ / "new.json"));
}

constexpr const char* kRegressed = R"("$BUILD"/lib/libregressed.so --blas netlib)";

TEST_F(Baselines, NewFaultsLeadEveryOutputAndNoUpdateIsAdvisedBesideThem) {
  const std::string gate = "trisafe gate --baseline known.json --subject ";
  expect(0, gate + "netlib --size 0:8 --cases 4000 --update-baseline");
  // One entry that no longer fails, so that there would be a reason to advise an update.
  expect(
      0,
      R"(sed -i 's/"corpus": \["known-empty"\]/"corpus": ["known-empty", "trap-huge-quotient"]/' known.json)");
  EXPECT_THAT(expect(1, gate + "netlib"), HasSubstr("run --update-baseline"));
  const std::string out = expect(1, gate + kRegressed + " --out run");
  for (const std::string& text : {out, scratch_.read("run/summary.md"), scratch_.read("run/junit.xml"),
                                  scratch_.read("run/report.html")}) {
    EXPECT_THAT(text, testing::AllOf(HasSubstr("NEW"), HasSubstr("norm-overflow"),
                                     Not(HasSubstr("--update-baseline"))));
    EXPECT_LT(text.find("NEW"), text.find("norm-overflow"));
  }
  const std::string added = fmt::format("Added {} entries:\n +clatps +finite/scale-not-finite +NEW",
                                        subject("run")["new_faults"].get<int>());
  EXPECT_THAT(expect(0, gate + kRegressed + " --update-baseline"),
              testing::AllOf(testing::ContainsRegex(added),
                             testing::ContainsRegex("Removed 1 entry:\n +clatps +finite/scale-unwritten")));
}

TEST_F(Baselines, OneOfRelease1PassesAnUnchangedLibraryAndFailsAWorseOne) {
  expect(0, R"(cp "$SOURCE"/suites/tests/released/1.0/baselines/*.json .)");
  const std::string gate = "trisafe gate --baseline netlib.json --cases 8000 --subject ";
  const std::string out = expect(0, gate + "netlib --out run");
  EXPECT_THAT(out, testing::AllOf(HasSubstr("withdrawn that accusation"),
                                  HasSubstr("revision 2 of the contract"), HasSubstr("--update-baseline")));
  EXPECT_EQ(subject("run")["fixed"], 0);
  expect(1, gate + kRegressed);
  // ATLAS resets the x87 unit, which revision 1 did not look at.
  if (!is_gone("atlas")) expect(0, "trisafe gate --baseline atlas.json --cases 4000 --subject atlas");
  expect(0, "trisafe gate --baseline netlib-strict.json --subject netlib");
}

TEST_F(Baselines, AnUpdateAdoptsTheNewerChecks) {
  // An empty baseline of release 1 with every family, as a right library has it.
  expect(0, R"(cp "$SOURCE"/suites/tests/released/1.0/baselines/right.json .)");
  const std::string gate = "trisafe gate --baseline right.json ";
  for (const char* unseen :
       {"aligned-odd-tail", "borrows-the-matrix", "leaves-rounding-upward", "beyond-512"})
    expect(0, gate + faulty(unseen));
  expect(1, gate + faulty("half-scale"));
  expect(2, gate + faulty("null-vector-always"));
  const Ran update = sh(gate + "--update-baseline " + faulty("none"));
  EXPECT_THAT(update.out, HasSubstr("from revision 1 of the contract to revision 3"));
  EXPECT_EQ(update.err, "");
  for (const char* seen : {"aligned-odd-tail", "borrows-the-matrix", "leaves-rounding-upward", "beyond-512"})
    expect(1, gate + "--fail-fast " + faulty(seen));
}

TEST_F(Baselines, OneOfRelease11LeavesOutRevision3AndWithdrawsWhatItAllows) {
  expect(0, R"(cp "$SOURCE"/suites/tests/released/1.1/baselines/*.json .)");
  EXPECT_THAT(expect(0, "trisafe gate --baseline netlib-strict.json --subject netlib --out run"),
              testing::AllOf(HasSubstr("withdrawn that accusation"), HasSubstr("revision 3 of the contract"),
                             Not(HasSubstr("revision 2 of the contract"))));
  EXPECT_FALSE(subject("run")["clauses"].contains("forward"));
  const std::string gate = "trisafe gate --baseline right-strict.json ";
  expect(0, gate + faulty("one-ulp-off") + " --family special-sweep");
  const Ran update = sh(gate + "--update-baseline " + faulty("none"));
  EXPECT_THAT(update.out, HasSubstr("from revision 2 of the contract to revision 3"));
  EXPECT_EQ(update.err, "");
  EXPECT_EQ(json("right-strict.json")["selection"]["families"].back(), "long-bands");
  expect(1, gate + faulty("one-ulp-off") + " --family special-sweep");
}

TEST_F(Baselines, AStrictOneOfEitherReleaseAllowsWhatPropagationNowAllows) {
  expect(0, R"(cd "$SOURCE"/suites/tests/released; cp 1.1/baselines/right-strict.json "$OLDPWD"/1.1.json
               sed 's/"documented"/"strict"/' 1.0/baselines/right.json >"$OLDPWD"/1.0.json)");
  for (const char* release : {"1.0", "1.1"}) {
    const std::string gate = fmt::format("trisafe gate --baseline {}.json --family non-finite ", release);
    expect(0, gate + "--subject " + kDropIn);
    for (const char* right : {"zero-quotients", "warns-by-scale"}) expect(0, gate + faulty(right));
    for (const char* wrong : {"nan-pivot-gives-zero", "infinite-pivot-hidden"})
      expect(1, gate + faulty(wrong));
  }
}

TEST_F(Baselines, ACaseThatJoinsTheCorpusIsANoticeUntilItIsAdopted) {
  const std::string gate = "TRISAFE_CORPUS=corpus trisafe gate --subject netlib --baseline known.json";
  expect(0, R"(mkdir corpus; cp "$SOURCE"/suites/corpus/trap-* corpus; )" + gate +
                " --cases 100 --update-baseline");
  expect(0, R"(cp "$SOURCE"/suites/corpus/known-huge-pivot.json corpus)");
  EXPECT_THAT(expect(0, gate), HasSubstr("known-huge-pivot"));
  EXPECT_THAT(expect(0, gate + " --update-baseline"), HasSubstr("Added 1 entry"));
  EXPECT_THAT(expect(0, gate), Not(HasSubstr("Notice")));
}

TEST_F(Baselines, AFolderOfThemIsChosenFromByWhatWasLoaded) {
  const std::string gate = "trisafe gate --baseline known --family subnormal-b --cases 100 --subject ";
  expect(0, "mkdir known; " + gate + "netlib --update-baseline");
  expect_refusal(gate + "netlib,ftz", ", flush-to-zero on; make one with --update-baseline");
  expect(0, gate + "netlib,ftz --update-baseline");
  expect(0, fmt::format("{0}netlib && {0}netlib,ftz && (( $(ls known | wc -l) == 2 ))", gate));
}

TEST_F(Baselines, VersionsThatDifferInPunctuationKeepAFileEach) {
  expect(0, R"sh(set -e; mkdir known; cc "$SOURCE"/subjects/servers/row_major.c -c
      for language in C C++; do
        cc "$SOURCE"/subjects/servers/server.c row_major.o -DNO_ARGUMENT_CHECKS -DVERSION="\"port ($language)\"" -o server
        trisafe gate --subject exec:./server --routine dlatrs --family benign --cases 20 --baseline known --update-baseline
      done
      grep -qF 'port (C)' known/*; grep -qF 'port (C++)' known/*)sh");
}

}  // namespace
}  // namespace trisafe::test
