// A campaign in parts: jobs, shards, and the ranks that clusters give.
#include "suites/tests/support.hpp"

namespace trisafe::test {
namespace {

using Shards = Program;

constexpr const char* kSmallAudit = "trisafe audit --subject trisafe --subject netlib --cases 1500";

TEST_F(Shards, TheSummaryIsTheSameForAnyJobsAndShards) {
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

TEST_F(Shards, RanksComeFromOpenMpiOrSlurm) {
  const std::string gate = "trisafe gate --subject netlib --cases 1500";
  // As in the manual, a rank that finds a breach must not end the others. Open MPI 4 would look for ssh.
  expect(0, fmt::format(
                R"(mpirun --version | grep -q ' 4\.' && alone='--mca plm isolated --mca oob_tcp_if_include lo'
      mpirun --allow-run-as-root --oversubscribe $alone -np 3 sh -c '{} --shard auto --out mpi; [ $? -le 1 ]')",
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

TEST_F(Shards, ABatchScriptWithoutSrunRunsTheWholeAndAPartSaysThatItIsOne) {
  const std::string gate =
      "SLURM_PROCID=0 SLURM_NTASKS=4 trisafe gate --subject trisafe --family benign --cases 640 --shard auto "
      "--out ";
  EXPECT_THAT(expect(0, gate + "whole"), HasSubstr("None of 640 cases"));
  EXPECT_THAT(expect(0, "SLURM_STEP_NUM_TASKS=4 " + gate + "part"), HasSubstr("This is shard 1 of 4"));
}

TEST_F(Shards, ATaskThatIsSubmittedAgainKeepsItsPlace) {
  const auto task = [](int id, int first, int last, int count, const char* out) {
    return fmt::format(
        "SLURM_ARRAY_TASK_ID={} SLURM_ARRAY_TASK_MIN={} SLURM_ARRAY_TASK_MAX={} SLURM_ARRAY_TASK_COUNT={} "
        "trisafe gate --subject trisafe "
        "--family benign --cases 640 --shard auto --resume --out {}",
        id, first, last, count, out);
  };
  expect_refusal(task(7, 7, 7, 1, "none"), "part of a larger job array");
  expect_refusal(task(3, 3, 7, 2, "none"), "part of a larger job array");
  expect(0, task(2, 1, 20, 20, "from1") + " && " + task(2, 0, 19, 20, "from0"));
  EXPECT_THAT(expect(0, task(7, 7, 7, 1, "from1")), HasSubstr("shard 7/20"));
  EXPECT_THAT(expect(0, task(1, 1, 3, 3, "from1")), HasSubstr("shard 1/20"));
  EXPECT_THAT(expect(0, task(7, 7, 7, 1, "from0")), HasSubstr("shard 8/20"));
  EXPECT_THAT(
      expect(
          0,
          R"(SLURM_ARRAY_TASK_ID=7 bash "$SOURCE"/ci/templates/slurm-array.sbatch --subject trisafe --family benign --cases 640)"),
      HasSubstr("shard 7/20"));
}

}  // namespace
}  // namespace trisafe::test
