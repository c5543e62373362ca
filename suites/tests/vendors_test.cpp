// The real Debian libraries: loading them, and what the audit and the hunt find in them.
#include <regex>
#include <set>

#include "oracle/faults/catalogue.hpp"
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

class Vendors : public Program {
 protected:
  /// Of the documented breaches of a run's first subject.
  [[nodiscard]] std::set<std::string> causes(const std::string& run) const {
    std::set<std::string> found;
    const Json findings = subject(run)["findings"];
    for (const Json& finding : findings) {
      if (finding.contains("cause")) found.insert(finding["cause"].get<std::string>());
    }
    return found;
  }

  /// The version that a corpus case names must fail on it, and show `mark`. Another version may have mended
  /// it.
  void expect_failure(const std::string& file, const Json& failure, const std::string& mark,
                      const std::string& options = "") const {
    const std::string name = failure["subject"];
    if (is_gone(name)) return;
    const Ran ran =
        sh(fmt::format("trisafe replay {} --subject {} {}", options, name, io::shell_quote(file)));
    const bool is_that_version =
        name != "netlib" || ran.out.find(failure["version"].get<std::string>()) != std::string::npos;
    if (ran.status == 0 && !is_that_version) return;
    EXPECT_EQ(ran.status, 1) << file << ran.err;
    EXPECT_THAT(ran.out, HasSubstr(mark));
  }
};

bool has_cooperlake_kernels(const Json& loaded) {
  return loaded["version"].get<std::string>().find("0.3.21 with Cooperlake") != std::string::npos;
}

TEST_F(Vendors, EachLoadsWithItsOwnWidthAndBlasAndPassesOnBenignInput) {
  const std::vector<std::tuple<std::string, int, std::string>> vendors{
      {"netlib", 32, "/blas/"},           {"openblas", 32, "libopenblas"},
      {"atlas", 32, "/atlas/libblas"},    {"flame", 32, "/blas/"},
      {"netlib-blis", 32, "blis"},        {"netlib64", 64, "/blas64/"},
      {"openblas64", 64, "libopenblas64"}};
  for (const auto& [name, bits, blas] : vendors) {
    if (is_gone(name)) continue;
    // BLIS gets the kernels that every processor runs.
    sh(fmt::format(
        "trisafe gate --env BLIS_ARCH_TYPE=" BLIS_GENERIC
        " "
        "--subject {0} --family benign,lower-case,illegal-arguments --routine latps --cases 1200 --out {0}",
        name));
    const Json loaded = json(name + "/summary.json")["campaign"]["subjects"][0];
    EXPECT_EQ(loaded["integer_bits"], bits) << name;
    EXPECT_THAT(loaded["files"][1]["path"].get<std::string>(), HasSubstr(blas));
    EXPECT_EQ(loaded["files"][0]["sha256"],
              expect(0, "sha256sum " + loaded["files"][0]["path"].get<std::string>()).substr(0, 64));
    EXPECT_EQ(subject(name)["total"]["judged"], 1200);
    const std::string fault = name == "atlas"                  ? "x87-reset"
                              : has_cooperlake_kernels(loaded) ? "long-column-sum"
                                                               : "";
    EXPECT_EQ(causes(name), fault.empty() ? std::set<std::string>{} : std::set{fault}) << name;
  }
}

TEST_F(Vendors, EverydayMatricesAloneShowTheFaultBehindZpbcon) {
  const std::string gate = "trisafe gate --no-corpus --family everyday --routine zlatbs --subject ";
  EXPECT_THAT(expect(1, gate + "netlib --out run"), HasSubstr("Everyday input reaches it"));
  EXPECT_EQ(causes("run"), std::set<std::string>{"dropped-subdiagonal"});
  expect(0, gate + "trisafe --contract strict");
}

TEST_F(Vendors, TheCatalogueExplainsEveryBreachOfNetlibsAtSmallOrders) {
  expect(1, "trisafe gate --subject netlib --routine latps,latrs,latbs --size 0:8 --cases 24000 --out run");
  EXPECT_THAT(causes("run"), testing::ElementsAre("dropped-subdiagonal", "empty-system", "huge-pivot",
                                                  "matrix-scaled-down", "norm-overflow", "scale-underflow"));
}

TEST_F(Vendors, TheCatalogueExplainsEveryBreachOfNetlibsOnLongPaths) {
  // A baseline spares the shrinking.
  expect(0,
         "trisafe gate --subject netlib --routine slatrs --family long-path-mixed --baseline all.json "
         "--update-baseline --out run");
  EXPECT_THAT(causes("run"),
              testing::AllOf(testing::Contains("halved-to-zero"), Not(testing::Contains("new"))));
}

