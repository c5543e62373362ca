// Run folders, interrupted runs, and the command line around them.
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

using Runs = Program;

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

TEST_F(Runs, AChangedDependencyIsAnotherSubject) {
  const std::string gate =
      "trisafe gate --subject ./front.so --env LD_LIBRARY_PATH=. --cases 100 --out run --resume";
  expect(0, R"(cp "$BUILD"/lib/librenamed.so libback.so
      echo 'void acme_clatps(); void clatps_(void* a, void* b, void* c, void* d, void* e, void* f, void* g, void* h, void* i, void* j) {
          acme_clatps(a, b, c, d, e, f, g, h, i, j); }' | cc -shared -fPIC -x c - -o front.so -L. -lback)");
  expect(0, gate);
  expect_refusal("echo >>libback.so; " + gate, "another campaign (subjects.files.sha256");
}

TEST_F(Runs, AnInterruptedRunResumesToTheSameSummary) {
  const std::string gate = "trisafe gate --subject trisafe --cases 20000 --jobs 1";
  expect(0, gate + " --out whole");
  for (const char* signal : {"INT", "KILL"}) {
    expect(0, fmt::format(R"(set -m
        for try in {{1..10}}; do  # On a busy machine the run may be over before the signal.
          rm -rf {1}; {0} --out {1} & pid=$!
          until [[ -e {1}/records/000002.tsv ]]; do sleep 0.01; done
          kill -{1} $pid; wait $pid
          [[ -e {1}/summary.json ]] || break
        done
        [[ ! -e {1}/summary.json ]] && stat -c %i {1}/records/000002.tsv >before)",
                          gate, signal));
    expect_refusal(fmt::format("trisafe report {} --out x", signal), "is unfinished");
    expect_refusal(fmt::format("{} --out {} --resume --seed 2", gate, signal), "another campaign");
    expect(0, fmt::format("{0} --out {1} --resume && cmp whole/summary.json {1}/summary.json && stat -c %i "
                          "{1}/records/000002.tsv | cmp - before",
                          gate, signal));
  }
}

TEST_F(Runs, AnInterruptPrintsTheCommandThatResumesWithTheFoldersOwnOptions) {
  const std::string gate =
      "trisafe gate --subject netlib --blas blis --family benign,kahan --seed 5 --cases 60000 --csv --jobs "
      "1 --baseline known.json";
  expect(0, gate + " --update-baseline && " + gate + " --out whole");
  expect(0, fmt::format(R"sh(set -m
      for try in {{1..10}}; do
        rm -rf 'my run'; {} --out 'my run' 2>said & pid=$!
        until [[ -e 'my run/records/000002.tsv' ]]; do sleep 0.01; done
        kill -INT $pid; wait $pid
        [[ -e 'my run/summary.json' ]] || break
      done
      set -e; rm known.json
      [[ ! -e 'my run/summary.json' ]]
      eval "$(grep -o 'trisafe gate .*' said)"
      for file in summary.json cases.csv; do cmp whole/$file "my run/$file"; done)sh",
                        gate));
  expect_refusal("trisafe audit --out whole --resume", "of 'trisafe gate'");
}

TEST_F(Runs, AnInterruptedUpdateOfAFolderOfBaselinesResumes) {
  expect(0, R"sh(set -m
      for try in {1..10}; do
        rm -rf run known; mkdir known
        trisafe gate --subject netlib --family benign --cases 60000 --jobs 1 --baseline known --update-baseline \
          --out run 2>said & pid=$!
        until [[ -e run/records/000002.tsv ]]; do sleep 0.01; done
        kill -INT $pid; wait $pid
        [[ -e run/summary.json ]] || break
      done
      set -e; [[ ! -e run/summary.json ]]
      eval "$(grep -o 'trisafe gate .*' said)"
      trisafe gate --subject netlib --baseline known --cases 100)sh");
}

TEST_F(Runs, ResumingRunsADamagedBatchAgain) {
  expect(0,
         "trisafe audit --subject trisafe --subject netlib --cases 640 --size 1:6 --shard 1/2 --out run; cp "
         "-r run whole");
  expect(0,
         "truncate -s 50 run/records/000004.tsv; echo noise >run/records/000006.tsv; rm "
         "run/records/000008.tsv run/summary.json");
  EXPECT_THAT(sh("trisafe audit --out run --resume").err,
              HasSubstr("000004.tsv: the batch is cut short; running that batch again"));
  expect(0, "cmp run/summary.json whole/summary.json && diff -r run/records whole/records");
}

