// xLATRS3 through the whole program.
#include <set>

#include "results/tests/support.hpp"
#include "suites/campaign/verify.hpp"
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

struct WrongColumns {
  const char* fault;
  Symptom symptom;
  int columns = -1;  ///< In the shrunk case, where that is sure.
};

constexpr WrongColumns kWrongColumns[]{
    {"one-scale-for-all", Symptom::wrong_solution, 2},
    {"nan-spreads", Symptom::x_not_finite, 2},
    {"columns-32-and-33-swapped", Symptom::zero_solution, 33},
    {"last-of-65-unsolved", Symptom::wrong_solution, 65},
    {"odd-scale-unwritten", Symptom::scale_unwritten, 3},
    {"scales-between-columns", Symptom::stray_access},
    {"scale-for-no-column", Symptom::stray_access, 0},
    {"workspace-one-short", Symptom::stray_access, 5},
    {"asks-too-little", Symptom::legal_refused},
    {"query-solves", Symptom::query_wrong},
    {"query-unanswered", Symptom::query_wrong, 0},
    {"query-answered-in-lwork", Symptom::query_wrong},
    {"ldx-named-as-lda", Symptom::illegal_accepted},
    {"lwork-unchecked", Symptom::illegal_accepted},
    {"six-letter-name", Symptom::xerbla_wrong},
    {"gives-up-early", Symptom::zero_vector},
};

std::string with_columns(const std::string& fault) {
  return fmt::format("--routine dlatrs3 --subject \"$BUILD\"/lib/libcolumns.so,env=FAULT={}", fault);
}

class WrongColumnSolver : public Program, public testing::WithParamInterface<WrongColumns> {};
INSTANTIATE_TEST_SUITE_P(Each, WrongColumnSolver, testing::ValuesIn(kWrongColumns),
                         [](const auto& wrong) { return test_name(wrong.param.fault); });

TEST_P(WrongColumnSolver, IsCaughtShrunkAndReproduced) {
  const auto [fault, symptom, columns] = GetParam();
  expect(1, "trisafe gate --no-corpus --fail-fast --jobs 1 --out run " + with_columns(fault));
  expect(0, fmt::format("cp $(ls run/findings/*-{}.json | tail -n 1) found", info(symptom).name));
  EXPECT_EQ(json("found")["cause"], "new");
  EXPECT_TRUE(columns < 0 || json("found")["nrhs"] == columns) << json("found");
  EXPECT_THAT(expect(1, "trisafe replay found " + with_columns(fault)), HasSubstr(label(symptom)));
  expect_reproduced("found --no-shrink", R"("$BUILD"/lib/libcolumns.so)", kDropIn,
                    fmt::format("export FAULT={}", fault));
}

using ManySides = Program;

TEST_F(ManySides, ZerosAreAnAnswerWhereNoScaleWouldDo) {
  const std::string cases = " --size 0:20 --cases 4000 --out run --overwrite";
  expect(0, "trisafe gate " + with_columns("gives-up-at-the-edge") + cases);
  scratch_.write("far.json",
                 R"({"format": "trisafe-case", "version": 3, "routine": "dlatrs3", "uplo": "U", "trans": "N",
      "diag": "U", "normin": "N", "n": 3, "ld": 3, "nrhs": 1, "ldx": 3, "workspace": "exact",
      "a": [[1, 2, "0x1p+1000"], [2, 3, "0x1p+1000"]], "b": [0, 0, "0x1p+1000"]})");
  EXPECT_THAT(expect(0, "trisafe replay far.json " + with_columns("gives-up-at-the-edge")),
              HasSubstr("s = 0, x(1) = 0, x(2) = 0, x(3) = 0"));
  expect(0, "trisafe gate --contract strict " + with_columns("none") + cases);
}

TEST_F(ManySides, ZerosAreNotTheSameAnswerAsANullVector) {
  results::Campaign campaign = small_gate();
  campaign.subjects.emplace_back().promise = oracle::Contract::strict;
  oracle::Problem problem;
  problem.routine = oracle::find_routine("slatrs3").value();
  problem.diag = 'U';
  problem.n = problem.leading_dimension = problem.sides.leading_dimension = 3;
  problem.entries = {{0, 1, 0x1p120}, {1, 2, 0x1p120}};
  problem.b = {0, 0, 0x1p120};
  const oracle::Answer zeros{.scale = 0, .x = {0, 0, 0}, .cnorm = {0, 0x1p120, 0x1p120}};
  oracle::Answer ours = zeros;
  ours.x = {0x1p120, -1, 0x1p-120};
  const Record record = suites::verify(campaign, 0, problem, std::array{&zeros, &std::as_const(ours)});
  ASSERT_FALSE(record.results[0].is_breach() || record.results[1].is_breach());
  EXPECT_EQ(record.results[0].agreement, results::Agreement::solution_differs);
}

