// Real programs on real libraries.
#include "suites/watch/tests/support.hpp"

namespace trisafe::test {
namespace {

TEST_F(Watch, AFortranProgramsOwnCallsAndLapacksAreJudged) {
  run(0, R"(gfortran "$CLIENTS"/estimate.f90 -o estimate "$SYSTEM"/lapack/liblapack.so.3)");
  EXPECT_THAT(
      watch_unchanged("./estimate"),
      AllOf(ContainsRegex("clatps +ctpcon_ in liblapack"),
            ContainsRegex("clatps +MAIN__ in estimate +liblapack +1 +1 +0"), HasSubstr("judged (100%)"),
            HasSubstr("/lapack/liblapack.so.3"), HasSubstr("SCALES"), HasSubstr("RESIDUALS")));
  EXPECT_EQ(json("run/summary.json")["outcome"], "pass");
}

TEST_F(Watch, ScipysSolveAndEigAreJudgedWithTheNormsThatLapackPasses) {
  const std::string text = watch_unchanged(R"($PYTHON "$CLIENTS"/with_scipy.py)", "unset LD_LIBRARY_PATH; ");
  EXPECT_THAT(text, AllOf(ContainsRegex("dlatrs +dgecon_"), ContainsRegex("zlatrs +zgecon_"),
                          ContainsRegex("zlatrs +ztrevc3_ in [^ ]+ +[^ ]+ +118 +118 +0")));
  EXPECT_EQ(subject("run")["total"]["undecided"], 0);
}

TEST_F(Watch, ThreadsAndChildProcessesAreFollowed) {
  EXPECT_THAT(watch(0, "--all -- sh -c 'watched_client threads 2000 6 1 1; watched_client loop 7 3 1 1'"),
              HasSubstr("10,007 calls, 10,007 judged (100%)"));
}

TEST_F(Watch, TheLaplaciansEstimateIsAFaultOfZlatbs) {
  const Ran ran = run(
      1,
      R"(trisafe watch --verbose --out run -- $PYTHON "$CLIENTS"/laplacian.py liblapack.so.3 2>text; status=$?
      cat text >&2; exit $status)");
  EXPECT_EQ(ran.out, "0.2503\n");
  EXPECT_THAT(ran.err, AllOf(ContainsRegex("zlatbs +zpbcon_ in liblapack"),
                             HasSubstr("dropped-subdiagonal: "), HasSubstr("hold your program's data")));
  const Json finding = subject("run")["findings"].at(0);
  EXPECT_EQ(finding["routine"], "zlatbs");
  EXPECT_EQ(finding["cause"], "dropped-subdiagonal");
  EXPECT_THAT(scratch_.read("run/junit.xml"), HasSubstr("<failure message=\"dropped-subdiagonal"));
  for (const char* file : {"run/summary.md", "run/report.html"})
    EXPECT_THAT(scratch_.read(file), HasSubstr("zpbcon")) << "in " << file;

  const std::string file = "run/" + finding["case_file"].get<std::string>();
  EXPECT_THAT(run(1, "$(sed -n 's/^ *replay //p' text)").out, HasSubstr("wrong-solution"));
  run(0, "trisafe shrink --out small.json " + file);
  EXPECT_LT(json("small.json")["n"], 1000);
  EXPECT_EQ(json("small.json")["cause"], "dropped-subdiagonal");
  EXPECT_EQ(run(0, "trisafe reproduce --no-shrink " + file).err, "");
  EXPECT_EQ(
      run(0, "export ASAN_OPTIONS=detect_leaks=0:verify_asan_link_order=0; eval \"$(grep LD_PRELOAD= text)\"")
          .out,
      "1.996e-06\n");
}

TEST_F(Watch, AReleasedWatchsFolderStillOpens) {
  run(1, R"(cp -r "$SOURCE"/suites/tests/released/1.1/watch old; trisafe report old --out new --csv)");
  for (const Json& change : Json::diff(json("old/summary.json"), json("new/summary.json")))
    EXPECT_TRUE(change["op"] == "add" || change["path"] == "/version") << change;
  run(1, "trisafe replay --subject netlib old/findings");
  expect_refusal(R"(sed -i 's/"family": 0/"family": 9/' old/campaign.json; trisafe report old --out newer)",
                 "\"family\"");
}

TEST_F(Watch, EveryColumnOfXlatrs3IsJudgedAndAQueryIsNoCall) {
  EXPECT_THAT(watch_unchanged(R"($PYTHON "$CLIENTS"/columns.py 1)"), HasSubstr("dlatrs3"));
  EXPECT_EQ(subject("run")["routines"]["dlatrs3"]["judged"], 1);
  EXPECT_THAT(watch(1, R"(--out wrong -- $PYTHON "$CLIENTS"/columns.py 971)"),
              AllOf(HasSubstr("block-scale-dropped"), HasSubstr("in column 3")));
  run(1, "trisafe replay --subject netlib wrong/findings/*dlatrs3*.json");
}

}  // namespace
}  // namespace trisafe::test
