// Baselines, shards, interrupted runs, and the command line around them.
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

using Runs = Program;

constexpr const char* kSmallAudit = "trisafe audit --subject trisafe --subject netlib --cases 1500";

TEST_F(Runs, AMistakeGetsOneLineAndStatusTwo) {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"", "no command"},
      {"audti", "unknown argument 'audti'"},
      {"audit --case 5", "unknown argument '--case'"},
      {"gate --subjet netlib", "unknown argument '--subjet'"},
      {"gate", "--subject is required"},
      {"audit --family bening", "unknown family 'bening'"},
      {"audit --subject netlb", "unknown subject 'netlb'"},
      {"audit --routine cgemm", "unknown routine"},
      {"audit --size 9:3", "--size must be"},
      {"audit --size 1:9999", "--size goes up to"},
      {"audit --cases -5", "--cases must be a number"},
      {"audit --jobs 0", "--jobs must be"},
      {"audit --shard 4/3", "--shard must be"},
      {"gate --subject trisafe --cases 0", "no case to run"},
      {"gate --subject trisafe --family empty --size 2:3", "no case to run"},
      {"gate --subject ''", "empty"},
      {"gate --subject trisafe --baseline ''", "empty"},
      {"gate --subject trisafe --contract loose", "--contract"},
      {"gate --subject trisafe --baseline absent.json", "make it with --update-baseline"},
      {"gate --subject trisafe,target=vax", "cannot run the target"},
      {"audit --resume", "needs --out"},
      {"replay absent.json", "absent.json: cannot read"},
      {"report . --out x", "not a run's folder"},
      {"list vendors", "no list of 'vendors'"}};
  for (const auto& [arguments, cause] : mistakes) expect_refusal("trisafe " + arguments, cause);
  expect_refusal("TRISAFE_CORPUS=absent trisafe gate --subject trisafe", "there is no corpus");
}

TEST_F(Runs, ListAndHelpExplainTheRest) {
  EXPECT_THAT(expect(0, "trisafe list"),
              testing::AllOf(HasSubstr("openblas64"), HasSubstr("kahan"),
                             HasSubstr("depends on the installed library"), HasSubstr("nonzero-scale")));
  EXPECT_THAT(expect(0, "trisafe gate --help"), HasSubstr("--update-baseline"));
  EXPECT_THAT(expect(0, "trisafe --version"), testing::MatchesRegex("trisafe [0-9]+\\.[0-9]+\\.[0-9]+\n"));
}

TEST_F(Runs, ABaselineExcusesKnownFaultsAndNothingElse) {
  EXPECT_THAT(expect(0, "trisafe gate --subject netlib --cases 4000 --baseline known.json --update-baseline"),
              HasSubstr("Wrote known.json"));
  expect(0, "trisafe gate --subject netlib --baseline known.json --out same");
  EXPECT_EQ(json("same/summary.json")["campaign"]["selection"]["cases"], 4000);
  expect(0, "trisafe gate --subject netlib --baseline known.json --family overflow-edge");
  expect_refusal("trisafe gate --subject netlib --baseline known.json --seed 2", "does not cover this run");

  expect(1,
         "trisafe gate --subject \"$BUILD\"/lib/libregressed.so --blas netlib --baseline known.json --out "
         "worse");
  const Json findings = subject("worse")["findings"];
  const auto fresh = std::find_if(findings.begin(), findings.end(),
                                  [](const Json& finding) { return finding["count"] > 0; });
  ASSERT_NE(fresh, findings.end());
  EXPECT_EQ((*fresh)["symptom"], "scale-not-finite");
  EXPECT_GT((*fresh)["known"], 0);
  expect(0, "trisafe replay --subject netlib worse");

  EXPECT_THAT(expect(1, "trisafe gate --subject trisafe --baseline known.json"),
              HasSubstr("no longer failing"));
  expect(0, "trisafe gate --subject trisafe --baseline known.json --allow-fixed");
}

TEST_F(Runs, ABaselineNeverNarrowsAGateUnseen) {
  const std::string gate = "trisafe gate --subject netlib --baseline known.json";
  expect(0, gate + " --update-baseline --cases 500 --patience 999");
  expect(0, gate + " --out run");
  EXPECT_EQ(json("run/summary.json")["campaign"]["patience"], 999);
  EXPECT_THAT(sh(gate + " --ftz").err, HasSubstr("is LAPACK 3.11.0, flush-to-zero on"));
  expect_refusal("mkdir few; cp \"$SOURCE\"/suites/corpus/trap-* few; TRISAFE_CORPUS=few " + gate,
                 "this corpus does not");
  EXPECT_THAT(sh(gate + " --update-baseline --family corpus").err, HasSubstr("leaves out cases"));
  EXPECT_THAT(expect(0, gate), HasSubstr("from the corpus alone"));
  expect_refusal(gate + " --cases 500", "--cases has no effect");
}

