// Every command on a subject that is a program, and programs that misbehave.
#include "subjects/tests/support.hpp"

namespace trisafe::test {
namespace {

using testing::AllOf;
using testing::Not;

class Programs : public WithServers {
 protected:
  /// Sets PORT to a --subject for the Python port.
  static std::string port(const std::string& fault, const std::string& illegal = "info") {
    return fmt::format(R"({} export PORT='exec:$PYTHON "$SOURCE"/subjects/tests/port.py {} {},name=port'; )",
                       kServers, fault, illegal);
  }

  /// A gate of a shell script, which has greeted.
  std::string gate_of_script(const std::string& script) const {
    (void)scratch_.write("subject.sh",
                         "printf 'trisafe-subject 1\\nroutines clatps\\nillegal none\\nready\\n'\n" + script);
    return "trisafe gate --subject 'exec:sh subject.sh' --cases 100 --timeout 0.2";
  }

  static constexpr const char* kGate =
      R"(trisafe gate --subject "$PORT" --routine dlatrs --size 1:6 --jobs 1 --out run --overwrite )";
};

TEST_F(Programs, PythonGetsTheVerdictsOfTheLoadedLibrary) {
  const std::string options =
      " --routine clatps,dlatrs --no-corpus --size 0:8 --cases 600 --jobs 1 --fail-fast";
  expect(1, port("none", "none") + R"(trisafe gate --subject netlib --subject "$PORT" --out run --csv)" +
                options);
  expect(0, R"(awk -F'\t' 'NF > 20 && $17 == "returned" { ++n; if ($11 != $18 && $11 $18 !~ /raised/) exit 1 }
                           END { if (n < 20) exit 1 }' run/records/*)");
}

TEST_F(Programs, WhatCannotBeSeenIsNeverReportedAsPassed) {
  const std::string out =
      expect(0, port("none", "none") + kGate + "--cases 120 --family benign,illegal-arguments");
  EXPECT_THAT(out, AllOf(HasSubstr("Not checked: part of arguments (illegal-accepted"), HasSubstr(", state"),
                         HasSubstr("60 cases were not checked")));
  EXPECT_EQ(subject("run")["total"]["judged"], 60);
  EXPECT_EQ(subject("run")["clauses"]["state"], "not checked");
  EXPECT_EQ(subject("run")["clauses"]["memory"], "partly checked");
  EXPECT_EQ(subject("run")["clauses"]["residual"], 0);
  expect(0, R"(grep -A1 'name="dlatrs state"' run/junit.xml | grep -q '<skipped message="not checked')");
  expect(0, "trisafe report run --out again && cmp {run,again}/summary.json");
  for (const char* page : {"again/report.html", "again/summary.md"})
    EXPECT_THAT(scratch_.read(page), HasSubstr("Not checked: "));
  EXPECT_THAT(
      expect(2, port("none") +
                    R"(trisafe replay --subject "$PORT" "$SOURCE"/suites/corpus/clatps-write-past-x.json)"),
      HasSubstr("[not checked]"));
}

TEST_F(Programs, AnIllegalArgumentIsReportedInTheWayThatTheSubjectChose) {
  const std::string gate = std::string(kGate) + "--family illegal-arguments --cases 12";
  expect(0, port("none", "info") + gate);
  expect(0, port("none", "exception") + gate);
  expect(0, port("panics", "exception") + gate);
  EXPECT_EQ(subject("run")["total"]["judged"], 12);
  EXPECT_THAT(expect(1, port("accepts", "exception") + gate), HasSubstr("arguments/illegal-accepted"));
}

TEST_F(Programs, ANoteThatOnlySuitsAnIllegalCallCannotHoldUpTheRun) {
  (void)scratch_.write("noisy.sh", R"($PYTHON "$SOURCE"/subjects/tests/port.py none info |
      sed -uE 's/^(sees|returned) .*/& xerbla_missed/')");
  EXPECT_THAT(expect(1, std::string(kServers) + " PORT='exec:sh noisy.sh'; timeout 300 " + kGate +
                            "--cases 20 --family benign --contract strict"),
              HasSubstr("xerbla-missed"));
}

TEST_F(Programs, AnExceptionOrAWriteIsPinnedOnItsCases) {
  for (const auto& [fault, words] :
       {std::pair{"raises", "it raised IndexError"}, {"writes", "changed the matrix"}}) {
    EXPECT_THAT(expect(1, port(fault, "exception") + kGate + "--cases 120 --family benign"),
                HasSubstr(words));
    expect(0,
           R"(awk -F'\t' 'NF > 10 && ($2 == 5) != ($11 ~ /crash|matrix-changed/) { exit 1 }' run/records/*)");
  }
}

TEST_F(Programs, AHangIsPinnedOnItsCaseAndLeavesNothingBehind) {
  link_faulty();
  EXPECT_THAT(
      expect(1, R"(FAULT=spins trisafe gate --family benign --size 4:6 --cases 6 --timeout 0.1 --out run \
      --subject 'exec:sh -c "echo \$\$ >>pids; exec ./server"; true')"),
      HasSubstr("returns/hang"));
  expect(0, R"(awk -F'\t' 'NF > 10 && ($2 == 5) != ($10 == "hung") { exit 1 }' run/records/*)");
  expect(0,
         R"(rm pids; FAULT=spins trisafe gate --family benign --size 5 --timeout 500 --jobs 1 --out killed \
      --subject 'exec:sh -c "echo \$\$ >>pids; exec ./server"; true' & gate=$!
      until [[ -e killed/host.json ]]; do sleep 0.05; done
      sleep 0.5; kill -9 $gate
      for pid in $(cat pids); do
        for try in {1..200}; do grep -qs ') [^Z] ' /proc/$pid/stat || continue 2; sleep 0.05; done
        exit 1
      done)");
}

TEST_F(Programs, ADeathFromOutsideOrABrokenLinkAccusesNobody) {
  link_faulty();
  const std::string gate = "trisafe gate --family benign --size 6:8 --cases 60 --jobs 1 ";
  EXPECT_THAT(expect(2, "FAULT=killed " + gate + "--subject exec:./server"), HasSubstr("cases were lost"));
  // As ssh ends when its connection drops, the first time only.
  EXPECT_THAT(
      expect(2, gate + "--subject 'exec:if [ -e broke ]; then ./server; else FAULT=stops ./server 2>log; "
                       "if grep -q STOP log; then touch broke; exit 255; fi; fi'"),
      HasSubstr("1 cases were lost"));
  EXPECT_THAT(expect(1, gate + "--subject 'exec:FAULT=stops ./server; exit 255'"), HasSubstr("returns/exit"));
}

TEST_F(Programs, WhatDoesNotSpeakTheProtocolIsRefusedWithTheCause) {
  for (const auto& [command, cause] : {std::pair{"", "needs a command"},
                                       {"./absent", "not found"},
                                       {"true", "exited before the end of its greeting"},
                                       {"yes", "its first line is 'y'"},
                                       {"cat /dev/zero", "goes on past"},
                                       {"echo trisafe-subject 2", "version '2'"},
                                       {"echo trisafe-subject 1; yes version", "no 'ready'"},
                                       {"./server,ftz", "does not apply"}})
    expect_refusal(fmt::format("trisafe gate --subject 'exec:{}'", command), cause);
  expect_refusal(gate_of_script("read a; yes"), "its reply to call 1 is garbled");
  expect_refusal(gate_of_script("read a; yes | tr -d '\\n'"), "goes on past");
  expect_refusal(gate_of_script("read a; printf 'returned 1 0 3f'"), "never ended");
  expect_refusal(gate_of_script("read a; printf 'raised 1\\nraised 1\\n'; cat >/dev/null"),
                 "no reply was due");
  expect_refusal(gate_of_script("") + " --routine dlatrs", "with --routine clatps");
  expect_refusal(port("drops") + kGate + "--cases 120 --family benign", "X has 64 digits where 80 are due");
  expect_refusal(port("none") + R"(trisafe bench --subject "$PORT")", "only a library can be timed");
}

TEST_F(Programs, JobsShardsAndResumingGiveOneSummaryOfOneBuild) {
  link(kStaticNetlib);
  const std::string gate =
      "trisafe gate --subject exec:./server --family benign,illegal-arguments --cases 400 ";
  expect(0, fmt::format(R"(set -e; {0} --jobs 1 --out one; {0} --shard 1/2 --out a; {0} --shard 2/2 --out b
      trisafe report a b --out merged; cp -r one resumed; rm resumed/{{summary.json,records/000002.tsv}}
      {0} --resume --jobs 3 --out resumed; cmp {{one,merged}}/summary.json; cmp {{one,resumed}}/summary.json)",
                        gate));
  expect_refusal("echo >>server; " + gate + "--resume --out resumed", "subjects.files");
}

TEST_F(Programs, AFindingGoesFromAHuntToABugReport) {
  const std::string setting = port("doubles");
  expect(
      1,
      setting +
          R"(trisafe hunt --subject "$PORT" --routine dlatrs --family benign --size 3:5 --cases 40 --out found
      status=$?; cp $(ls found/*-wrong-solution.json | head -n 1) case.json; exit $status)");
  expect(0, setting + R"(trisafe shrink case.json --subject "$PORT" --out small.json)");
  EXPECT_EQ(json("small.json")["n"], 2);
  expect(0, setting + R"(trisafe reproduce case.json --subject "$PORT" --out bug)");
  EXPECT_THAT(scratch_.read("bug/bug-report.md"),
              AllOf(HasSubstr("| b(2) | 1 (0x1p+0) |"), Not(HasSubstr("-llapack"))));
  expect(1, setting + R"sh(cd bug; eval "$(grep '^trisafe replay' bug-report.md)")sh");
  EXPECT_THAT(
      expect(0, setting + R"($PYTHON "$SOURCE"/subjects/tests/port.py doubles info <bug/requests.txt)"),
      HasSubstr("4000000000000000 3ff0000000000000"));
}

TEST_F(Programs, AuditAndSolveTakeOne) {
  link(kStaticNetlib);
  expect(0, "trisafe audit --subject trisafe --subject exec:./server --family benign --cases 50 --out run");
  EXPECT_EQ(subject("run", 1)["total"]["judged"], 50);
  EXPECT_THAT(expect(0, R"(printf '2 1\n0 4\n' >a.txt; trisafe solve a.txt --subject exec:./server)"),
              testing::ContainsRegex("server +1 +pass"));
}

TEST_F(Programs, NoCommandIsRunOnAFilesWord) {
  link_faulty();
  expect(1,
         "trisafe gate --subject 'exec:touch ran; FAULT=zeros ./server' --family benign --cases 5 --out run");
  expect(0, "rm ran; cp $(ls run/findings/* | head -n 1) case.json");
  expect_refusal("trisafe shrink case.json", "a command is not run on a file's word");
  expect_refusal("trisafe gate --resume --out run", "a command is not run on a file's word");
  expect(0,
         "trisafe reproduce case.json --out bug; trisafe replay --subject trisafe run; trisafe report run "
         "--out again; "
         "test -s bug/input.txt -a ! -e ran");
}

TEST_F(Programs, ARunFolderOfVersion3StillOpens) {
  expect(0, R"(cp -r "$SOURCE"/subjects/tests/run-version-3 old; trisafe report old --out new)");
  EXPECT_EQ(json("old/campaign.json")["version"], 3);
  for (const Json& change : Json::diff(json("old/summary.json"), json("new/summary.json")))
    EXPECT_TRUE(change["op"] == "add" || change["path"] == "/version") << change;
}

}  // namespace
}  // namespace trisafe::test
