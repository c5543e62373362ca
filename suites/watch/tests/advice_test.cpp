// The last sentence, and the remedies. Every remedy that is printed is followed, and must work.
#include "suites/watch/tests/support.hpp"

namespace trisafe::test {
namespace {

using testing::StartsWith;

class Advice : public Watch {
 protected:
  /// Runs the printed line that starts with `start`, and then `next`.
  std::string follow(const std::string& shown, const std::string& start,
                     const std::string& next = "true") const {
    scratch_.write("shown", shown);
    return run(0, fmt::format(R"sh(export ASAN_OPTIONS=detect_leaks=0:verify_asan_link_order=0
        line=$(grep '^ *{}' shown) && eval "$line" && {})sh",
                              start, next))
        .out;
  }

  void build_forwarder(const std::string& options) const {
    run(0,
        fmt::format(
            R"(cc -shared -fPIC -DBACKEND="\"$SYSTEM/lapack/liblapack.so.3\"" {} "$CLIENTS"/forwarder.c -o libfront.so &&
        cc -rdynamic "$CLIENTS"/client.c ./libfront.so -lm -o client && {} ./libfront.so)",
            options, kLaplacian));
  }
};

TEST_F(Advice, AHealthyRunPrintsAFewLinesAndVerboseTheTables) {
  const std::string shown = watch(0, "-- watched_client loop 3 4 1 1");
  EXPECT_LE(std::count(shown.begin(), shown.end(), '\n'), 5) << shown;
  EXPECT_EQ(last_line(shown), "Not affected, as far as watch saw: no fault in the 3 calls that it judged.");
  EXPECT_THAT(watch(0, "--verbose -- watched_client loop 3 4 1 1"),
              AllOf(HasSubstr("CALLS"), HasSubstr("RESIDUALS"), HasSubstr("memory, "),
                    testing::EndsWith(last_line(shown) + '\n')));
}

TEST_F(Advice, NamesTheRoutineThatTheProgramCalledAndWhatWasWrong) {
  EXPECT_EQ(last_line(watch(1, "-- $FRAGILE watched_client loop 2 3 1 17")),
            "Affected, through dlatrs: x or s was wrong in 2 calls of dlatrs.");
  EXPECT_EQ(last_line(watch(1, "-- $FRAGILE watched_client loop 1 3 1 13")),
            "Affected, through dlatrs: 1 call of dlatrs did not return.");
}

TEST_F(Advice, ACallThroughDlsymGetsALibraryToOpenAndNoPreloading) {
  const std::string program = R"($PYTHON "$CLIENTS"/band.py )";
  EXPECT_NE(run(0, program + "liblapack.so.3").out, "-0.5\n");
  const std::string shown = watch(1, "-- " + program + "liblapack.so.3");
  EXPECT_THAT(shown, AllOf(HasSubstr("finds zlatbs_ with dlsym"), Not(HasSubstr("LD_PRELOAD"))));
  EXPECT_EQ(follow(shown, "cc ", program + "./lapack-with-trisafe.so"), "-0.5\n");
}

TEST_F(Advice, ALibraryThatLooksInItselfFirstGetsNoPreloading) {
  build_forwarder("-DFLAGS=RTLD_DEEPBIND");
  const std::string shown = watch(1, "-- ./program");
  EXPECT_THAT(shown, AllOf(HasSubstr("RTLD_DEEPBIND"), Not(HasSubstr("LD_PRELOAD")),
                           Not(HasSubstr("binds its own"))));
  EXPECT_THAT(last_line(shown), StartsWith("Affected, through zpbcon: x or s was wrong"));
  EXPECT_EQ(
      follow(shown, "cc ", R"(cc -shared -fPIC -DBACKEND='"./lapack-with-trisafe.so"' -DFLAGS=RTLD_DEEPBIND \
      "$CLIENTS"/forwarder.c -o libfront.so && ./program)"),
      "1.996e-06\n");
}

TEST_F(Advice, AForwardedCallIsOneCallOfTheLibraryBehind) {
  for (const char* flags : {"-DFLAGS=RTLD_DEEPBIND -O2", "-DFLAGS=RTLD_LOCAL"}) {
    build_forwarder(flags);
    EXPECT_THAT(watch(0, "--verbose -- ./client loop 1 4 1 1"),
                AllOf(HasSubstr(" 1 call, 1 judged"), ContainsRegex("solve in client +liblapack +1 +1 +0")));
    EXPECT_THAT(watch(0, "--all -- ./client threads 200 4 1 1"), HasSubstr(" 1,000 calls, 1,000 judged"));
  }
  // The backend's zpbcon calls the forwarder's zlatbs, so a preloaded one would be first.
  const std::string shown = watch(1, "-- ./program");
  EXPECT_THAT(shown, AllOf(HasSubstr(" 8 calls, 8 judged"), Not(HasSubstr("thread")),
                           HasSubstr("\nAffected, through zpbcon:")));
  EXPECT_EQ(follow(shown, "LD_PRELOAD="), "1.996e-06\n");
  EXPECT_THAT(watch(0, "-- ./client illegal"), HasSubstr(" 2 calls, 1 judged"));
}

