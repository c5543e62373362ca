// The real Debian libraries: loading them, and what the audit and the hunt find in them.
#include <set>

#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

using Vendors = Program;

TEST_F(Vendors, EachLoadsWithItsOwnWidthAndBlasAndPassesOnBenignInput) {
  const std::vector<std::tuple<std::string, int, std::string>> vendors{
      {"netlib", 32, "/blas/"},           {"openblas", 32, "libopenblas"},
      {"atlas", 32, "/atlas/libblas"},    {"flame", 32, "/blas/"},
      {"netlib-blis", 32, "blis"},        {"netlib64", 64, "/blas64/"},
      {"openblas64", 64, "libopenblas64"}};
  for (const auto& [name, bits, blas] : vendors) {
    // Kernels that every processor runs, unless the machine has chosen OpenBLAS's.
    sh(fmt::format(
        "trisafe gate --env BLIS_ARCH_TYPE=25 --env OPENBLAS_CORETYPE=${{OPENBLAS_CORETYPE:-Prescott}} "
        "--subject {0} --family benign,lower-case,illegal-arguments --routine latps --cases 1200 --out {0}",
        name));
    const Json loaded = json(name + "/summary.json")["campaign"]["subjects"][0];
    EXPECT_EQ(loaded["integer_bits"], bits) << name;
    EXPECT_THAT(loaded["files"][1]["path"].get<std::string>(), HasSubstr(blas));
    EXPECT_EQ(loaded["files"][0]["sha256"],
              expect(0, "sha256sum " + loaded["files"][0]["path"].get<std::string>()).substr(0, 64));
    EXPECT_EQ(subject(name)["total"]["judged"], 1200);
    // OpenBLAS's AVX-512 kernels get long column norms wrong, and a machine may have chosen those.
    const Json findings = subject(name)["findings"];
    for (const Json& finding : findings)
      EXPECT_TRUE(name.starts_with("openblas") && finding["clause"] == "cnorm") << name << finding;
  }
}

TEST_F(Vendors, OpenblasColumnNormsAreWrongWithItsAvx512KernelsAlone) {
  sh("trisafe gate --subject openblas --family benign --cases 500 --out run");
  const auto version = json("run/summary.json")["campaign"]["subjects"][0]["version"].get<std::string>();
  const bool wrong = subject("run")["clauses"]["cnorm"] > 0;
  // Cooperlake is known to be wrong, and SkylakeX may share its code.
  EXPECT_TRUE(version.find("SkylakeX") != std::string::npos ||
              wrong == (version.find("Cooperlake") != std::string::npos))
      << version;
}

TEST_F(Vendors, TheAuditFindsNetlibsBreachesFromGeneratorsAloneAndNoneOfOurs) {
  const std::string out = expect(0, "trisafe audit --no-corpus --cases 6000 --out run");
  EXPECT_THAT(out, testing::AllOf(HasSubstr("DOCUMENTED BREACHES"), HasSubstr("STRICT SHORTFALLS"),
                                  HasSubstr("/lapack/liblapack.so.3")));
  EXPECT_EQ(json("run/summary.json")["subjects"].size(), 6);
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
      // OpenBLAS's faults depend on the processor.
      if (failure["subject"] == "openblas" || stored["n"] > 1000) continue;
      EXPECT_THAT(expect(1, fmt::format("trisafe replay --contract strict --subject {} {}",
                                        failure["subject"].get<std::string>(),
                                        io::shell_quote(file.path().string()))),
                  HasSubstr(stored["clause"].get<std::string>() + "/"));
    }
  }
}

TEST_F(Vendors, VeryLargeCasesRunOnRequest) {
  EXPECT_THAT(expect(0, "trisafe replay --subject trisafe --routine clatps"), HasSubstr("--large runs them"));
  EXPECT_THAT(expect(1, "trisafe replay --subject netlib \"$SOURCE\"/suites/corpus/known-order-46342.json"),
              HasSubstr("returns/crash"));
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
         "--subject $SYSTEM/atlas/liblapack.so.3,blas=atlas");
  const Json builds = json("builds/summary.json")["campaign"]["subjects"];
  EXPECT_NE(builds[0]["name"], builds[1]["name"]);
  EXPECT_NE(builds[0]["files"][0]["sha256"], builds[1]["files"][0]["sha256"]);
  // A machine that sets OPENBLAS_CORETYPE does so because other kernels misbehave on it, so there it stays.
  const char* fixed = std::getenv("OPENBLAS_CORETYPE");
  const std::array<std::string, 2> kernels{fixed != nullptr ? fixed : "Prescott",
                                           fixed != nullptr ? fixed : "Nehalem"};
  const std::string out =
      expect(1, fmt::format("trisafe gate --cases 300 --subject openblas,env=OPENBLAS_CORETYPE={} --subject "
                            "openblas,env=OPENBLAS_CORETYPE={}",
                            kernels[0], kernels[1]));
  for (const std::string& kernel : kernels)
    EXPECT_THAT(out, HasSubstr(fixed != nullptr ? "+" + kernel : "with " + kernel + " kernels"));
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
      {"$SYSTEM/libflame.so.1", "with --blas"},
      {"netlib --integer-bits 64", "fails a known 3 by 3 system"},
      {"netlib64 --integer-bits 32", "fails a known 3 by 3 system"},
      {"netlib --blas $SYSTEM/libm.so.6", "is not a BLAS"},
      {"netlib --blas absent.so", "the BLAS absent.so does not exist"}};
  for (const auto& [argument, cause] : failures) expect_refusal("trisafe gate --subject " + argument, cause);
  EXPECT_FALSE(exists(scratch_ / "trisafe-runs"));
}

}  // namespace
}  // namespace trisafe::test
