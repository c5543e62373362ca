// Wrong libraries that only a large size, a pair of ordinary things, or a further way of calling shows.
#include "generators/families.hpp"
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

struct Hidden {
  const char* fault;
  const char* routine;
  const char* family;  ///< A list runs whole in a default gate, and a share has 1,000 cases there.
  Symptom symptom;
  bool reproduced = false;  ///< One of each kind: the compilers take a second.
};

constexpr Hidden kHiddenFaults[]{
    {"ring-of-256", "dlatbs", "wide-bands", Symptom::wrong_solution, true},
    {"ring-of-512-transposed", "clatbs", "wide-bands", Symptom::wrong_solution},
    {"ring-of-1024", "slatbs", "wide-bands", Symptom::wrong_solution},
    {"chunks-of-2048", "dlatbs", "large-orders", Symptom::wrong_solution},
    {"chunks-of-65536-untransposed", "slatbs", "long-bands", Symptom::wrong_solution},
    {"chunks-of-10000-short-halo", "dlatbs", "long-bands", Symptom::wrong_solution},
    {"offsets-of-32-bits", "dlatrs", "far-columns", Symptom::crash, true},
    {"unsigned-offsets", "zlatbs", "far-columns", Symptom::wrong_solution, true},
    {"byte-offsets-upper-conjugate", "clatrs", "far-columns", Symptom::crash},
    {"copies-twice-the-order", "slatrs", "mixtures", Symptom::wrong_solution},
    {"round-leading-dimension", "slatrs", "pairs", Symptom::wrong_solution},
    {"empty-takes-lda-0", "dlatrs", "argument-limits", Symptom::illegal_accepted, true},
    {"empty-skips-normin", "clatps", "argument-limits", Symptom::illegal_accepted},
    {"empty-takes-negative-kd", "slatbs", "argument-limits", Symptom::illegal_accepted},
    {"order-one-ignores-ldab", "zlatbs", "argument-limits", Symptom::illegal_accepted},
    {"negative-lda-wraps", "clatrs", "argument-limits", Symptom::illegal_accepted},
    {"takes-h-for-c", "zlatps", "argument-limits", Symptom::illegal_accepted},
    {"empty-refuses-largest-ldab", "dlatbs", "argument-limits", Symptom::legal_refused},
    {"split-drops-last-row", "clatps", "far-columns", Symptom::wrong_solution, true},
    {"threads-from-2000", "slatps", "large-orders", Symptom::wrong_solution},
    {"threads-crash", "dlatps", "long-bands", Symptom::crash, true},
    {"corner-from-1500", "slatps", "large-orders", Symptom::wrong_solution},
    {"beyond-4096", "slatrs", "large-orders", Symptom::wrong_solution},
    {"buffer-from-256", "clatps", "long-bands", Symptom::concurrent_wrong},
    {"buffer-from-256-upper-transposed", "dlatrs", "long-bands", Symptom::concurrent_wrong},
    {"buffer-from-2048", "slatbs", "large-orders", Symptom::concurrent_wrong},
    {"leaks-if-singular", "dlatrs", "zero-pivots", Symptom::memory_grows},
    {"leaks-if-refused", "zlatbs", "illegal-arguments", Symptom::memory_grows, true},
    {"leaks-from-256", "slatps", "far-columns", Symptom::memory_grows},
    {"leaks-now-and-then", "slatrs", "benign", Symptom::memory_grows},
#ifndef TRISAFE_SANITIZED  // Under a sanitizer, only the heap is measured.
    {"leaks-pages", "dlatps", "mixtures", Symptom::memory_grows, true},
#endif
    {"trusts-scaled-norms", "clatps", "huge-norm-growth", Symptom::x_not_finite, true},
    {"small-c-from-256", "clatbs", "pairs", Symptom::wrong_solution},
    {"small-y-with-wide-band", "slatbs", "pairs", Symptom::given_norm_changed},
    {"largest-entry-norms-from-64", "slatbs", "pairs", Symptom::wrong_solution},
    {"infinite-norm-aborts", "zlatrs", "mixtures", Symptom::crash},
    {"huge-norm-from-2048", "slatbs", "pairs", Symptom::crash},
    {"misaligned-from-2048", "clatbs", "large-orders", Symptom::wrong_solution},
};

class Space : public Program {
 protected:
  static std::string with_fault(const std::string& fault) {
    return fmt::format("--subject \"$BUILD\"/lib/libspace_faults.so,env=FAULT={}", fault);
  }

  /// The gate's options for one family, through a baseline that excuses nothing and so spares the shrinking.
  std::string family_of(const char* routine, const char* family, oracle::Contract contract) const {
    const std::uint64_t length = generators::find_family(family)->list_length;
    const Json selection{{"seed", 1},
                         {"cases", length > 0 ? length : 1000},
                         {"sizes", nullptr},
                         {"routines", {routine}},
                         {"families", {family}},
                         {"lists", length > 0 ? Json::array({length}) : Json::array()}};
    scratch_.write("nothing.json", Json{{"format", "trisafe-baseline"},
                                        {"version", 2},
                                        {"revision", 3},
                                        {"recorded_with", "version unknown"},
                                        {"contract", name(contract)},
                                        {"faults", Json::array()},
                                        {"patience", 200},
                                        {"corpus", Json::array()},
                                        {"selection", selection}}
                                       .dump());
    return "--baseline nothing.json --jobs 1 --out run --overwrite";
  }
};

