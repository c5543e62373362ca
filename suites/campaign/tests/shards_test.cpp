#include "suites/campaign/shards.hpp"

#include <list>
#include <map>

#include "io/tests/support.hpp"

namespace trisafe::test {
namespace {

/// "I/N" or the refusal, for --shard auto with these variables and no others of a cluster's.
std::string automatic_shard(const std::map<std::string, std::string>& variables) {
  std::list<Setting> settings;
  for (const char* name :
       {"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "PMI_RANK", "PMI_SIZE", "SLURM_PROCID",
        "SLURM_NTASKS", "SLURM_STEP_ID", "SLURM_STEP_NUM_TASKS", "SLURM_ARRAY_TASK_ID",
        "SLURM_ARRAY_TASK_COUNT", "SLURM_ARRAY_TASK_MIN", "SLURM_ARRAY_TASK_MAX", "SLURM_ARRAY_TASK_STEP"})
    settings.emplace_back(name, variables.contains(name) ? std::optional(variables.at(name)) : std::nullopt);
  try {
    const results::Shard shard = suites::parse_shard("auto");
    return std::to_string(shard.index) + "/" + std::to_string(shard.count);
  } catch (const Error& error) {
    return error.what();
  }
}

TEST(Shards, AreCountedFromOne) {
  EXPECT_EQ(suites::parse_shard("3/3"), (results::Shard{3, 3}));
  for (const char* text : {"0/3", "4/3", "3", "/", "1/2/3", "-1/2", "1/1e3", ""})
    EXPECT_THAT(error_of([&] { suites::parse_shard(text); }), HasSubstr("--shard must be I/N")) << text;
}

TEST(Shards, ARankComesFromItsLauncher) {
  EXPECT_EQ(automatic_shard({{"OMPI_COMM_WORLD_RANK", "0"}, {"OMPI_COMM_WORLD_SIZE", "4"}}), "1/4");
  EXPECT_EQ(automatic_shard({{"PMI_RANK", "3"}, {"PMI_SIZE", "4"}}), "4/4");
  EXPECT_EQ(automatic_shard({{"SLURM_PROCID", "1"}, {"SLURM_STEP_NUM_TASKS", "2"}, {"SLURM_NTASKS", "8"}}),
            "2/2");
  EXPECT_EQ(automatic_shard({{"SLURM_PROCID", "0"}, {"SLURM_NTASKS", "8"}}), "1/1");
  EXPECT_THAT(automatic_shard({}), HasSubstr("found no rank"));
  EXPECT_THAT(automatic_shard({{"PMI_RANK", "x"}}), HasSubstr("PMI_RANK is 'x'"));
  EXPECT_THAT(automatic_shard({{"PMI_RANK", "4"}, {"PMI_SIZE", "4"}}), HasSubstr("makes no sense"));
}

TEST(Shards, EachTaskOfAJobArrayHasRanksOfItsOwn) {
  std::map<std::string, std::string> task{{"SLURM_ARRAY_TASK_ID", "14"},
                                          {"SLURM_ARRAY_TASK_MIN", "10"},
                                          {"SLURM_ARRAY_TASK_STEP", "2"},
                                          {"SLURM_ARRAY_TASK_COUNT", "4"}};
  EXPECT_EQ(automatic_shard(task), "3/4");
  task.insert({{"PMI_RANK", "1"}, {"PMI_SIZE", "5"}});
  EXPECT_EQ(automatic_shard(task), "12/20");
  task.insert({"SLURM_ARRAY_TASK_MAX", "30"});
  EXPECT_THAT(automatic_shard(task), HasSubstr("part of a larger job array"));
}

}  // namespace
}  // namespace trisafe::test