TEST_F(Vendors, TheFindingsPageAndTheCorpusAgreeWithTheCatalogue) {
  const std::string page = expect(0, R"(tr -d '`' <"$SOURCE"/docs/findings.md | tr '\n' ' ')");
  for (const oracle::KnownFault& fault : oracle::known_faults()) {
    const std::string row =
        fmt::format("| {} | {} | {} | {} | {} | {} | {} |", fault.name, fault.sentence, fault.cause,
                    fault.where, fault.everyday ? "yes" : "no", fault.upstream, fault.corpus_case);
    EXPECT_NE(page.find(row), std::string::npos) << row;
    const std::string file = fmt::format("{}/suites/corpus/{}.json", SOURCE_FOLDER, fault.corpus_case);
    const Json failure = Json::parse(std::ifstream(file))["failed"][0];
    // Other tests have OpenBLAS's, kernel by kernel, and the very large one.
    if (failure["subject"] == "openblas" || fault.name == "index-overflow") continue;
    expect_failure(file, failure, fmt::format("; {}]", fault.name));
  }
}

TEST_F(Vendors, OpenblasFailsItsCorpusCasesWithTheKernelsThatHaveTheFault) {
  for (const auto& [name, fault, kernels] :
       {std::tuple{"known-long-column-norms", "long-column-sum", "Cooperlake"},
        {"clatps-write-past-x", "write-past-x", "Prescott|Core2|Nehalem|Barcelona"},
        {"clatrs-stray-access", "read-beside-x",
         "Prescott|Nehalem|Barcelona|Sandybridge|Haswell|Zen|SkylakeX|Cooperlake"},
        {"zlatrs-stray-access", "read-beside-x", "Sandybridge|Haswell|Zen|SkylakeX|Cooperlake"}}) {
    const std::string out = expect(
        0, fmt::format(R"(trisafe replay --subject openblas "$SOURCE"/suites/corpus/{}.json; (($? < 2)))",
                       name));
    // Of another version we know only that a failure here must get this label.
    const bool has_fault =
        out.find("OpenBLAS 0.3.21") == std::string::npos
            ? out.find("[FAIL") != std::string::npos
            : std::regex_search(out, std::regex(fmt::format("with ({}) kernels", kernels)));
    EXPECT_EQ(out.find(fmt::format("; {}]", fault)) != std::string::npos, has_fault) << out;
    EXPECT_EQ(out.find("[FAIL") != std::string::npos, has_fault) << out;
  }
}

TEST_F(Vendors, TheAuditFindsNetlibsBreachesFromGeneratorsAloneAndNoneOfOurs) {
  const std::string out = expect(0, "trisafe audit --no-corpus --size 0:64 --cases 6000 --verbose --out run");
  EXPECT_THAT(out, testing::AllOf(HasSubstr("DOCUMENTED BREACHES"), HasSubstr("STRICT SHORTFALLS"),
                                  HasSubstr("/lapack/liblapack.so.3")));
  EXPECT_GE(json("run/summary.json")["subjects"].size(), 6 - is_gone("atlas") - is_gone("flame"));
  EXPECT_EQ(subject("run", 0)["findings"].size(), 0);
  EXPECT_EQ(subject("run", 1)["total"]["documented"], 0);
  const Json netlib = subject("run", 2);
  EXPECT_EQ(netlib["name"], "netlib");
  for (const char* clause : {"finite", "nontrivial", "residual", "tight", "nonzero-scale", "propagation"})
    EXPECT_GT(netlib["clauses"][clause], 0) << clause;
  EXPECT_EQ(netlib["families"]["benign"]["documented"], 0);
  EXPECT_EQ(netlib["against_ours"]["ours_right"], netlib["total"]["documented"]);
  EXPECT_LE(json("run/findings/netlib-clatps-scale-not-finite.json")["n"], 3);
}

TEST_F(Vendors, WithNonePresentTheAuditSaysSo) {
  EXPECT_THAT(expect(0, "TRISAFE_VENDOR_PATH=. trisafe audit --cases 200 --out run"),
              HasSubstr("No vendor library was found"));
  EXPECT_EQ(json("run/summary.json")["subjects"].size(), 2);
}

