// What is shipped for the other end: server.c and the examples, with real subjects behind them.
#include "subjects/tests/support.hpp"

namespace trisafe::test {
namespace {

class Server : public WithServers {
 protected:
  /// The records hold each case's ending, symptoms, causes and errors. Only the loaded library meets a second
  /// thread.
  void expect_as_loaded(const std::string& library, const std::string& options) const {
    const std::string gate = "trisafe gate --contract strict --jobs 1 --overwrite " + options;
    expect(1, fmt::format("{} --subject {} --out loaded", gate, library));
    expect(1, gate + " --subject exec:./server --out served");
    expect(0, R"(diff <(sed 's/concurrent-wrong //' loaded/records/*) <(cat served/records/*))");
  }

  static constexpr const char* kEveryRoutine = "--routine all --size 0:24 --cases 3000";
};

TEST_F(Server, DebiansStaticNetlibGetsTheVerdictsOfTheLoadedOneOnEveryCase) {
  link(fmt::format("-static -Wl,-u,{{s,d,c,z}}latrs3_ {} $(cc -print-file-name=libquadmath.a | grep /)",
                   kStaticNetlib));
  expect_as_loaded("netlib", kEveryRoutine);
  EXPECT_GT(subject("served")["clauses"]["finite"], 0);
  EXPECT_EQ(subject("served")["clauses"]["memory"], 0);
  EXPECT_EQ(subject("served")["clauses"]["threads"], "not checked");
}

TEST_F(Server, SixtyFourBitIntegersAreFoundOut) {
  link("$SYSTEM/lapack64/liblapack64.so.3 -Wl,--disable-new-dtags,-rpath,$SYSTEM/lapack64:$SYSTEM/blas64");
  expect_as_loaded("netlib64", "--routine zlatbs --size 0:12 --cases 1000");
  EXPECT_EQ(json("served/campaign.json")["campaign"]["subjects"][0]["integer_bits"], 64);
}

TEST_F(Server, ABaselineOfTheLoadedLibraryHoldsForTheServedOne) {
  link(kStaticNetlib);
  expect(0, "trisafe gate --subject netlib --size 0:12 --cases 1500 --baseline known.json --update-baseline");
  EXPECT_THAT(expect(0, "trisafe gate --subject exec:./server --baseline known.json"),
              HasSubstr("Not checked: part of state (registers-clobbered"));
}

TEST_F(Server, ASmallArchiveNeedsItsRoutinesNamedAndSaysSo) {
  const std::string gate = "trisafe gate --subject exec:./server --routine dlatrs --family benign --cases 50";
  expect(0, std::string(kServers) + R"(cc -c "$SERVERS"/row_major.c && ar rc libmine.a row_major.o)");
  link("libmine.a");
  expect_refusal(gate + " --out none", "no routine is linked; to take some");
  expect(0, std::string(kServers) + R"(cc -std=c99 -pedantic -Wall -Werror -DNO_GUARDS -DNO_ARGUMENT_CHECKS \
      -D'ROUTINES=X(dlatrs)' -D'VERSION="mine 2"' "$SERVERS"/server.c libmine.a -o server)");
  EXPECT_THAT(expect(0, gate),
              testing::AllOf(HasSubstr("mine 2"), HasSubstr("part of memory (stray-access")));
}

// The reader leaves after the greeting, as sshd does when trisafe has killed ssh. A server that goes on is
// stopped by the limit on its processor time, with another status.
TEST_F(Server, AnEndlessLoopEndsOnceNobodyReadsTheReplies) {
  expect(0, "echo 'void dlatrs_(void) { for (;;); }' | cc -c -x c - -o endless.o");
  link("endless.o");
  EXPECT_THAT(expect(0, R"(ulimit -t 20; echo 'call 1 dlatrs' | ./server | sed /^ready/q
                           echo "status ${PIPESTATUS[1]}")"),
              HasSubstr("ready\nstatus 97"));
}

class ServedFault : public Server, public testing::WithParamInterface<const char*> {};
INSTANTIATE_TEST_SUITE_P(Each, ServedFault,
                         testing::Values("abort-if-singular", "stops", "writes-unit-diagonal",
                                         "reads-past-matrix", "reads-before-x", "writes-past-cnorm",
                                         "peeks-at-unit-diagonal", "empty-leaves-scale", "borrows-the-matrix",
                                         "capitalises-an-option", "counts-down-n", "reads-eight-bytes-of-n",
                                         "refuses-words", "aligned-odd-tail", "leaves-flush-to-zero",
                                         "resets-rounding", "trusts-overflow-flag", "unused-nan",
                                         "xerbla-other-name", "xerbla-never", "own-xerbla-miscounts",
                                         "stale-after-three"),
                         [](const auto& fault) { return test_name(fault.param); });

TEST_P(ServedFault, IsPinnedOnTheCasesThatShowItWhenLoaded) {
  link_faulty();
  expect_as_loaded(R"("$BUILD"/lib/libfaulty.so)",
                   fmt::format("--env FAULT={} --no-corpus --size 0:9 --cases 300", GetParam()));
}

TEST_F(Server, OddButRightLibrariesPass) {
  link_faulty();
  for (const char* habit : {"chatty", "rounds-by-chance", "own-xerbla-stops"})
    expect(0, fmt::format("FAULT={} trisafe gate --subject exec:./server --size 0:8 --cases 600 --jobs 1",
                          habit));
}

// Both examples hold the same substitution, which is right until something needs scaling.
TEST_F(Server, TheExamplesInCAndPythonPassBenignSystemsAndFailAGate) {
  expect(0, std::string(kServers) + R"(cc -DNO_ARGUMENT_CHECKS "$SERVERS"/{server,row_major}.c -o server)");
  for (const char* command : {"./server", R"($PYTHON "$SERVERS"/example.py)"}) {
    const std::string gate =
        fmt::format("{} trisafe gate --subject 'exec:{}' --routine dlatrs --size 0:12 ", kServers, command);
    expect(0, gate + "--family benign --cases 200");
    EXPECT_THAT(expect(1, gate + "--cases 300 --fail-fast --no-corpus"), HasSubstr("x-not-finite"));
  }
  expect(0, std::string(kServers) + R"((($(wc -l <"$SERVERS"/trisafe_subject.py) <= 60)))");
}

TEST_F(Server, JlapackIsServedByTheJavaExample) {
  const std::string setting =
      std::string(kServers) +
      R"(export CLASSPATH=$(printf '%s:' /usr/share/java/{jlapack-*,f2jutil}.jar).; )";
  const std::string java = " --subject 'exec:java Example' --routine dlatrs --jobs 1 --size 0:12 ";
  expect(0, setting + R"(javac -d . "$SERVERS"/*.java)");
  expect(0, setting + "trisafe gate --family benign --cases 500 --out run" + java);
  EXPECT_EQ(subject("run")["total"]["judged"], 500);
  EXPECT_THAT(
      expect(
          1,
          setting +
              R"(trisafe replay --subject 'exec:java Example' "$SOURCE"/suites/corpus/dlatrs-scale-unwritten.json)"),
      HasSubstr("finite/scale-unwritten"));
}

}  // namespace
}  // namespace trisafe::test
