// Libraries that crash, hang, stop or get killed must be contained.
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

using Hostile = Program;

TEST_F(Hostile, AStopIsAVerdictOnThatCaseAndTheRunGoesOn) {
  EXPECT_THAT(expect(1, "trisafe gate --family benign --cases 300 --out run " + faulty("stops")),
              HasSubstr("it printed: STOP 3"));
  const Json total = subject("run")["total"];
  EXPECT_EQ(total["judged"], 300);
  EXPECT_THAT(total["documented"].get<int>(), testing::AllOf(testing::Gt(0), testing::Lt(40)));
}

TEST_F(Hostile, ALostWorkerIsNeitherAPassNorAnAccusation) {
  const std::string gate = "trisafe gate --family benign --cases 300 --out run --overwrite ";
  EXPECT_THAT(expect(2, gate + faulty("killed")), HasSubstr("cases were lost"));
  EXPECT_EQ(subject("run")["total"]["documented"], 0);
  // Whether this one loses a case depends on whether its replies outgrow their file meanwhile.
  EXPECT_NE(sh(gate + faulty("closes-files")).status, 1);
  EXPECT_GT(subject("run")["total"]["judged"], 250);
}

TEST_F(Hostile, ResumingTriesLostCasesAgain) {
  const std::string gate =
      "trisafe gate --family benign --cases 300 --out run --resume --subject \"$BUILD\"/lib/libfaulty.so";
  expect(2, "FAULT=killed " + gate);
  expect(0, gate);
}

TEST_F(Hostile, EndlessCrashesAndHangsEndTheRunAndSayWhatWasNotRun) {
  for (const char* fault : {"always-crashes --patience 20", "spins --timeout 0.1", "sleeps --timeout 0.1"}) {
    EXPECT_THAT(expect(1, "trisafe gate --cases 1000000 --out run --overwrite " + faulty(fault)),
                HasSubstr("cases were not run"));
    EXPECT_GT(subject("run")["total"]["not_run"], 990'000) << fault;
    EXPECT_GT(subject("run")["clauses"]["returns"], 0) << fault;
  }
}

TEST_F(Hostile, GivingUpDoesNotDependOnJobsOrShards) {
  const std::string gate = "trisafe gate --cases 2000 --patience 10 " + faulty("abort-if-singular");
  sh(fmt::format(
      "{0} --jobs 1 --out one; {0} --jobs 3 --out three; {0} --shard 1/2 --out a; {0} --shard 2/2 --out b",
      gate));
  expect(1, "trisafe report a b --out merged");
  expect(0, "cmp one/summary.json three/summary.json && cmp one/summary.json merged/summary.json");
  EXPECT_GT(subject("one")["total"]["not_run"], 0);
}

TEST_F(Hostile, NoWorkerOutlivesAKilledRun) {
  expect(0, fmt::format(R"(
      trisafe gate --timeout 500 --jobs 2 --out run {} & gate=$!
      workers() {{ grep -ls "^PPid:.$gate$" /proc/[0-9]*/status | cut -d/ -f3; }}
      until [[ -e run/host.json && $(workers | wc -w) == 2 ]]; do sleep 0.05; done
      sleep 0.5
      pids=$(workers)
      kill -9 $gate
      for pid in $pids; do
        for try in {{1..200}}; do grep -qs ') [^Z] ' /proc/$pid/stat || continue 2; sleep 0.05; done
        exit 1
      done)",
                        faulty("spins")));
}

}  // namespace
}  // namespace trisafe::test