TEST_F(Runs, AChangedDependencyIsAnotherSubject) {
  const std::string gate =
      "trisafe gate --subject ./front.so --env LD_LIBRARY_PATH=. --cases 100 --out run --resume";
  expect(0, R"(cp "$BUILD"/lib/librenamed.so libback.so
      echo 'void acme_clatps(); void clatps_(void* a, void* b, void* c, void* d, void* e, void* f, void* g, void* h, void* i, void* j) {
          acme_clatps(a, b, c, d, e, f, g, h, i, j); }' | cc -shared -fPIC -x c - -o front.so -L. -lback)");
  expect(0, gate);
  expect_refusal("echo >>libback.so; " + gate, "another campaign (subjects.files.sha256");
}

TEST_F(Runs, ADoubtfulRunWritesNoBaseline) {
  expect_refusal(
      "trisafe gate --family benign --cases 200 --baseline new.json --update-baseline " + faulty("killed"),
      "the baseline was not written");
  EXPECT_FALSE(exists(scratch_ / "new.json"));
}

TEST_F(Runs, TheSummaryIsTheSameForAnyJobsAndShards) {
  expect(0, fmt::format("set -e; {0} --jobs 1 --out one; {0} --jobs 5 --out five; for i in 1 2 3; do {0} "
                        "--shard $i/3 --out s$i; done",
                        kSmallAudit));
  expect(0,
         "TRISAFE_VENDOR_PATH=. trisafe report s3 s1 s2 --out merged && trisafe report merged --out merged");
  expect(0,
         "cmp one/summary.json five/summary.json && cmp one/summary.json merged/summary.json && diff -r "
         "one/findings merged/findings");

  expect(0, fmt::format("{} --shard 2/3 --seed 2 --out other", kSmallAudit));
  expect_refusal("trisafe report s1 s3 --out x", "shard 2/3 is missing");
  expect_refusal("trisafe report s1 s2 s2 s3 --out x", "shard 2/3 is repeated");
  expect_refusal("trisafe report s1 other s3 --out x",
                 "shard 2/3 in other does not match s1 (selection.seed: 1 against 2)");
  expect_refusal("trisafe report s1 s2 s3 --out one", "holds an earlier run");
  expect_refusal("truncate -s -9 s2/records/000001.tsv; trisafe report s1 s2 s3 --out x",
                 "s2/records/000001.tsv: the batch is cut short");
  EXPECT_FALSE(exists(scratch_ / "x"));
}

TEST_F(Runs, RanksComeFromOpenMpiOrSlurm) {
  const std::string gate = "trisafe gate --subject netlib --cases 1500";
  // The options after -np are the ones in the manual: a failing rank must not end the others.
  sh(
      fmt::format("OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 mpirun --oversubscribe --mca "
                  "plm isolated --mca oob_tcp_if_include lo "
                  "-np 3 --mca orte_abort_on_non_zero_status 0 {} --shard auto --out mpi",
                  gate));
  sh(
      fmt::format("for id in 10 12; do SLURM_ARRAY_TASK_ID=$id SLURM_ARRAY_TASK_MIN=10 "
                  "SLURM_ARRAY_TASK_STEP=2 SLURM_ARRAY_TASK_COUNT=2 "
                  "SLURM_PROCID=0 SLURM_NTASKS=4 {0} --shard auto --out array; done; {0} --out whole",
                  gate));
  EXPECT_TRUE(exists(scratch_ / "mpi/shard-3-of-3/summary.json"));
  expect(1, "trisafe report mpi --out mpi");
  expect(1, "trisafe report array --out merged");
  expect(0, "cmp whole/summary.json mpi/summary.json && cmp whole/summary.json merged/summary.json");
  expect_refusal("env -i \"$BUILD\"/bin/" + gate + " --shard auto --out x", "found no rank");
}

TEST_F(Runs, AnInterruptedRunResumesToTheSameSummary) {
  const std::string gate = "trisafe gate --subject trisafe --cases 20000 --jobs 1";
  expect(0, gate + " --out whole");
  for (const char* signal : {"INT", "KILL"}) {
    expect(0, fmt::format(R"(set -m
        {0} --out {1} & pid=$!
        until [[ -e {1}/records/000002.tsv ]]; do sleep 0.01; done
        kill -{1} $pid; wait $pid
        [[ ! -e {1}/summary.json ]] && stat -c %i {1}/records/000002.tsv >before)",
                          gate, signal));
    expect_refusal(fmt::format("trisafe report {} --out x", signal), "is unfinished");
    expect_refusal(fmt::format("{} --out {} --resume --seed 2", gate, signal), "another campaign");
    expect(0, fmt::format("{0} --out {1} --resume && cmp whole/summary.json {1}/summary.json && stat -c %i "
                          "{1}/records/000002.tsv | cmp - before",
                          gate, signal));
  }
}

