// The catalogue labels a known fault wherever it shows, and no other.
#include <set>

#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

class Labels : public Program {
 protected:
  /// Of the findings that no baseline lists.
  [[nodiscard]] std::set<std::string> fresh_causes(const std::string& run) const {
    std::set<std::string> causes;
    const Json findings = subject(run)["findings"];
    for (const Json& finding : findings) {
      if (finding["count"] > 0 && finding.contains("cause"))
        causes.insert(finding["cause"].get<std::string>());
    }
    return causes;
  }

  static std::string twice_wrong(const std::string& fault) {
    return fmt::format(R"( --subject "$BUILD"/lib/libtwice_wrong.so,blas=netlib,env=FAULT={})", fault);
  }

  /// A case of clatps with a unit diagonal and nothing else.
  void write_identity(const char* uplo, int n) const {
    Json file = Json::parse(R"({"format": "trisafe-case", "version": 1, "routine": "clatps", "trans": "N",
                                "diag": "U", "normin": "N", "a": [], "b": {"fill": 1, "except": []}})");
    file.update({{"uplo", uplo}, {"n", n}});
    scratch_.write("case.json", file.dump());
  }
};

struct SecondFault {
  const char* fault;
  const char* cases;
};

constexpr SecondFault kSecondFaults[]{
    {"keeps-the-matrix-scale", "--routine dlatbs --size 1:8 --cases 8000"},
    {"zero-scale-under-huge-norms", "--routine dlatbs --size 1:8 --cases 3000"},
    {"empty-under-huge-norms", "--size 1:8 --cases 3000"},
    {"gives-up-at-tiny-pivots", "--size 1:8 --cases 3000"},
    {"huge-pivot-wipes-x", "--family huge-entries,boundary-values --size 2:4 --cases 3000"},
    {"long-norms-too-small", "--family benign --size 10:20 --cases 200"},
    {"last-entry-negated", "--routine zlatbs --size 2:6 --cases 3000"},
    {"drops-when-unguarded", "--routine zlatbs --family benign --size 2:8 --cases 600"},
    {"writes-past-x", "--routine clatrs --family benign --size 65:66 --cases 8"},
    {"reads-past-x-when-scaling", "--routine clatrs --family zero-pivot-last --size 65:66 --cases 8"}};

class SecondFaults : public Labels, public testing::WithParamInterface<SecondFault> {};
INSTANTIATE_TEST_SUITE_P(Each, SecondFaults, testing::ValuesIn(kSecondFaults),
                         [](const auto& second) { return test_name(second.param.fault); });

TEST_P(SecondFaults, GetNoKnownFaultsLabel) {
  const auto [fault, cases] = GetParam();
  const std::string gate = "trisafe gate --baseline known.json ";
  EXPECT_THAT(expect(0, gate + cases + " --update-baseline" + twice_wrong("none")), Not(HasSubstr("NEW")));
  expect(1, gate + "--out run" + twice_wrong(fault));
  EXPECT_THAT(fresh_causes("run"), testing::ElementsAre("new"));
}

TEST_F(Labels, AnOverflowingNormExplainsANanScaleAndNoOther) {
  const std::string replay = R"(trisafe replay "$SOURCE"/suites/corpus/known-norm-overflows.json)";
  EXPECT_THAT(expect(1, replay + twice_wrong("none")), HasSubstr("; norm-overflow]"));
  EXPECT_THAT(expect(1, replay + twice_wrong("infinite-scale")), HasSubstr("; NEW]"));
}

TEST_F(Labels, TheScratchInXlatrs3sNormsExplainsNoOtherChangeToThem) {
  const std::string gate =
      "trisafe gate --routine clatrs3 --family benign --size 34:40 --cases 60 --overwrite --out run";
  expect(1, gate + twice_wrong("none"));
  EXPECT_THAT(fresh_causes("run"), Not(testing::Contains("new")));
  expect(1, gate + twice_wrong("scratch-norms-doubled"));
  EXPECT_THAT(fresh_causes("run"), testing::Contains("new"));
}

