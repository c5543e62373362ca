// Tests the tester: wrong libraries must be caught, and odd but right ones passed.
#include <set>

#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

struct Wrong {
  const char* fault;
  Symptom symptom;
  const char* options = "";  ///< A --family picks a fixed list, which a default gate runs whole.
};

constexpr Wrong kWrongSolvers[]{
    {"crash-at-one-order", Symptom::crash},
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
    {"infinite-pivot-hidden", Symptom::non_finite_hidden},
    {"stops", Symptom::exit},
    {"spins", Symptom::hang, "--timeout 0.1"},
    {"norm-is-nan", Symptom::norm_not_finite},
    {"null-vector-reversed", Symptom::wrong_null_vector},
    {"norms-to-twelve-bits", Symptom::norm_inexact},
    {"always-halves", Symptom::needless_scaling},
    {"doubles-both", Symptom::scale_above_one},
    {"null-vector-always", Symptom::empty_answer},
    {"least-scale-always", Symptom::empty_answer},
    {"gives-up-on-scaling", Symptom::empty_answer},
    {"tiny-null-vector", Symptom::empty_answer},
    {"aligned-odd-tail", Symptom::wrong_solution},
    {"peeled-head", Symptom::wrong_solution},
    {"four-byte-aligned-norms", Symptom::wrong_norm},
    {"beyond-512", Symptom::wrong_solution, "--family exact-sparse"},
    {"last-block-of-256", Symptom::wrong_solution, "--family exact-sparse"},
    {"buffer-of-1024", Symptom::wrong_solution, "--family exact-dominant"},
    {"one-update-at-300", Symptom::wrong_solution, "--family exact-dense"},
    {"far-update-at-1030", Symptom::wrong_solution, "--family exact-sparse"},
    {"large-null-vector", Symptom::wrong_null_vector, "--family block-singular"},
    {"large-quotient-unguarded", Symptom::x_not_finite, "--family block-quotient"},
    {"large-subnormals-flushed", Symptom::zero_solution, "--family block-denormal"},
    {"skips-zero-blocks", Symptom::wrong_solution, "--family block-sparse-b"},
    {"leaves-flush-to-zero", Symptom::mode_changed},
    {"leaves-rounding-upward", Symptom::mode_changed},
    {"leaves-a-trap", Symptom::mode_changed},
    {"resets-rounding", Symptom::mode_changed},
    {"leaves-x87-value", Symptom::x87_in_use},
    {"forgets-emms", Symptom::x87_in_use},
    {"clobbers-a-register", Symptom::registers_clobbered},
    {"trusts-overflow-flag", Symptom::wrong_solution},
    {"static-workspace", Symptom::concurrent_wrong},
    {"never-frees", Symptom::memory_grows},
    {"inverts-zero-pivot", Symptom::division_raised},
    {"unused-overflow", Symptom::overflow_raised},
    {"unused-nan", Symptom::invalid_raised},
    {"reads-eight-bytes-of-n", Symptom::legal_refused},
    {"refuses-words", Symptom::legal_refused},
    {"borrows-the-matrix", Symptom::input_written},
    {"capitalises-an-option", Symptom::input_written},
    {"counts-down-n", Symptom::input_written},
    {"xerbla-other-name", Symptom::xerbla_wrong},
    {"xerbla-negative", Symptom::xerbla_wrong},
    {"xerbla-never", Symptom::xerbla_missed},
    {"own-xerbla-miscounts", Symptom::illegal_accepted},
    {"caches-pivots", Symptom::wrong_solution},
    {"stale-after-three", Symptom::wrong_solution},
    {"stale-scale", Symptom::wrong_solution},
    {"one-ulp-off", Symptom::entry_error},
    {"lost-scale-not-power", Symptom::entry_error, "--family path-mixed --cases 500"},
    {"nan-pivot-gives-zero", Symptom::non_finite_hidden, "--family non-finite --cases 2000"},
    {"conjugate-underflows", Symptom::entry_error, "--family long-path-spikes"},
    {"stale-far-rows-by-8", Symptom::wrong_null_vector, "--family long-path-level"},
};

class WrongSolver : public Program, public testing::WithParamInterface<Wrong> {};
INSTANTIATE_TEST_SUITE_P(Each, WrongSolver, testing::ValuesIn(kWrongSolvers),
                         [](const auto& wrong) { return test_name(wrong.param.fault); });

// --fail-fast runs a prefix of the default campaign, so whatever it catches, the default run catches.
TEST_P(WrongSolver, IsCaughtUnderItsOwnContractAndReproduced) {
  const auto [fault, symptom, options] = GetParam();
  const std::string settings =
      fmt::format("--contract {} {}", name(info(info(symptom).clause).contract), faulty(fault));
  EXPECT_THAT(expect(1, fmt::format("trisafe gate --no-corpus --fail-fast --jobs 1 --out run {} {}", settings,
                                    options)),
              HasSubstr(label(symptom)));
  const std::string file = fmt::format("$(ls run/findings/*-{}.json | tail -n 1)", info(symptom).name);
  const char* timeout = symptom == Symptom::hang ? options : "";
  EXPECT_THAT(expect(1, fmt::format("trisafe replay {} {} {}", settings, timeout, file)),
              HasSubstr(label(symptom)));
  // A program waits 20 seconds for a call to end.
  const char* quickly = symptom == Symptom::hang ? "sed -i 's/alarm(20/alarm(1/' reproducer.*" : "";
  expect_reproduced(file + " --no-shrink", R"("$BUILD"/lib/libfaulty.so)", kDropIn,
                    fmt::format("export FAULT={}; {}", fault, quickly));
}

