// The program runs as it would alone.
#include "suites/watch/tests/support.hpp"

namespace trisafe::test {
namespace {

TEST_F(Watch, ResultsFlagsErrnoSignalsAndDescriptorsAreUntouched) {
  watch_unchanged("watched_client state");
  watch_unchanged("watched_client state 7</dev/null", "rm -r run 2>/dev/null; trap '' XFSZ HUP; ");
}

TEST_F(Watch, TheRecorderNeedsOnlyTheCLibrary) {
  EXPECT_EQ(
      run(0, R"(readelf -d "$BUILD"/libexec/trisafe/trisafe-recorder.so | grep -o 'lib[a-z_+.-]*so')").out,
      "libc.so\n");
}

TEST_F(Watch, ALibraryWithMuchStaticThreadLocalStorageLoadsOrGetsItsRemedy) {
  const auto build = [&](int bytes) {
    run(0, fmt::format(R"(echo '__thread char room[{}]; char* get(void) {{ return room; }}' >room.c
        cc -shared -fPIC -ftls-model=initial-exec room.c -o libroom.so)",
                       bytes));
  };
  const std::string program = "-- env LD_PRELOAD=./libroom.so watched_client threads 1 2 1 1";
  build(4000);
  watch(0, program);
  build(100'000);
  run(2, "trisafe watch " + program + " 2>text");
  run(0, "env $(grep -o 'GLIBC_TUNABLES=[^ ]*' text) trisafe watch " + program);
}

TEST_F(Watch, StreamsAndArgumentsAreTheProgramsOwn) {
  const Ran ran = run(
      2,
      R"(echo in | trisafe watch -- sh -c 'cat; printf "<%s>" "$@"; echo err >&2' sh '[1,2]' '' --out -- --help)");
  EXPECT_EQ(ran.out, "in\n<[1,2]><><--out><--><--help>");
  EXPECT_THAT(ran.err, testing::StartsWith("err\n"));
}

TEST_F(Watch, AProgramThatFailsIsNoPass) {
  EXPECT_THAT(
      watch(2, "-- sh -c 'watched_client loop 2 2 1 1; exit 3'"),
      AllOf(HasSubstr("2 judged"), HasSubstr("Cannot tell: the program failed: it exited with status 3.")));
}

TEST_F(Watch, ASignalForTheWatcherGoesToTheProgram) {
  const Ran ran = run(0, R"(mkfifo started
      trisafe watch -- bash -c 'trap "echo caught; exit" TERM; watched_client loop 2 2 1 1; echo >started
                                while :; do sleep 0.01; done' &
      read <started; kill $!; wait $!)");
  EXPECT_EQ(ran.out, "caught\n");
  EXPECT_THAT(ran.err, HasSubstr("2 judged"));
}

TEST_F(Watch, AProgramOutlivesItsWatcher) {
  EXPECT_EQ(
      run(0,
          R"({ trisafe watch --all -- sh -c 'kill -KILL $PPID; watched_client loop 20000 2 1 1 && echo done'
      } | cat)")
          .out,
      "done\n");
}

TEST_F(Watch, UsersTextCannotSteerTheTerminal) {
  run(0, R"(cp "$BUILD"/bin/watched_client $'a\e[2J<b>')");
  EXPECT_THAT(watch(1, R"(--verbose --out run -- $FRAGILE $'./a\e[2J<b>' loop 1 2 1 17)"),
              AllOf(HasSubstr("in a\\x1b[2J"), Not(HasSubstr("\x1b"))));
  EXPECT_THAT(scratch_.read("run/report.html"), Not(HasSubstr("[2J<b>")));
}

TEST_F(Watch, RefusesBeforeTheProgramRuns) {
  expect_refusal("trisafe watch", "name the program after --");
  expect_refusal("trisafe watch --out run -- no-such-program", "no such program in PATH");
  expect_refusal("touch plain; trisafe watch -- ./plain", "not an executable file");
  expect_refusal("echo '#!/no/such/shell' >bad; chmod +x bad; trisafe watch -- ./bad", "cannot run ./bad");
  watch(2, "--out run -- true");
  expect_refusal("trisafe watch --out run -- touch ran", "holds an earlier run");
  expect_refusal("trisafe watch --out plain/run -- touch ran", "plain/run");
  EXPECT_FALSE(exists(scratch_ / "ran"));
}

}  // namespace
}  // namespace trisafe::test