TEST_F(Runs, AGateThatCannotStartLeavesNoOlderResult) {
  const std::string gate = "trisafe gate --family benign --cases 50 --out run ";
  for (const char* mistake :
       {"--overwrite --subject absent.so", "--overwrite --subject trisafe --baseline absent.json",
        "--subject trisafe", "--subjet trisafe"}) {
    expect(0, gate + "--overwrite --subject trisafe && [[ -e run/junit.xml && ! -e run/junit.xml.earlier ]]");
    expect(2, gate + mistake);
    expect(
        0,
        "[[ ! -e run/junit.xml && ! -e run/summary.md && -e run/junit.xml.earlier && -e run/summary.json ]]");
  }
}

TEST_F(Runs, EveryRoutineGetsItsLargeOrdersAndFewCasesAreEmpty) {
  // A run in which every subject is dropped at once shows its plan without taking the time.
  sh("trisafe gate --routine latps,latrs,latbs --no-corpus --patience 1 --out run " +
     faulty("always-crashes"));
  const Json selection = json("run/campaign.json")["campaign"]["selection"];
  const Json families = subject("run")["families"];
  const auto planned = [&](const char* family) {
    return families[family]["judged"].get<int>() + families[family]["not_run"].get<int>() +
           families[family]["lacking"].get<int>();
  };
  EXPECT_EQ(planned("exact-sparse"), 12 * 24 * 38);
  EXPECT_EQ(planned("block-singular"), 12 * 24 * 13);
  EXPECT_EQ(planned("empty"), 12 * 100);
}

TEST_F(Runs, EachRoutineGetsTheCasesThatItWouldGetAloneUnlessTheyAreCounted) {
  const auto planned = [&](const std::string& options) {
    expect(0, "trisafe gate --subject trisafe --family special-sweep --shard 2/64 --overwrite --out run " +
                  options);
    return json("run/campaign.json")["campaign"]["selection"]["cases"].get<int>();
  };
  EXPECT_EQ(planned("--routine latps"), 4 * planned(""));
  EXPECT_EQ(planned("--routine latps --cases 1000"), 1000);
  // A baseline of release 1.1 has one share for all its routines, until it is updated.
  Json earlier =
      Json::parse(std::ifstream(SOURCE_FOLDER "/suites/tests/released/1.1/baselines/right-strict.json"));
  earlier["selection"].update({{"cases", 50'000},
                               {"sizes", {1, 1}},
                               {"routines", {"slatps", "clatps"}},
                               {"families", {"special-sweep"}},
                               {"lists", Json::array()}});
  earlier["corpus"] = Json::array();
  scratch_.write("old.json", earlier.dump());
  EXPECT_EQ(planned("--baseline old.json"), 50'000);
  EXPECT_EQ(planned("--baseline old.json --routine slatps,clatps"), 50'000);
  expect(0, "trisafe gate --subject trisafe --baseline old.json --update-baseline");
  EXPECT_EQ(planned("--baseline old.json"), 100'000);
}

TEST_F(Runs, AGateMeasuresItsFailuresAndASampleAndSaysSo) {
  const std::string gate =
      "trisafe gate --subject netlib --family benign,huge-entries --size 1:8 --cases 1000 ";
  EXPECT_THAT(expect(1, gate + "--out some"), HasSubstr("--csv measures every case"));
  EXPECT_THAT(expect(1, gate + "--out all --csv"), Not(HasSubstr("--csv measures every case")));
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
    // Its subject is the same only while Debian's files are, and any other is refused.
    const Ran resumed =
        sh("rm old/run/records/000002.tsv old/run/summary.json; trisafe gate --out old/run --resume");
    if (resumed.status == 2) {
      EXPECT_THAT(resumed.err, testing::ContainsRegex("another campaign .subjects.(files|version)"));
    } else {
      EXPECT_EQ(subject("old/run")["total"], stored["subjects"][0]["total"]);
    }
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