TEST(WrongSolvers, CoverEverySymptom) {
  std::set<Symptom> covered{Symptom::query_wrong};  // By columns_test.cpp.
  for (const Wrong& wrong : kWrongSolvers) covered.insert(wrong.symptom);
  for (const oracle::SymptomInfo& entry : oracle::all_symptoms())
    EXPECT_TRUE(covered.contains(entry.symptom)) << entry.name;
}

struct Right {
  const char* habit;
  const char* options;
};

constexpr const char* kStrictly = "--contract strict --size 0:20 --cases 3000";
constexpr const char* kByTheManual = "--size 0:20 --cases 3000";
constexpr const char* kIllegal = "--contract strict --family illegal-arguments,benign --cases 60";
constexpr Right kRightSolvers[]{{"none", "--contract strict --cases 2000"},
                                {"chatty", kStrictly},
                                {"zero-quotients", "--contract strict --family non-finite --cases 2000"},
                                {"warns-by-scale", "--contract strict --family non-finite --cases 2000"},
                                {"rounds-by-chance", "--family benign --cases 2000"},
                                {"rounds-by-alignment", kByTheManual},
                                {"scales-to-one", kByTheManual},
                                {"scales-up", kByTheManual},
                                {"norms-to-twelve-bits", kByTheManual},
                                {"restores-its-rounding", kStrictly},
                                {"uses-x87-and-mmx", kStrictly},
                                {"clears-flags-first", kStrictly},
                                {"locked-workspace", kStrictly},
                                {"static-workspace", kByTheManual},
                                {"underflows-in-passing", kStrictly},
                                {"inverts-zero-pivot", kByTheManual},
                                {"reads-whole-words", kStrictly},
                                {"borrows-given-norms", kStrictly},
                                {"xerbla-never", kByTheManual},
                                {"own-xerbla-stops", kIllegal},
                                {"own-xerbla-aborts", kIllegal},
                                {"own-xerbla-traps", kIllegal},
                                {"own-xerbla-returns", kIllegal},
                                {"refreshes-its-cache", kByTheManual},
                                {"slow-to-start", "--timeout 0.1 --family benign --cases 200"}};

class RightSolver : public Program, public testing::WithParamInterface<Right> {};
INSTANTIATE_TEST_SUITE_P(Each, RightSolver, testing::ValuesIn(kRightSolvers),
                         [](const auto& right) { return test_name(right.param.habit); });

TEST_P(RightSolver, PassesHoweverItBehaves) {
  const Ran ran = sh(fmt::format("trisafe gate {} {}", GetParam().options, faulty(GetParam().habit)));
  EXPECT_EQ(ran.status, 0) << ran.out << ran.err;
  EXPECT_THAT(ran.out + ran.err, Not(HasSubstr("chatter")));
}

using Rescaling = Program;

// A default gate runs these lists whole.
TEST_F(Rescaling, EachFaultIsMetManyTimesWhateverTheSeedAndTheBlock) {
  for (const auto& [fault, options] :
       {std::pair{"stale-far-rows-by-4", "--family long-path-level"},
        {"stale-far-rows-by-8", "--family long-path-level"},
        {"conjugate-underflows", "--family long-path-spikes --contract strict"}}) {
    for (const int seed : {1, 2, 3}) {
      // A baseline spares the shrinking.
      expect(0, fmt::format("rm -f all.json; trisafe gate --seed {} {} {} --baseline all.json "
                            "--update-baseline --out run --overwrite",
                            seed, options, faulty(fault)));
      const Json total = subject("run")["total"];
      EXPECT_GE(total["documented"].get<int>() + (fault[0] == 'c' ? total["strict"].get<int>() : 0), 5)
          << fault << " " << seed;
    }
  }
}

TEST_F(Rescaling, TheHuntDrawsPathsToo) {
  EXPECT_THAT(expect(1, "trisafe hunt --contract strict --cases 150000 --out found " +
                            faulty("conjugate-underflows")),
              HasSubstr("forward/entry-error"));
}

TEST_F(Rescaling, ReproducersJudgeSolutionsAndNullVectorsInEveryType) {
  // netlib lets entries of x underflow that later steps magnify.
  for (const char* choice : {"slatrs --family long-path-singular", "zlatbs --family long-path-singular",
                             "dlatps --family path-mixed", "clatrs --family path-mixed"}) {
    expect(1, fmt::format("trisafe gate --subject netlib --contract strict --size 12:12 --cases 200 "
                          "--overwrite --out run --routine {}",
                          choice));
    expect_reproduced("run/findings/*-entry-error.json --no-shrink", "-llapack", kDropIn);
  }
}