TEST_F(ManySides, ColumnsOfXLieFurtherApartThan32BitsReach) {
  const std::string gate = "trisafe gate --no-corpus --family far-columns --out run --overwrite ";
  expect(0, gate + with_columns("none"));
  expect(1, gate + "--fail-fast " + with_columns("ldx-in-32-bits"));
  expect_reproduced("$(ls run/findings/*.json | head -n 1) --no-shrink", R"("$BUILD"/lib/libcolumns.so)",
                    kDropIn, "export FAULT=ldx-in-32-bits");
}

TEST_F(ManySides, TheTimeLimitGrowsWithTheColumns) {
  const auto replay = [&](int columns) {
    Json stored = Json::parse(R"({"format": "trisafe-case", "version": 3, "routine": "dlatrs3", "uplo": "U",
        "trans": "N", "diag": "U", "normin": "N", "n": 500, "ld": 500, "ldx": 500, "column": 1,
        "workspace": "exact", "a": [], "b": {"fill": "1", "except": []}})");
    stored["nrhs"] = columns;
    stored["other_b"] = std::vector<Json>(columns - 1, stored["b"]);
    scratch_.write("case.json", stored.dump());
    return "trisafe replay case.json --timeout 0.05 " + with_columns("slow-at-order-500");
  };
  EXPECT_THAT(expect(1, replay(2)), HasSubstr("returns/hang"));
  expect(0, replay(129));
}

TEST_F(ManySides, TheGateFindsAndLabelsNetlibsFaults) {
  expect(1, "trisafe gate --subject netlib --routine dlatrs3 --no-corpus --cases 12000 --out run");
  std::set<std::string> causes;
  const Json netlib = subject("run");
  for (const Json& finding : netlib["findings"]) causes.insert(finding["cause"].get<std::string>());
  EXPECT_THAT(causes, testing::IsSupersetOf({"block-norms", "block-scale-dropped", "block-norms-overwritten",
                                             "block-scales-unequal", "update-scale-underflow",
                                             "wrong-column-cleared"}));
  EXPECT_THAT(causes, Not(testing::Contains("new")));
}

TEST_F(ManySides, AHugePivotIsLabelledThoughAnotherBlockIsScaled) {
  Json stored = Json::parse(R"({"format": "trisafe-case", "version": 3, "routine": "zlatrs3", "uplo": "U",
      "trans": "N", "diag": "N", "normin": "N", "n": 33, "ld": 33, "nrhs": 2, "ldx": 33, "column": 1,
      "workspace": "exact", "a": [[33, 33, ["0x1p+997", "0x1.fffffffffffffp+1023"]]],
      "b": {"fill": ["0", "0"], "except": [[20, ["0x1p+969", "0"]], [33, ["0x1p+928", "0"]]]},
      "other_b": [{"fill": ["0", "0"], "except": []}]})");
  for (int j = 1; j <= 32; ++j)
    stored["a"].push_back({j, j, Json::array({j == 20 ? "0x1p+1023" : "1", "0"})});
  scratch_.write("case.json", stored.dump());
  const std::string told = expect(1, "trisafe replay --subject netlib case.json");
  EXPECT_THAT(told, HasSubstr("s = 0.5 "));
  EXPECT_THAT(told, HasSubstr("huge-pivot"));
  EXPECT_THAT(told, Not(HasSubstr("NEW")));
}