TEST_F(Advice, AForwarderAnswersForWhatItChanges) {
  build_forwarder("-DFLAGS=RTLD_LOCAL -DSPOIL");
  EXPECT_THAT(watch(1, "--verbose -- ./client loop 1 4 1 1"),
              AllOf(ContainsRegex("solve in client +libfront +1 +1 +1"), Not(HasSubstr("thread"))));
}

TEST_F(Advice, OtherPreloadsAreKeptOrNamed) {
  EXPECT_THAT(watch(1, "-- $FRAGILE watched_client loop 1 3 1 17"),
              AllOf(HasSubstr("sets LD_PRELOAD itself"), Not(HasSubstr("LD_PRELOAD="))));
  run(0, fmt::format("{} $SYSTEM/lapack/liblapack.so.3", kLaplacian));
  const std::string shown = run(1,
                                "ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 LD_PRELOAD=libm.so.6 "
                                "trisafe watch -- ./program")
                                .err;
  EXPECT_THAT(shown, HasSubstr(":libm.so.6"));
  EXPECT_EQ(follow(shown, "LD_PRELOAD="), "1.996e-06\n");
}

TEST_F(Advice, NoOneDropInIsAdvisedForBothWidths) {
  run(0,
      fmt::format(
          R"({0} $SYSTEM/lapack64/liblapack64.so.3 -UINTEGER -DINTEGER=long -Wl,-rpath,$SYSTEM/lapack64:$SYSTEM/blas64)",
          kLaplacian));
  EXPECT_THAT(watch(1, "-- sh -c './program; watched_client loop 1 1 1 1'"),
              AllOf(HasSubstr("both widths"), Not(HasSubstr("LD_PRELOAD"))));
}

TEST_F(Advice, AFaultOfTheBlasIsBeyondTheDropIn) {
  const auto build_blas = [&](int longest_right_sum) {
    run(0,
        fmt::format(
            R"(cc -shared -fPIC -DSHORT={} "$CLIENTS"/wrong_blas.c -Wl,--no-as-needed $SYSTEM/blas/libblas.so.3 -o libwrong.so)",
            longest_right_sum));
  };
  build_blas(3);
  run(0, R"(set -e; gfortran -c "$CLIENTS"/eigenvectors.f90
      gfortran eigenvectors.o -Wl,--no-as-needed "$PWD"/libwrong.so $SYSTEM/lapack/liblapack.so.3 -o wrong
      gfortran eigenvectors.o $SYSTEM/lapack/liblapack.so.3 $SYSTEM/blas/libblas.so.3 -o program)");
  const auto blames_the_blas = AllOf(HasSubstr("The BLAS is at fault"),
                                     HasSubstr("the drop-in is not enough"), Not(HasSubstr("LD_PRELOAD")),
                                     HasSubstr("\nAffected, through chsein: only a column norm was wrong"));
  EXPECT_THAT(watch(1, "-- ./wrong"),
              AllOf(blames_the_blas, HasSubstr("libwrong.so."), HasSubstr("x and s were right")));
  // That is the catalogue's fault, for processors on which OpenBLAS does not show it.
  build_blas(8);
  EXPECT_THAT(watch(1, "-- ./wrong"), AllOf(blames_the_blas, HasSubstr("CLAEIN")));
  // Only OpenBLAS's kernels for some processors have the fault.
  const std::string openblas = "LD_LIBRARY_PATH=$SYSTEM/openblas-pthread ";
  const std::string shown = run(0, openblas + "trisafe watch -- ./program; (($? < 2))").err;
  if (shown.find("with Cooperlake kernels") == std::string::npos) {
    EXPECT_THAT(last_line(shown), HasSubstr("Not affected"));
  } else {
    EXPECT_THAT(shown,
                AllOf(HasSubstr("The BLAS is at fault"), HasSubstr("CLAEIN"), Not(HasSubstr("LD_PRELOAD"))));
  }
}

TEST_F(Advice, TheReportMarksWhatIsNotCheckedAndHasNoEmptyPlot) {
  watch(0, "--out run -- watched_client loop 3 600 1 1");
  for (const char* clause : {"memory", "xerbla", "exceptions"})
    EXPECT_THAT(scratch_.read("run/report.html"),
                ContainsRegex(fmt::format(">{}</t[dh]><td[^>]*>not checked<", clause)));
  EXPECT_THAT(
      scratch_.read("run/report.html"),
      AllOf(HasSubstr("normwise-plots"), Not(HasSubstr("data-points=\"0\"")), Not(HasSubstr("worst -"))));
  EXPECT_THAT(scratch_.read("run/summary.md"), ContainsRegex("Not checked: .*memory"));
  EXPECT_THAT(json("run/summary.json")["campaign"]["subjects"][0].dump(), HasSubstr("stray-access"));
}

}  // namespace
}  // namespace trisafe::test