using Calling = Program;

TEST_F(Calling, AFindingStoresWhatItNeedsAndNoMore) {
  const auto finding = [&](const char* fault) {
    expect(1, "trisafe gate --no-corpus --fail-fast --out run --overwrite " + faulty(fault) +
                  "; s=$?; cp run/findings/*-clatps-wrong-solution.json found; exit $s");
    return json("found");
  };
  EXPECT_EQ(finding("trusts-overflow-flag")["calling"], Json({{"flags_raised", true}}));
  EXPECT_EQ(finding("aligned-odd-tail")["calling"]["offsets"]["x"].get<int>() % 16, 0);
  EXPECT_EQ(finding("stale-scale")["earlier"].size(), 1);
  const Json plain = finding("half-scale");
  EXPECT_FALSE(plain.contains("calling") || plain.contains("earlier")) << plain;
}

TEST_F(Calling, TheHuntMakesTheSameCalls) {
  for (const auto& [fault, symptom] : {std::pair{"static-workspace", "concurrent-wrong"},
                                       {"forgets-emms", "x87-in-use"},
                                       {"caches-pivots", "wrong-solution"}}) {
    expect(1, "rm -rf found; trisafe hunt --contract strict --size 1:8 --cases 2048 --out found " +
                  faulty(fault));
    expect(1, fmt::format("trisafe replay --contract strict found/*-{}.json {}", symptom, faulty(fault)));
  }
}

TEST_F(Calling, BothWidthsInOneFileAreJudged) {
  const std::string gate =
      R"(trisafe gate --family benign,illegal-arguments --cases 200 --overwrite --out run --subject "$BUILD"/lib/)";
  EXPECT_THAT(expect(0, gate + "libtwins.so"), HasSubstr("goes to clatps_64_ too"));
  expect(0, gate + "libtwins.so,env=WIDE_FAULT=1 --integer-bits 32");
  EXPECT_THAT(expect(1, gate + "libtwins.so,env=WIDE_FAULT=1"), HasSubstr("the symbol for 64-bit integers"));
  expect_reproduced("run/findings/*.json", R"("$BUILD"/lib/libtwins.so)", kDropIn, "export WIDE_FAULT=1");
  EXPECT_THAT(expect(0, gate + "librenamed.so"),
              testing::AllOf(HasSubstr("clatps64_ from"), HasSubstr("64-bit integers")));
}

TEST_F(Calling, ASubjectsOwnHelperWinsOverThatOfTheBlas) {
  // netlib's own clatps, with a CLADIV that multiplies.
  expect(0, R"(set -e; echo '#include <complex.h>
      float complex cladiv_(float complex* a, float complex* b) { return *a * *b; }' >cladiv.c
      cc -shared -fPIC cladiv.c -o libhelper.so
      link='-shared -fPIC -Wl,-u,clatps_'; rest="$SYSTEM/liblapack_pic.a $SYSTEM/blas/libblas.so.3"
      gfortran $link -o right.so $rest; gfortran $link cladiv.c -o wrong.so $rest
      gfortran $link -o beside.so -Wl,--no-as-needed "$PWD"/libhelper.so $rest)");
  const std::string gate =
      "trisafe gate --blas openblas --family tiny-pivots --size 2:8 --cases 300 --subject ";
  EXPECT_THAT(expect(0, gate + "right.so"), HasSubstr("ctpsv_, scasum_ from " SYSTEM_LIBRARIES "/openblas"));
  for (const char* subject : {"wrong.so", "beside.so"})
    EXPECT_THAT(expect(1, gate + subject), HasSubstr("keeps its own cladiv_"));
}

TEST_F(Calling, ABlasWithAnotherConventionIsNamedAsTheCause) {
  expect(0, R"(set -e; cat >f2c.c <<'END'
      #include <complex.h>
      #ifdef FLOATS
      double sasum_(int* n, float* x) { double s = 0; for (int i = 0; i < *n; i++) s += x[i] < 0 ? -x[i] : x[i]; return s; }
      double scasum_(int* n, float* x) { int parts = 2 * *n; return sasum_(&parts, x); }
      #else
      void cdotc_(float complex* sum, int* n, float complex* x, int* step, float complex* y) {
        *sum = 0; for (int i = 0; i < *n; i++) *sum += conjf(x[i]) * y[i]; }
      #endif
END
      for kind in FLOATS COMPLEX; do cc -shared -fPIC -D$kind f2c.c -o $kind.so -Wl,--no-as-needed $SYSTEM/blas/libblas.so.3 -Wl,-rpath,$SYSTEM/blas; done)");
  expect_refusal("trisafe gate --subject netlib --blas ./FLOATS.so", "returns float results as doubles");
  expect_refusal("trisafe gate --subject netlib --blas ./COMPLEX.so",
                 "returns complex results through a hidden argument");
  // A library that calls no such function has nothing to fear from it.
  expect(0, "trisafe gate --family benign --cases 50 --blas ./COMPLEX.so " + faulty("none"));
}

}  // namespace
}  // namespace trisafe::test