// MKL is not free, so another LAPACK stands in its place.
TEST_F(Vendors, MklIsFoundWhereItIsInstalledAndGetsItsLayer) {
  expect_refusal("TRISAFE_VENDOR_PATH=. trisafe gate --subject mkl",
                 "mkl is not installed; install libmkl-rt");
  expect(0, "mkdir -p mkl/lib/intel64; cp $SYSTEM/lapack/liblapack.so.3 mkl/lib/intel64/libmkl_rt.so.2");
  EXPECT_THAT(expect(0, "MKLROOT=$PWD/mkl trisafe audit --family benign --cases 20 --verbose"),
              testing::AllOf(HasSubstr("mkl/lib/intel64/libmkl_rt.so.2"), Not(HasSubstr("mkl-threaded"))));
  expect(0, R"(echo '#include <stdio.h>
      #include <stdlib.h>
      void clatps_(void) { fputs(getenv("MKL_THREADING_LAYER"), fopen("layer", "w")); exit(1); }' |
      cc -shared -fPIC -x c - -o mkl/lib/libmkl_rt.so.3)");
  for (const auto& [name, layer] : {std::pair{"mkl", "SEQUENTIAL"},
                                    {"mkl-threaded", "GNU"},
                                    {"mkl,env=MKL_THREADING_LAYER=TBB", "TBB"}}) {
    sh(fmt::format("MKLROOT=$PWD/mkl trisafe gate --subject {} --cases 1", name));
    EXPECT_EQ(scratch_.read("layer"), layer);
  }
}

TEST_F(Vendors, TheHuntFindsAndShrinksNetlibsBreachesWhateverTheJobs) {
  expect(1, "trisafe hunt --subject netlib --cases 20000 --out found");
  std::set<std::string> clauses;
  for (const auto& file : std::filesystem::directory_iterator(scratch_ / "found")) {
    const Json found = json("found/" + file.path().filename().string());
    EXPECT_LE(found["n"], 3) << file;
    clauses.insert(found["clause"].get<std::string>());
  }
  EXPECT_THAT(clauses, testing::IsSupersetOf({"finite", "nontrivial", "residual"}));
  expect(0, "trisafe hunt --subject netlib --cases 20000 --jobs 1 --out again; diff -r found again");
  expect(0, "trisafe replay --subject trisafe found");
}

TEST_F(Vendors, TheHuntClimbsToABreachThatItsFamilyNeverHolds) {
  expect(0, "trisafe gate --subject netlib --family benign --size 1:4 --cases 8192");
  EXPECT_THAT(expect(1, "trisafe hunt --subject netlib --family benign --size 1:4 --cases 32768"),
              HasSubstr("finite/"));
  EXPECT_THAT(expect(0, "trisafe hunt --subject trisafe --routine latps --cases 32768"),
              HasSubstr("No breach found"));
}

TEST_F(Vendors, Lapack311SolvesTheOverflowingNormInFullStorageOnly) {
  const std::string replay = "trisafe replay --subject netlib \"$SOURCE\"/suites/corpus/";
  expect(1, replay + "known-norm-overflows.json");
  expect(0, replay + "known-norm-overflows-clatrs.json");
}

TEST_F(Vendors, EveryCorpusCaseStillFailsWhoeverItNamesAndPassesOurs) {
  expect(0, "trisafe replay --subject trisafe --subject trisafe-classic");
  for (const auto& file : std::filesystem::directory_iterator(SOURCE_FOLDER "/suites/corpus")) {
    const Json stored = Json::parse(std::ifstream(file.path()));
    EXPECT_TRUE(stored.contains("right")) << file;
    for (const Json& failure : stored["failed"]) {
      // OpenBLAS's, which depend on its kernels, and the very large ones have tests of their own.
      if (failure["subject"] == "openblas" || stored["n"] > 1000) continue;
      expect_failure(file.path().string(), failure, stored["clause"].get<std::string>() + "/",
                     "--contract strict");
    }
  }
}

TEST_F(Vendors, VeryLargeCasesRunOnRequest) {
  EXPECT_THAT(expect(0, "trisafe replay --subject trisafe --routine clatps"), HasSubstr("--large runs them"));
  EXPECT_THAT(expect(1, "trisafe replay --subject netlib \"$SOURCE\"/suites/corpus/known-order-46342.json"),
              HasSubstr("returns/crash; index-overflow"));
  // With a stored diagonal, xLATPS's own index overflows, whatever the BLAS.
  const std::string gate =
      "trisafe gate --no-corpus --family huge-order-pivots --routine slatps --cases 1 --subject ";
  EXPECT_THAT(expect(1, gate + "openblas"), HasSubstr("index-overflow"));
}

TEST_F(Vendors, ALackingRoutineIsNeverAPass) {
  const std::string partial = "--subject \"$BUILD\"/lib/libfaulty.so --routine clatps,slatrs --family benign";
  EXPECT_THAT(expect(2, "trisafe gate " + partial + " --cases 200 --out run"), HasSubstr("It lacks slatrs"));
  EXPECT_EQ(subject("run")["total"]["lacking"], 100);
}

