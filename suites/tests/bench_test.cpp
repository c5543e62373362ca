// `bench` runs its grids and names their cells. No test looks at a time.
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::Not;

using Bench = Program;

TEST_F(Bench, TheDefaultGridHasEveryKindOfSystem) {
  const std::string out = expect(0, "trisafe bench --size 8 --rounds 1 --routine slatrs --subject trisafe");
  for (const std::string system : {"well-conditioned", "needs scaling", "tiny", "huge", "graded rows",
                                   "graded columns", "decaying", "unit vector", "singular"})
    EXPECT_THAT(out, ContainsRegex(system + " +8 "));
  EXPECT_THAT(out, AllOf(HasSubstr("one read of A"), Not(HasSubstr("extended range"))));
}

// Each subject signs a corner of the other triangle, and says so if it finds another's mark there.
TEST_F(Bench, SubjectsTakeTurnsOnTheSameMemory) {
  (void)scratch_.write("signing.c", R"(
      #include <dlfcn.h>
      #include <stdio.h>
      #include <stdlib.h>
      void dlatrs_(char* uplo, char* trans, char* diag, char* normin, int* n, double* a, int* lda, double* x,
                   double* scale, double* cnorm, int* info) {
        static int told;
        static void (*solve)();
        if (!solve) solve = dlsym(dlopen(LAPACK, RTLD_NOW), "dlatrs_");
        solve(uplo, trans, diag, normin, n, a, lda, x, scale, cnorm, info, 1L, 1L, 1L, 1L);
        if (*n != 30 || *uplo != 'U') return;
        if (a[29] != 0 && a[29] != MARK && !told++) fclose(fopen(getenv("SEEN"), "w"));
        a[29] = MARK;
      })");
  expect(0, R"(set -e
      for k in 1 2; do
        cc -std=gnu99 -shared -fPIC -DMARK=$k -DLAPACK=\"$SYSTEM/lapack/liblapack.so.3\" signing.c -o $k.so
      done
      for closed in '' '<&-'; do
        eval trisafe bench --routine dlatrs --size 30 --rounds 1 --system tiny --integer-bits 32 \
          --subject ./1.so,env=SEEN=$PWD/first --subject ./2.so,env=SEEN=$PWD/second "$closed"
        rm first second
      done)");
}

TEST_F(Bench, BandsAreNarrowAndWide) {
  EXPECT_THAT(expect(0,
                     "trisafe bench --size 500 --rounds 1 --routine dlatbs --system needs-scaling --subject "
                     "trisafe --subject openblas"),
              AllOf(HasSubstr("openblas dtbsv"), ContainsRegex("needs scaling +500/1 "),
                    ContainsRegex("needs scaling +500/128 ")));
  EXPECT_THAT(
      expect(
          0,
          "trisafe bench --size 30 --rounds 1 --routine zlatbs --extended --bandwidth 9 --subject trisafe"),
      ContainsRegex("extended range +30/9 "));
  EXPECT_THAT(expect(0, "trisafe bench --size 30 --rounds 1 --routine dlatrs --system random --system rapid"),
              AllOf(ContainsRegex("random exponents +30 "), ContainsRegex("rapid growth +30 "),
                    ContainsRegex("rapid decay +30 ")));
  expect_refusal("trisafe bench --system round", "no system 'round'");
  expect_refusal("trisafe bench --extended --routine slatbs", "double-precision");
}

TEST_F(Bench, CallersGiveTheSameResultsWithEitherSolve) {
  const std::string out = expect(0, "trisafe bench --callers --size 30 --rounds 1");
  for (const std::string caller : {"sgecon", "dpocon", "ctrcon", "ztrevc3", "sppcon", "dtpcon"})
    EXPECT_THAT(out, ContainsRegex(caller + " +30 "));
  for (const std::string caller : {"cgbcon", "zpbcon", "stbcon"})
    EXPECT_THAT(out, ContainsRegex(caller + " +30/16 "));
  EXPECT_THAT(out, AllOf(HasSubstr("with trisafe"), Not(HasSubstr("without."))));
  EXPECT_THAT(expect(0, "trisafe bench --callers --size 30 --rounds 1 --routine zlatrs --subject netlib64"),
              HasSubstr("zgecon"));
  expect_refusal("trisafe bench --callers --subject trisafe", "takes a LAPACK");
}

TEST_F(Bench, TakesEveryTargetThatThisMachineRunsAndNoOther) {
  const std::string bench = "trisafe bench --size 8 --rounds 1 --system tiny --subject trisafe,target=";
  expect(0, "for target in $(trisafe list targets | tail -n +2); do " + bench + "$target || exit; done");
  expect_refusal(bench + "MMX", "cannot run the target");
}

}  // namespace
}  // namespace trisafe::test
