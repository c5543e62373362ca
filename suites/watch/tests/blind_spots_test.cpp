// Calls that cannot be seen are a doubt, with its true reason.
#include "suites/watch/tests/support.hpp"

namespace trisafe::test {
namespace {

/// After one right call, so that only the blind spot stands between the run and a pass.
std::string after_a_right_call(const std::string& command) {
  return "-- sh -c " + io::shell_quote("watched_client loop 1 1 1 1; " + command);
}

TEST_F(Watch, SaysThatAProgramMakesNoCall) {
  EXPECT_THAT(last_line(watch(2, "--out run -- true")),
              ContainsRegex("^Cannot tell: .*makes none: it loaded no library"));
  EXPECT_EQ(json("run/summary.json")["outcome"], "inconclusive");
  EXPECT_THAT(scratch_.read("run/junit.xml"), HasSubstr("makes none"));
  run(2,
      "trisafe report run --out redrawn; status=$?; cmp run/summary.json redrawn/summary.json && exit "
      "$status");
  EXPECT_THAT(watch(2, "-- watched_client loop 0 1 1 1"), ContainsRegex("makes none: it loaded .*liblapack"));
}

TEST_F(Watch, SaysThatLapackIsLinkedStatically) {
  for (const char* rest : {"-s", "-static -lquadmath"}) {
    run(0, fmt::format("{} $SYSTEM/lapack/liblapack.a $SYSTEM/blas/libblas.a -lgfortran {} -lm", kLaplacian,
                       rest));
    for (const std::string& words : {std::string("-- ./program"), after_a_right_call("./program")})
      EXPECT_THAT(last_line(watch(2, words)),
                  ContainsRegex("^Cannot tell: LAPACK is linked statically into [^ ]*program"));
  }
}

TEST_F(Watch, SaysThatALibraryBindsItsOwnCalls) {
  run(0, fmt::format("cc -shared -o libbound.so -Wl,-Bsymbolic-functions,-u,zpbcon_,-u,zpbtrf_ "
                     "$SYSTEM/liblapack_pic.a $SYSTEM/blas/libblas.so.3 -lgfortran -lm && {} ./libbound.so",
                     kLaplacian));
  for (const std::string& words : {std::string("-- ./program"), after_a_right_call("./program")})
    EXPECT_THAT(last_line(watch(2, words)),
                ContainsRegex("^Cannot tell: [^ ]*libbound.so binds its own calls"));
}

TEST_F(Watch, MklsInnerNamesAreKnownAndOthersAreADoubt) {
  const auto build_with = [&](const char* name) {
    run(0, fmt::format(R"(set -e; ar x $SYSTEM/liblapack_pic.a zpbcon.o zpbtrf.o zlatbs.o
        for part in z*.o; do objcopy --redefine-sym zlatbs_={} $part; done
        cc -shared -o libinner.so z*.o $SYSTEM/lapack/liblapack.so.3 $SYSTEM/blas/libblas.so.3; {} ./libinner.so)",
                       name, kLaplacian));
  };
  build_with("mkl_lapack_zlatbs");
  EXPECT_THAT(watch(1, after_a_right_call("./program")),
              AllOf(HasSubstr("dropped-subdiagonal"), HasSubstr("no symbol mkl_lapack_zlatbs"),
                    Not(HasSubstr("LD_PRELOAD")), HasSubstr("\nAffected, through zpbcon:")));
  build_with("acme_zlatbs");
  for (const std::string& words : {std::string("-- ./program"), after_a_right_call("./program")})
    EXPECT_THAT(last_line(watch(2, words)), HasSubstr("names that watch does not know, such as acme_zlatbs"));
}

TEST_F(Watch, NamesANamespaceOrAChroot) {
  // Containers may forbid the first, and users the second, but not both where the tests run.
  const bool has_namespaces = sh("unshare -Ur true").status == 0;
  const std::string program = "unshare -Ur watched_client loop 1 1 1 1";
  for (const std::string& words : {"-- " + program, after_a_right_call(program)}) {
    EXPECT_THAT(
        last_line(watch(2, words)),
        HasSubstr(has_namespaces ? "watched_client was started in another namespace" : "the program failed"));
  }
  if (has_namespaces) {
    EXPECT_EQ(run(2, "trisafe watch -- unshare -Ur echo unharmed").out, "unharmed\n");
    run(0, "unshare -Ur trisafe watch -- watched_client loop 1 1 1 1");
  }
  run(0, "mkdir root; echo 'int main(void) { return 0; }' | cc -static -x c - -o root/program");
  EXPECT_THAT(last_line(run(2, fmt::format("PATH=$PATH:/usr/sbin {} trisafe watch -- chroot root /program",
                                           has_namespaces ? "unshare -Ur" : ""))
                            .err),
              HasSubstr("Cannot tell: /program was started in a chroot"));
}

TEST_F(Watch, AProgramThatIsStartedWithoutTheRecorderIsADoubt) {
  run(0,
      R"(cc "$CLIENTS"/starter.c -o starter; echo 'int main(void) { return 0; }' | cc -static -x c - -o helper)");
  watch_unchanged("sh -c 'watched_client loop 1 1 1 1; ./starter; env -i ./helper'");
  for (int way = 0; way < 11; ++way) {
    EXPECT_THAT(last_line(watch(2, fmt::format("-- ./starter {}", way))),
                HasSubstr("sh was started without LD_AUDIT"))
        << way;
  }
  EXPECT_THAT(last_line(watch(2, after_a_right_call("env -u TRISAFE_WATCH watched_client loop 1 1 1 1"))),
              HasSubstr("watched_client was started without"));
}

TEST_F(Watch, AProcessThatOutlivesTheProgramIsADoubt) {
  EXPECT_THAT(last_line(run(2, "mkfifo end; trisafe watch " + after_a_right_call("cat end & sleep 0.05") +
                                   "; status=$?; echo >end; exit $status")
                            .err),
              HasSubstr("Cannot tell: a process outlived the program"));
}

}  // namespace
}  // namespace trisafe::test