TEST_F(Labels, ACrashAtTheLeastIntegerIsOneOnAnIllegalArgument) {
  const std::string out = expect(
      1, "trisafe gate --family illegal-arguments --cases 400 --out run" + twice_wrong("crashes-at-least-n"));
  EXPECT_THAT(out, testing::AllOf(HasSubstr("N is an illegal argument"), Not(HasSubstr("Everyday"))));
  EXPECT_THAT(fresh_causes("run"), testing::ElementsAre("new"));
}

TEST_F(Labels, AnIndexOverflowExplainsABadAddressWhereTheIndexIsFormed) {
  const std::string replay = "trisafe replay case.json";
  write_identity("U", 46'342);
  EXPECT_THAT(expect(1, replay + twice_wrong("crashes-at-huge-n")), HasSubstr("; index-overflow]"));
  EXPECT_THAT(expect(1, replay + twice_wrong("aborts-at-huge-n")), HasSubstr("; NEW]"));
  // The low half of a 64-bit integer reads the same.
  expect(
      0,
      R"(echo 'void clatps_(void* a, void* b, void* c, void* d, long* n, void* e, float* x, float* s, float* f, long* info) {
      if (*n > 3) *(volatile int*)0 = 0;
      x[0] = 1, x[2] = 2, x[4] = 3, *s = 1, *info = 0; }' | cc -shared -fPIC -x c - -o wide.so)");
  EXPECT_THAT(expect(1, replay + " --subject ./wide.so"), HasSubstr("; NEW]"));
  write_identity("L", 46'342);
  EXPECT_THAT(expect(1, replay + twice_wrong("crashes-at-huge-n")), HasSubstr("; NEW]"));
}

TEST_F(Labels, ARightSumIsNeverTakenForTheKernelsThatRepeatsItsStart) {
  expect(1,
         "trisafe gate --subject netlib --routine clatrs3 --no-corpus --cases 600 --out run "
         "--family huge-sums,huge-column-norms,pessimistic-bound");
  EXPECT_THAT(fresh_causes("run"),
              testing::AllOf(testing::Contains("block-norms"), Not(testing::Contains("long-column-sum")),
                             Not(testing::Contains("new"))));
}

// Few processors run the real kernel, so this stands in for it beside netlib's BLAS.
TEST_F(Labels, ASumThatRepeatsItsStartIsRecognisedInEachStorage) {
  expect(0, R"(cat >sum.c <<'END'
      float scasum_(int* n, float* x) {
        const int blocks = *n - *n % 8;
        float sum = 0;
        for (int i = 0; i < 2 * *n; i++) sum += __builtin_fabsf(x[i < 2 * blocks ? i : i - 2 * blocks]);
        return sum;
      }
END
      cc -shared -fPIC sum.c -o sum.so -Wl,--no-as-needed $SYSTEM/blas/libblas.so.3 -Wl,-rpath,$SYSTEM/blas)");
  EXPECT_THAT(
      expect(0,
             "trisafe gate --subject netlib --blas ./sum.so --routine clatps,clatrs,clatbs --size 9:26 "
             "--cases 4000 --baseline all.json --update-baseline"),
      testing::AllOf(testing::ContainsRegex("clatbs +cnorm/wrong-norm +long-column-sum"),
                     Not(HasSubstr("NEW"))));

  // The sum leaves out the large entries of the first block, so x overflows there.
  scratch_.write("case.json", R"({"format": "trisafe-case", "version": 3, "routine": "clatrs3", "uplo": "U",
      "trans": "T", "diag": "U", "normin": "N", "n": 33, "ld": 33, "nrhs": 2, "ldx": 33, "column": 1,
      "workspace": "exact", "a": [[13, 14, ["0x1p+40", "0"]], [14, 15, ["0x1p+40", "0"]]],
      "b": {"fill": ["0", "0"], "except": [[13, ["0x1p+60", "0"]]]},
      "other_b": [{"fill": ["0", "0"], "except": []}]})");
  EXPECT_THAT(expect(1, "trisafe replay --subject netlib --blas ./sum.so case.json"),
              testing::AllOf(HasSubstr("x-not-finite"), HasSubstr("long-column-sum"), Not(HasSubstr("NEW"))));
}

}  // namespace
}  // namespace trisafe::test