TEST_F(Runs, AGateMeasuresItsFailuresAndASampleAndSaysSo) {
  const std::string gate =
      "trisafe gate --subject netlib --family benign,huge-entries --size 1:8 --cases 1000 ";
  EXPECT_THAT(expect(1, gate + "--out some"), HasSubstr("--csv measures all"));
  EXPECT_THAT(expect(1, gate + "--out all --csv"), Not(HasSubstr("--csv measures all")));
  const int failures = subject("all")["total"]["documented"];
  EXPECT_THAT(json("some/summary.json")["measured"].get<int>(),
              testing::AllOf(testing::Gt(failures), testing::Le(failures + 10)));
  EXPECT_EQ(json("all/summary.json")["measured"], 1000);
  for (const char* counts : {"total", "clauses", "findings", "scales"})
    EXPECT_EQ(subject("some")[counts], subject("all")[counts]) << counts;
  // Shards that differ in --csv still merge.
  sh(gate + "--shard 1/2 --out a --csv; " + gate + "--shard 2/2 --out b");
  expect(0, "trisafe report a b --out merged; cmp some/summary.json merged/summary.json");
}

TEST_F(Runs, AWriteThatFailsLeavesNoFileAndTheRunResumes) {
  // A size limit fails a write in the middle, as a full disk does. Records fit under it and the report does
  // not.
  const std::string gate = "trisafe gate --subject netlib --size 1:2 --cases 640 --no-corpus";
  expect_refusal("ulimit -f 40; " + gate + " --out run", "run/report.html: cannot write");
  expect(0, "[[ ! -e run/report.html && ! -e run/summary.json && -z $(find run -name '*.partial') ]]");
  expect(0, fmt::format("{0} --out run --resume; {0} --out whole; cmp run/summary.json whole/summary.json",
                        gate));
}

TEST_F(Runs, AnEarlierRunIsReplacedOnlyOnRequestAndOtherFilesNever) {
  const std::string gate = "trisafe gate --subject trisafe --cases 100 --out ";
  expect(0, "mkdir run; echo mine >run/notes.txt; " + gate + "run");
  expect_refusal(gate + "run", "holds an earlier run");
  expect(0, gate + "run --overwrite --seed 2 && grep -q mine run/notes.txt");
  expect_refusal("mkdir other; echo mine >other/summary.json; " + gate + "other --overwrite",
                 "is not part of a trisafe run");
  expect_refusal("flock run " + gate + "run --overwrite", "another trisafe is writing");
}

TEST_F(Runs, AFindingJoinsTheCorpusInOneCommand) {
  sh("trisafe gate --family benign --cases 50 --out run " + faulty("zeros"));
  const std::string add = "TRISAFE_CORPUS=mine trisafe corpus add run/findings/*zero-solution.json --name ";
  expect(0, add + "kept");
  expect_refusal(add + "again", "has this case already, as kept");
  EXPECT_THAT(expect(1, "TRISAFE_CORPUS=mine trisafe gate --family corpus " + faulty("zeros")),
              HasSubstr("1 of 1 cases"));
}

TEST_F(Runs, FilesOfEveryReleasedFormatStillOpen) {
  for (const auto& version : std::filesystem::directory_iterator(SOURCE_FOLDER "/suites/tests/released")) {
    expect(0, "rm -rf old new; cp -r " + io::shell_quote(version.path().string()) + " old");
    expect(1, "trisafe report old/run --out new --csv");
    const Json stored = json("old/run/summary.json");
    const Json redrawn = json("new/summary.json");
    // Later versions may add to a summary, but what it said must stand.
    for (const Json& change : Json::diff(stored, redrawn))
      EXPECT_TRUE(change["op"] == "add" || change["path"] == "/version") << change;
    EXPECT_THAT(scratch_.read("new/report.html"), HasSubstr("trisafe gate --subject netlib"));
    expect(1, "trisafe replay --subject netlib old/case.json");
    expect(0, "trisafe gate --subject netlib --baseline old/baseline.json");
  }
}

TEST_F(Runs, TheBenchmarkRunsItsWholeGridForAnOrder) {
  const std::string out = expect(0, "trisafe bench --size 8 --rounds 1 --cells --routine zlatps");
  EXPECT_THAT(out,
              testing::AllOf(HasSubstr("openblas ztpsv"), HasSubstr("one read of AP"),
                             HasSubstr("geometric mean"), testing::ContainsRegex("needs scaling +LCY +8")));
}

}  // namespace
}  // namespace trisafe::test