TEST_F(ManySides, ThreeSmallSystemsAreWrongInNetlibAndRightInOurs) {
  using Entries = std::map<std::pair<int, int>, std::string>;
  const auto replay = [&](const char* uplo, int n, Entries entries, int unit_row,
                          const std::string& verdict) {
    Json stored{{"format", "trisafe-case"},
                {"version", 3},
                {"routine", "dlatrs3"},
                {"uplo", uplo},
                {"trans", "N"},
                {"diag", "N"},
                {"normin", "N"},
                {"n", n},
                {"ld", n},
                {"nrhs", 2},
                {"ldx", n},
                {"column", 1},
                {"workspace", "exact"}};
    for (int j = 1; j <= n; ++j) {
      entries.try_emplace({j, j}, "0x1p+0");
      stored["b"].push_back(j == unit_row ? "0x1p+0" : "0");
    }
    for (const auto& [place, value] : entries) stored["a"].push_back({place.first, place.second, value});
    stored["other_b"] = Json::array({std::vector<std::string>(n, "0x1p+0")});
    scratch_.write("case.json", stored.dump());
    EXPECT_THAT(expect(1, "trisafe replay --contract strict --subject netlib case.json"), HasSubstr(verdict));
    expect(
        0,
        R"(trisafe replay --contract strict --subject trisafe --subject "$BUILD"/lib/libtrisafe_lapack.so case.json)");
  };
  // The residual is small beside the norm of this matrix, so it takes a strict clause to see it.
  replay("U", 2, {{{1, 2}, "0x1p+971"}}, 1, "x(1) = 2 (0x1p+1), x(2) = 0  [FAIL");
  replay("L", 33, {{{1, 1}, "0"}, {{32, 1}, "0x1p+253"}, {{33, 32}, "0x1p+771"}}, 0,
         "block-norms-overwritten");
  replay("L", 33,
         {{{27, 27}, "0x1p-492"},
          {{29, 29}, "0x1p-583"},
          {{30, 30}, "0x1p-699"},
          {{33, 33}, "0x1p-272"},
          {{29, 27}, "0x1p+0"},
          {{30, 29}, "0x1p+0"},
          {{33, 30}, "0x1p+0"}},
         27, "block-scales-unequal");
}

TEST_F(ManySides, AllTakesItWhereALibraryHasItAndMissesItNowhere) {
  const std::string gate = "trisafe gate --family benign --cases 320 --out run --overwrite --routine ";
  EXPECT_THAT(expect(0, gate + "all --subject trisafe"), HasSubstr("zlatrs3"));
  EXPECT_THAT(expect(0, gate + "all --subject trisafe-classic"), Not(HasSubstr("latrs3")));
  expect(2, gate + "dlatrs,dlatrs3 --subject trisafe-classic");
  EXPECT_THAT(expect(0,
                     "trisafe audit --family benign --cases 320 --routine all --subject trisafe --subject "
                     "trisafe-classic --out both"),
              Not(HasSubstr("It lacks")));
}

TEST_F(ManySides, AHugeColumnIsNoEverydayInput) {
  expect(0,
         "trisafe gate --subject netlib --routine dlatrs3 --family laplacian-1d --size 33:70 --cases 60 "
         "--baseline all.json --update-baseline --out run");
  const Json findings = subject("run")["findings"];
  ASSERT_FALSE(findings.empty());
  for (const Json& finding : findings) EXPECT_FALSE(finding.value("everyday", false)) << finding;
}

TEST_F(ManySides, BothDropInsKeepTheStrictContract) {
  for (const char* drop_in : {"libtrisafe_lapack.so", "libtrisafe_lapack64.so"})
    expect(0, fmt::format("trisafe gate --subject \"$BUILD\"/lib/{} --routine latrs3 --contract strict "
                          "--size 0:40 --cases 800 --out run --overwrite",
                          drop_in));
}

TEST_F(ManySides, AProgramGetsTheVerdictsOfTheLoadedLibrary) {
  expect(0,
         R"(cc "$SOURCE"/subjects/servers/server.c -Wl,--no-as-needed "$BUILD"/lib/libcolumns.so -o server)");
  for (const char* fault :
       {"none", "query-solves", "query-answered-in-lwork", "query-changes-rounding", "workspace-one-short",
        "asks-too-little", "scales-between-columns", "one-scale-for-all"}) {
    const int status = std::string_view(fault) == "none" ? 0 : 1;
    const std::string gate =
        "trisafe gate --overwrite --family benign,tiny-pivots,huge-solution,illegal-arguments --cases 300 ";
    expect(status, gate + "--out loaded " + with_columns(fault));
    expect(status, gate + fmt::format("--out served --routine dlatrs3 --subject 'exec:env FAULT={} ./server'",
                                      fault));
    EXPECT_EQ(subject("served")["total"]["documented"], subject("loaded")["total"]["documented"]) << fault;
  }
}

TEST_F(ManySides, TheBenchmarkTimesItBesideTrsmAndALoop) {
  EXPECT_THAT(expect(0, "trisafe bench --routine zlatrs3 --size 20:20 --columns 9 --rounds 1"),
              testing::AllOf(HasSubstr("20x9"), HasSubstr("openblas ztrsm"), HasSubstr("loop of zlatrs")));
}

}  // namespace
}  // namespace trisafe::test
