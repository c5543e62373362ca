// From a failing case to a smaller one, to programs and to a bug report.
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

using Reproduce = Program;

TEST_F(Reproduce, ReproducersFailOnNetlibAndPassOnTheDropIn) {
  for (const char* name : {"known-norm-overflows", "known-empty", "known-huge-pivot", "known-zero-vector",
                           "known-scale-lost", "known-needless-scaling", "known-hidden-nan",
                           "zlatps-wrong-norm", "dlatps-given-norm-changed", "slatps-wrong-null-vector"}) {
    expect_reproduced(fmt::format("\"$SOURCE\"/suites/corpus/{}.json --no-shrink", name), "-llapack",
                      kDropIn);
  }
  EXPECT_THAT(
      scratch_.read("case/bug-report.md"),
      testing::AllOf(HasSubstr("# slatps: "), HasSubstr("| seen with | netlib"), HasSubstr("-llapack")));
}

TEST_F(Reproduce, ReproducersAllowAZeroQuotientAndAZeroScale) {
  expect(
      0,
      R"(set -e; trisafe reproduce "$SOURCE"/suites/corpus/known-infinite-pivot.json --no-shrink --out case; cd case
      for build in 'cc reproducer.c' 'gfortran reproducer.f90'; do
        $build -o program "$BUILD"/lib/libfaulty.so -Wl,-rpath,"$BUILD"/lib
        for fault in zero-quotients warns-by-scale; do FAULT=$fault ./program; done
      done)");
}

TEST_F(Reproduce, ReproducersLayOutFullAndBandStorage) {
  const std::string corpus = R"("$SOURCE"/suites/corpus/)";
  if (!is_gone("flame"))
    expect_reproduced(corpus + "known-norm-overflows-clatrs.json",
                      "-Wl,--no-as-needed $SYSTEM/libflame.so.1 -lblas -lm", "-llapack");
  for (const char* name :
       {"zlatbs-last-subdiagonal", "clatbs-wrong-solution", "dlatbs-zero-vector", "slatrs-wrong-null-vector"})
    expect_reproduced(corpus + name + ".json --no-shrink", "-llapack", kDropIn);
}

TEST_F(Reproduce, ACaseThatNamesNoClauseIsTestedOnEveryDocumentedOne) {
  expect(0, R"(grep -v '"clause"\|"symptom"' "$SOURCE"/suites/corpus/zlatbs-wrong-solution.json >bare.json)");
  expect_reproduced("bare.json --no-shrink", "-llapack", kDropIn);
}

TEST_F(Reproduce, ThePrintedAdviceLeadsFromAUsersMatrixToAReproducerOfOrderThreeOrLess) {
  std::string matrix = "%%MatrixMarket matrix coordinate complex general\n40 40 820\n";
  for (int j = 1; j <= 40; ++j) {
    for (int i = 1; i <= j; ++i)
      matrix += j == 29 && i < j
                    ? fmt::format("{} {} 2e37 -1e37\n", i, j)
                    : fmt::format("{} {} {} {}\n", i, j, i == j ? 3 + i : 1.0 / (i + j), i * j % 5);
  }
  scratch_.write("A.mtx", matrix);
  expect(0, R"sh(set -e; advice() { grep -o "trisafe $1 .*" last | tail -n 1; }
      trisafe solve A.mtx --subject netlib >last
      grep -q 'netlib .*FAIL' last
      for step in solve shrink reproduce; do eval "$(advice $step)" >next; mv next last; done
      if eval "$(sed -n '/^To run it: /,$p' last | sed 's/^To run it: //')" >ran; then exit 1; fi
      grep -q FAULT ../ran; grep -Eq 'enum \{ N = [123] \}' reproducer.c)sh");
}

