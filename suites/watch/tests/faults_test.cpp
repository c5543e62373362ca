// What is kept, what is held against a library, and what is not.
#include "suites/watch/tests/support.hpp"

namespace trisafe::test {
namespace {

TEST_F(Watch, ASampleOfManyCallsHasTheOneAnswerThatIsNotFinite) {
  EXPECT_THAT(watch(1, "--out run -- $FRAGILE watched_client loop 2000000 4 2000000 17"),
              AllOf(HasSubstr("2,000,000 calls"), HasSubstr("are a sample"),
                    HasSubstr("NEW: Finite input gave a NaN")));
  EXPECT_EQ(subject("run")["total"]["documented"], 1);
  EXPECT_LT(subject("run")["total"]["judged"], 60'000);
  run(0,
      R"(trisafe shrink run/findings/libfragile-dlatrs-x-not-finite.json --subject "$BUILD"/lib/libfragile.so)");
}

TEST_F(Watch, AnswersThatAreNotFiniteAreKeptHoweverFastTheyCome) {
  watch(1, "--out run -- $FRAGILE watched_client loop 12000 2 1 17");
  EXPECT_EQ(subject("run")["total"]["documented"], 12'000);
}

TEST_F(Watch, AMatrixTooLargeToKeepMustStillGiveAFiniteAnswer) {
  EXPECT_THAT(watch(1, "-- $FRAGILE watched_client loop 1 2049 1 17"),
              HasSubstr("too large to keep. That is a breach."));
}

TEST_F(Watch, AMatrixTooLargeToKeepIsJudgedOnItsFirstUnknowns) {
  EXPECT_THAT(watch(0, "-- watched_client loop 2 2049 1 1"),
              AllOf(HasSubstr("Too large to keep: 2."), HasSubstr("2 judged on their first unknowns")));
  EXPECT_THAT(watch(0, R"(--all -- $PYTHON "$CLIENTS"/large.py right)"),
              HasSubstr("12 judged on their first unknowns"));
  watch(1, R"(--out run -- $PYTHON "$CLIENTS"/large.py wrong)");
  EXPECT_EQ(subject("run")["findings"].at(0)["cause"], "dropped-subdiagonal");
  run(1, "trisafe replay --subject netlib run/findings");
}

TEST_F(Watch, TheCallThatCrashedIsAFindingAndThoseBeforeItAreKept) {
  EXPECT_THAT(
      watch(1, "--out run -- $FRAGILE watched_client loop 9 5 6 13"),
      AllOf(HasSubstr("6 calls, 6 judged"), HasSubstr("returns/crash"), HasSubstr("died of signal 11")));
  run(1, "trisafe replay --subject $BUILD/lib/libfragile.so run/findings/libfragile-dlatrs-crash.json");
}

TEST_F(Watch, ACrashOutsideTheSampleInAChildHasItsMatrix) {
  watch(1, "--out run -- sh -c \"$FRAGILE watched_client loop 300000 5 300000 13; true\"");
  const Json stored = json("run/findings/libfragile-dlatrs-crash.json");
  EXPECT_EQ(stored["a"].size(), 9);
  EXPECT_EQ(stored["normin"], "Y");
}

TEST_F(Watch, WhatTheProgramWritesIntoTheFolderIsKept) {
  for (const char* name : {"cases.csv", "summary.json", "campaign.json"}) {
    EXPECT_THAT(
        watch(2, fmt::format("--out {0}.run -- sh -c 'watched_client loop 3 5 3 1; echo mine >{0}.run/{0}'",
                             name)),
        AllOf(HasSubstr("3 calls"), HasSubstr(fmt::format("trisafe: {0}.run/{0}", name))));
    EXPECT_EQ(scratch_.read(fmt::format("{0}.run/{0}", name)), "mine\n");
  }
}

TEST_F(Watch, ACrashThatDoesNotComeBackIsKeptButBlamesNobody) {
  for (const char* program : {"$FRAGILE watched_client loop 3 5 3 19", "watched_client no-array"}) {
    EXPECT_THAT(watch(2, fmt::format("--all --out run --overwrite -- {}", program)),
                AllOf(HasSubstr("A process ended inside dlatrs"), Not(HasSubstr("FAIL")),
                      Not(HasSubstr("--all judges"))));
    run(0, "trisafe replay --subject netlib run/findings/unconfirmed-1.json");
  }
}

TEST_F(Watch, AWrongAnswerThatTheCallerBroughtAboutIsNeitherABreachNorAPass) {
  for (const auto& [program, excuse] : {std::pair{"watched_client small-norms", "CNORM that is too small"},
                                        {"watched_client flush-to-zero", "flush-to-zero or another rounding"},
                                        {"$FRAGILE watched_client threads 1 3 1 23", "another thread"}}) {
    EXPECT_THAT(watch(2, fmt::format("--out run --overwrite -- {}", program)), HasSubstr(excuse));
    EXPECT_EQ(subject("run")["total"]["documented"], 0);
    EXPECT_GT(subject("run")["total"]["undecided"], 0);
  }
}

TEST_F(Watch, AFaultInAThreadCountsIfItComesBackAlone) {
  EXPECT_THAT(watch(1, "--verbose -- $FRAGILE watched_client threads 50 100 1 17"),
              HasSubstr("on 250 of 250 judged calls"));
}

TEST_F(Watch, AnIllegalCallIsPassedOnAndCounted) {
  const Ran ran = run(0, "trisafe watch -- watched_client illegal");
  EXPECT_EQ(ran.out, "-4\n");
  EXPECT_THAT(ran.err, AllOf(HasSubstr("2 calls, 1 judged (50%)"), HasSubstr("1 with an illegal argument")));
}

}  // namespace
}  // namespace trisafe::test
