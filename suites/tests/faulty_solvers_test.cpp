// Tests the tester: wrong solvers must be caught, hostile ones contained, and odd but right ones passed.
#include <set>

#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

using Wrong = std::pair<const char*, Symptom>;

constexpr Wrong kWrongSolvers[] = {{"crash-at-one-order", Symptom::crash},
                                   {"abort-if-singular", Symptom::crash},
                                   {"lower-case-refused", Symptom::legal_refused},
                                   {"normin-unchecked", Symptom::illegal_accepted},
                                   {"info-off-by-one", Symptom::illegal_accepted},
                                   {"writes-unit-diagonal", Symptom::matrix_changed},
                                   {"reads-past-matrix", Symptom::stray_access},
                                   {"reads-before-x", Symptom::stray_access},
                                   {"writes-past-cnorm", Symptom::stray_access},
                                   {"peeks-at-unit-diagonal", Symptom::unreferenced_used},
                                   {"empty-leaves-scale", Symptom::scale_unwritten},
                                   {"nan-if-norm-overflows", Symptom::scale_not_finite},
                                   {"negative-scale", Symptom::scale_negative},
                                   {"scale-overflows-x", Symptom::x_not_finite},
                                   {"negative-zero-pivot", Symptom::singular_missed},
                                   {"zero-null-vector", Symptom::zero_vector},
                                   {"no-conjugate-at-one-tail", Symptom::wrong_solution},
                                   {"half-scale", Symptom::wrong_solution},
                                   {"zeros", Symptom::zero_solution},
                                   {"subnormal-pivot-doubled", Symptom::row_error},
                                   {"norm-tail-dropped", Symptom::wrong_norm},
                                   {"given-norms-overwritten", Symptom::given_norm_changed},
                                   {"six-ulps-off", Symptom::row_error},
                                   {"subnormal-x-flushed", Symptom::row_error},
                                   {"scale-of-three-quarters", Symptom::scale_not_power},
                                   {"scales-one-bit-too-little", Symptom::norm_too_large},
                                   {"scales-two-bits-too-much", Symptom::excess_scaling},
                                   {"small-scale-dropped", Symptom::scale_lost},
                                   {"infinite-pivot-hidden", Symptom::non_finite_hidden}};

class WrongSolver : public Program, public testing::WithParamInterface<Wrong> {};
INSTANTIATE_TEST_SUITE_P(Each, WrongSolver, testing::ValuesIn(kWrongSolvers), [](const auto& wrong) {
  std::string name = wrong.param.first;
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
});

// --fail-fast runs a prefix of the default campaign, so whatever it catches, the default run catches.
TEST_P(WrongSolver, IsCaughtByADefaultStrictRunWithoutTheCorpus) {
  const auto [fault, symptom] = GetParam();
  EXPECT_THAT(
      expect(1, "trisafe gate --contract strict --no-corpus --fail-fast --jobs 1 --out run " + faulty(fault)),
      HasSubstr(label(symptom)));
  EXPECT_THAT(expect(1, fmt::format("trisafe replay --contract strict {} run/findings/*-{}.json",
                                    faulty(fault), info(symptom).name)),
              HasSubstr(label(symptom)));
}

TEST(WrongSolvers, CoverEveryClause) {
  std::set<Clause> covered;
  for (const Wrong& wrong : kWrongSolvers) covered.insert(info(wrong.second).clause);
  EXPECT_EQ(covered.size(), oracle::kClauseCount);
}

using Hostile = Program;

TEST_F(Hostile, ARightLibraryPassesHoweverItBehaves) {
  for (const char* habit : {"none", "chatty", "leaves-rounding-upward"}) {
    const Ran ran = sh("trisafe gate --contract strict --cases 2000 " + faulty(habit));
    EXPECT_EQ(ran.status, 0) << habit << ran.out;
    EXPECT_THAT(ran.out + ran.err, Not(HasSubstr("chatter")));
  }
  expect(0, "trisafe gate --family benign --cases 2000 " + faulty("rounds-by-chance"));
  expect(0, "trisafe gate --family illegal-arguments --cases 30 " + faulty("own-xerbla-stops"));
}

TEST_F(Hostile, ALibraryThatSolvesNothingIsNoPass) {
  for (const char* fault : {"null-vector-always", "least-scale-always"}) {
    EXPECT_THAT(expect(2, "trisafe gate --cases 1000 " + faulty(fault)), HasSubstr("it solves nothing"));
    expect(1, "trisafe gate --cases 100 --contract strict " + faulty(fault));
  }
}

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