TEST_F(Reproduce, TheReportsCommandsFailForThatVerySubject) {
  expect(0, R"(mkdir 'my build'; cp "$BUILD"/lib/librenamed.so 'my build/')");
  // None of these is what -llapack finds, and each fault needs its own setting.
  for (const auto& [subject, cases] :
       {std::pair{"'my build/librenamed.so,symbol=acme_clatps,env=FAULT=half-scale'", "best-scale-one"},
        {"netlib,ftz", "subnormal-b"},
        {"flame --routine zlatrs", "huge-entries"},
        {"netlib64 --routine dlatbs", "huge-entries"},
        {"atlas", "benign"}}) {
    if (is_gone(subject)) continue;
    expect(0,
           fmt::format(R"(rm -rf run case; trisafe gate --subject {} --family {} --cases 200 --out run; set -e
        trisafe reproduce $(ls run/findings/*.json | head -n 1) --out case; cd case
        for key in library BLAS platform 'found by'; do grep -q "^| $key | " bug-report.md; done
        sed -n '/^```sh/,/^```$/p' bug-report.md | grep -v '```' >commands
        for lines in 1,2 3,4; do
          if bash <(sed -n ${{lines}}p commands) >ran; then exit 1; fi
          grep FAULT ran
        done)",
                       subject, cases));
  }
}

TEST_F(Reproduce, ASmallCaseMakesAShortProgramWithNoDeadParts) {
  for (const char* name : {"known-norm-overflows", "dlatrs-wrong-null-vector"}) {
    expect(0, fmt::format(
                  R"(set -e; trisafe reproduce "$SOURCE"/suites/corpus/{}.json --out case --overwrite; cd case
        cc -Wall -Wextra -Werror -c reproducer.c; gfortran -Wunused -Werror -c reproducer.f90
        (( $(wc -l <reproducer.c) < 80 && $(wc -l <reproducer.f90) < 115 ))
        if grep -E '\(void\)[a-z]|mmap|xerbla|atexit' reproducer.*; then exit 1; fi)",
                  name));
  }
}

TEST_F(Reproduce, ShrinkKeepsTheCauseAndSaysWhenThereIsNothingToShrink) {
  const std::string file = R"("$SOURCE"/suites/corpus/clatbs-wrong-solution.json)";
  EXPECT_THAT(expect(0, "trisafe shrink " + file + " --subject netlib --out small.json"),
              HasSubstr("dropped-subdiagonal"));
  EXPECT_EQ(json("small.json")["cause"], "dropped-subdiagonal");
  expect_refusal("trisafe shrink small.json --out small.json", "small.json exists");
  expect_refusal("trisafe shrink small.json --subject trisafe", "trisafe does not fail on this case");
  expect_refusal("trisafe reproduce small.json --subject trisafe", "trisafe does not fail on this case");
}

TEST_F(Reproduce, AKnownFaultIsReportedByTheCorpussCaseAndHoldsNoneOfTheUsersData) {
  // A Laplacian's factor, which no shrinking makes small: the growth bound has to build up.
  Json mine = Json::parse(
      R"({"format": "trisafe-case", "version": 2, "origin": "secret", "note": "secret", "uplo": "L", "trans": "C",
      "diag": "N", "normin": "N", "n": 1000, "kd": 1, "ld": 2, "b": {"fill": 1, "except": []}})");
  for (int j = 1; j <= 1000; ++j) {
    mine["a"].push_back({j, j, 1});
    if (j < 1000) mine["a"].push_back({j + 1, j, -1});
  }
  for (const char* routine : {"clatbs", "zlatbs"}) {
    mine["routine"] = routine;
    scratch_.write("mine.json", mine.dump());
    EXPECT_THAT(expect(0, "trisafe shrink mine.json --subject netlib --overwrite --out small.json"),
                HasSubstr("Laplacian"));
    EXPECT_EQ(json("small.json")["routine"], routine);
    expect_reproduced("mine.json --subject netlib", "-llapack", kDropIn);
    EXPECT_EQ(json("case/shrunk-case.json")["n"], 2);
    EXPECT_THAT(scratch_.read("case/bug-report.md"), HasSubstr("Laplacian"));
    expect(1, "grep -r secret case small.json");
  }
  // A case on which the library does not show that fault is not taken.
  expect(0, R"(mkdir other; cp "$SOURCE"/suites/corpus/zlatbs-zero-vector.json other
      sed 's/"trans": "[TC]"/"trans": "N"/' "$SOURCE"/suites/corpus/zlatbs-last-subdiagonal.json >other/zlatbs-last-subdiagonal.json
      sed -i 's/"b":{[^}]*}/"b":{"fill":"0x1p+960","except":[]}/' mine.json
      TRISAFE_CORPUS=other trisafe shrink mine.json --subject netlib --out own.json)");
  EXPECT_EQ(json("own.json")["origin"], "secret, shrunk");
}

TEST_F(Reproduce, ACaseFileCannotMakeItLoadALibrary) {
  expect(0, R"(set -e; echo '__attribute__((constructor)) void mark(void) { creat("loaded", 0600); }' |
      cc -include fcntl.h -shared -fPIC -x c - -o mark.so
      sed 's|"subject": "netlib"|"subject": "./mark.so"|' "$SOURCE"/suites/corpus/known-huge-pivot.json >path.json
      sed 's|"./mark.so"|"netlib,env=LD_PRELOAD=./mark.so"|' path.json >preload.json)");
  for (const std::string file : {"path.json", "preload.json"}) {
    expect_refusal("trisafe shrink " + file, "if you trust it, give --subject");
    EXPECT_THAT(sh("trisafe reproduce " + file).err, HasSubstr("not shrunk"));
  }
  EXPECT_TRUE(exists(scratch_ / "path/reproducer.c"));
  EXPECT_FALSE(exists(scratch_ / "loaded"));
}

TEST_F(Reproduce, EvidenceShowsTheEntriesThatAreWrong) {
  scratch_.write(
      "unit.json",
      R"({"format": "trisafe-case", "version": 1, "routine": "clatps", "uplo": "U", "trans": "N", "diag": "U",
      "normin": "N", "n": 65, "a": [], "b": {"fill": 0, "except": [[65, 1]]}})");
  EXPECT_THAT(expect(1, "trisafe replay unit.json " + faulty("negates")),
              testing::AllOf(HasSubstr("b = 0 but for (65) = 0x1p+0"), HasSubstr("x(65) = 1 (0x1p+0)"),
                             HasSubstr("x(65) = -1 (-0x1p+0"), Not(HasSubstr("x(1)"))));
}

}  // namespace
}  // namespace trisafe::test