class HiddenFault : public Space, public testing::WithParamInterface<Hidden> {};
INSTANTIATE_TEST_SUITE_P(Each, HiddenFault, testing::ValuesIn(kHiddenFaults),
                         [](const auto& hidden) { return test_name(hidden.param.fault); });

TEST_P(HiddenFault, IsCaughtAndReplayed) {
  const auto [fault, routine, family, symptom, reproduced] = GetParam();
  const oracle::Contract contract = info(info(symptom).clause).contract;
  EXPECT_THAT(expect(1, fmt::format("trisafe gate --fail-fast {} {}", family_of(routine, family, contract),
                                    with_fault(fault))),
              HasSubstr(label(symptom)));
  const std::string file = fmt::format("$(ls run/findings/*-{}.json | tail -n 1)", info(symptom).name);
  EXPECT_THAT(
      expect(1, fmt::format("trisafe replay --contract {} {} {}", name(contract), with_fault(fault), file)),
      HasSubstr(label(symptom)));
  if (!reproduced) return;
  expect_reproduced(file + " " + with_fault(fault), R"("$BUILD"/lib/libspace_faults.so)", kDropIn,
                    fmt::format("export FAULT={}", fault));
}

TEST_F(Space, ALibraryThatKeepsOrFreesItsWorkspacesHasNoLeak) {
  for (const char* habit : {"keeps-some-workspaces", "frees-its-workspace"})
    expect(0, fmt::format("trisafe gate {} {}", family_of("dlatbs", "mixtures", oracle::Contract::strict),
                          with_fault(habit)));
}

TEST_F(Space, ALeakAndASharedBufferAreNoBreachOfTheManual) {
  for (const char* habit : {"leaks-from-256", "buffer-from-256"})
    expect(0,
           fmt::format("trisafe gate {} {}", family_of("slatps", "far-columns", oracle::Contract::documented),
                       with_fault(habit)));
}

TEST_F(Space, ARealOpenMpSplitGetsTwoThreadsUnlessTheUserSaysOne) {
  expect(0, R"(cat >split.c <<'END'
      #include <omp.h>
      #include <trisafe/trisafe.h>
      void dlatps_(char* uplo, char* trans, char* diag, char* normin, int* n, double* a, double* x, double* s, double* cnorm, int* info) {
        *info = trisafe_dlatps(*uplo, *trans, *diag, *normin, *n, a, x, s, cnorm);
        if (*n < 64) return;
        for (int i = 0; i < *n; i++) x[i] = -x[i];
        #pragma omp parallel
        for (int each = *n / omp_get_num_threads(), k = 0; k < each + REST; k++) x[omp_get_thread_num() * each + k] *= -1;
      }
END
      link="-shared -fPIC -fopenmp -I$SOURCE/solver/include split.c $BUILD/lib/libtrisafe.so -Wl,-rpath,$BUILD/lib"
      gcc -DREST=0 $link -o wrong.so && gcc '-DREST=(omp_get_thread_num() + 1 == omp_get_num_threads()) * (*n % omp_get_num_threads())' $link -o right.so)");
  const std::string gate = "trisafe gate " + family_of("dlatps", "far-columns", oracle::Contract::documented);
  expect(0, gate + " --subject right.so");
  expect(0, gate + " --subject wrong.so --env OMP_NUM_THREADS=1");
  EXPECT_THAT(expect(1, gate + " --subject wrong.so"), HasSubstr("two BLAS and OpenMP threads"));
  const Json finding = Json::parse(expect(0, "cat run/findings/*-wrong-solution.json"));
  EXPECT_EQ(finding["version"], 3);
  EXPECT_EQ(finding["calling"], Json({{"two_threads", true}}));
}

TEST_F(Space, CrashesWithTwoThreadsUseUpPatienceAlikeForAnyJobs) {
  const std::string gate =
      "trisafe gate --routine dlatps,slatps --family wide-bands,long-bands --patience 5 " +
      with_fault("threads-crash");
  expect(1, gate + " --jobs 1 --out one");
  expect(1, gate + " --jobs 3 --out three");
  EXPECT_EQ(subject("one")["total"]["documented"], 5);
  EXPECT_EQ(json("one/summary.json"), json("three/summary.json"));
}

#ifndef TRISAFE_SANITIZED  // A sanitizer cannot start under such a limit.
TEST_F(Space, FarColumnsAreReportedAsNotCheckedWhereThereIsNoAddressSpace) {
  const std::string out =
      expect(0,
             "ulimit -v 4000000; trisafe gate --subject trisafe --routine dlatrs,latrs3 --family "
             "far-columns,benign --cases 1000 --jobs 1 --out run");
  EXPECT_THAT(out, HasSubstr("not checked: the system refused the address space"));
}

TEST_F(Space, AnAuditOfLongBandsNeedsNoRoomForTheirWholeTriangles) {
  expect(0,
         "ulimit -v 4000000; trisafe audit --subject trisafe --routine slatbs --family long-bands --out run");
}
#endif

TEST_F(Space, TheGateFindsWhatHugeGivenNormsDoToNetlib) {
  expect(1, "trisafe gate --subject netlib " +
                family_of("clatps", "huge-given-norms", oracle::Contract::documented));
  const std::string findings = subject("run")["findings"].dump();
  for (const char* symptom : {"wrong-solution", "empty-answer", "wrong-null-vector", "zero-vector"})
    EXPECT_THAT(findings, HasSubstr(symptom));
}

}  // namespace
}  // namespace trisafe::test