TEST_F(Vendors, FullAndBandStorageAccuseNobodyOnBenignInput) {
  expect(0,
         "trisafe gate --subject netlib --subject netlib64 --routine latrs,latbs --family "
         "benign,illegal-arguments,empty --cases 4800");
}

TEST_F(Vendors, TwoBuildsAndTwoKernelsGoInOneRun) {
  expect(1,
         "trisafe gate --cases 300 --out builds --blas netlib --subject $SYSTEM/lapack/liblapack.so.3 "
         "--subject $SYSTEM/openblas-pthread/liblapack.so.3,blas=openblas");
  const Json builds = json("builds/summary.json")["campaign"]["subjects"];
  EXPECT_NE(builds[0]["name"], builds[1]["name"]);
  EXPECT_NE(builds[0]["files"][0]["sha256"], builds[1]["files"][0]["sha256"]);
  // BLIS's generic and Haswell kernels round differently, which shows that each subject got its own.
  const std::string blis = " --subject netlib-blis,env=BLIS_ARCH_TYPE=";
  expect(0, "trisafe gate --routine dlatrs --family benign --size 20:40 --cases 200 --csv --out kernels" +
                blis + BLIS_GENERIC + blis + BLIS_HASWELL + blis + BLIS_GENERIC ",name=again");
  const auto errors = [&](int k) { return subject("kernels", k)["log2_componentwise_error"]; };
  EXPECT_NE(errors(0), errors(1));
  EXPECT_EQ(errors(0), errors(2));
}

TEST_F(Vendors, FlushToZeroIsAppliedAndReported) {
  EXPECT_THAT(expect(1, "trisafe gate --subject netlib --ftz --family subnormal-b --cases 200"),
              HasSubstr("flush-to-zero on"));
  expect(0, "trisafe gate --subject netlib --family subnormal-b --cases 200");
  expect(
      0,
      "trisafe gate --subject trisafe,ftz --contract strict --routine latps --family denormal --cases 2000");
}

TEST_F(Vendors, TheDropInPassesUnderEitherWidthAndAnyName) {
  const std::string gate = "trisafe gate --contract strict --cases 1000 --subject ";
  expect(0, gate + "\"$BUILD\"/lib/libtrisafe_lapack.so --routine latps");
  EXPECT_THAT(expect(0, gate + "\"$BUILD\"/lib/libtrisafe_lapack.so --integer-bits 64"),
              HasSubstr("clatps_64_"));
  expect(0, gate + "\"$BUILD\"/lib/librenamed.so --symbol 'acme_{routine}'");
}

TEST_F(Vendors, WhatCannotBeLoadedGetsTheCauseAndTheRemedy) {
  expect(0, R"(echo text >notes.so
               echo 'void helper(void) {}' | cc -shared -x c - -o libhelper.so
               echo 'void helper(void); void clatps_(void) { helper(); }' | cc -shared -fPIC -x c - -o libneedy.so -L. -lhelper
               echo 'void ctpsv_(void); void clatps_(void) { ctpsv_(); }' | cc -shared -fPIC -x c - -o libbare.so
               echo 'int unused;' | cc -shared -x c - -o libhollow.so -Wl,--no-as-needed -llapack
               head -c 3000 $SYSTEM/lapack/liblapack.so.3 >cut.so)");
  const std::vector<std::pair<std::string, std::string>> failures{
      {"absent/liblapack.so", "no such file"},
      {"notes.so", "not a shared library"},
      {".", "is a folder"},
      {"cut.so", "cut.so"},
      {"$SYSTEM/lapack/liblapack.a", "static archive; link a shared library"},
      {"$SYSTEM/blas/libblas.so.3", "exports no clatps under any usual name; give its name with --symbol"},
      {"libhollow.so", "does not define clatps itself"},
      {"libneedy.so",
       "libhelper.so: cannot open shared object file: No such file or directory; install that dependency"},
      {"libbare.so", "with --blas"},
      {"netlib --integer-bits 64", "fails a known 3 by 3 system"},
      {"netlib64 --integer-bits 32", "fails a known 3 by 3 system"},
      {"netlib --blas $SYSTEM/libm.so.6", "is not a BLAS"},
      {"netlib --blas absent.so", "the BLAS absent.so does not exist"}};
  for (const auto& [argument, cause] : failures) expect_refusal("trisafe gate --subject " + argument, cause);
  EXPECT_FALSE(exists(scratch_ / "trisafe-runs"));
}

}  // namespace
}  // namespace trisafe::test
