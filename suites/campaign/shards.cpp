#include "suites/campaign/shards.hpp"

#include <map>

#include "io/error.hpp"
#include "io/text.hpp"

namespace trisafe::suites {
namespace {

namespace fs = std::filesystem;
using results::Shard;

constexpr const char* kTaskFact = "array task";

std::optional<std::uint64_t> whole_number(std::string_view text) {
  const std::optional<std::uint64_t> value = io::parse_plain<std::uint64_t>(text);
  return value && *value < 1'000'000'000 ? value : std::nullopt;
}

std::optional<std::uint64_t> from_environment(const char* name) {
  const char* text = std::getenv(name);
  if (text == nullptr) return std::nullopt;
  if (const std::optional<std::uint64_t> value = whole_number(text)) return value;
  throw Error("--shard auto: {} is '{}', which is not a whole number", name, text);
}

std::optional<Shard> launcher_rank() {
  // Only srun sets SLURM_STEP_NUM_TASKS. A batch script is one process, whatever SLURM_NTASKS says.
  for (const auto& [rank_name, size_name] : {std::pair{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                                             {"PMI_RANK", "PMI_SIZE"},
                                             {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}}) {
    const auto rank = from_environment(rank_name);
    const auto size = from_environment(size_name);
    if (rank && size) return Shard{*rank + 1, *size};
  }
  return std::nullopt;
}

struct JobArray {
  std::uint64_t first;
  std::uint64_t step;
  std::uint64_t count;
};

/// The array that wrote the shards in the folder, with `ranks` of them for each task.
std::optional<JobArray> array_in_folder(const fs::path& folder, std::uint64_t ranks, std::uint64_t task) {
  std::uint64_t shards = 0;
  std::map<std::uint64_t, std::uint64_t> task_at;  // By the task's place in its array.
  std::error_code absent;
  for (const fs::path& child : fs::directory_iterator(folder, absent)) {
    if (!child.filename().string().starts_with("shard-") || !RunFolder::holds_run(child)) continue;
    const RunFolder run = RunFolder::open(child);
    if (shards != 0 && shards != run.shard().count)
      throw Error("--shard auto: {} holds shards of two campaigns; give --shard I/N", folder.string());
    shards = run.shard().count;
    for (const auto& [key, value] : flatten(run.read_hosts())) {
      if (key == kTaskFact && whole_number(value))
        task_at[(run.shard().index - 1) / ranks] = *whole_number(value);
    }
  }
  if (shards == 0 || shards % ranks != 0) return std::nullopt;
  if (task_at.empty()) return JobArray{std::min<std::uint64_t>(task, 1), 1, shards / ranks};
  const auto [low_place, low] = *task_at.begin();
  const auto [high_place, high] = *task_at.rbegin();
  const std::uint64_t step =
      high > low ? std::max<std::uint64_t>(1, (high - low) / (high_place - low_place)) : 1;
  return JobArray{low - low_place * step, step, shards / ranks};
}

Shard array_shard(std::uint64_t task, std::uint64_t tasks, Shard rank, const fs::path& folder) {
  JobArray array{from_environment("SLURM_ARRAY_TASK_MIN").value_or(0),
                 std::max<std::uint64_t>(1, from_environment("SLURM_ARRAY_TASK_STEP").value_or(1)), tasks};
  const std::uint64_t last = array.first + (tasks - 1) * array.step;
  const bool looks_whole =
      from_environment("SLURM_ARRAY_TASK_MAX").value_or(last) == last && (tasks > 1 || task <= 1);
  if (const std::optional<JobArray> earlier = array_in_folder(folder, rank.count, task);
      earlier && earlier->count > tasks) {
    array = *earlier;
  } else if (!looks_whole) {
    throw Error(
        "--shard auto: task {} is part of a larger job array, and --out holds no shard that tells how large; "
        "give --shard I/N",
        task);
  }
  return {(task - array.first) / array.step * rank.count + rank.index, array.count * rank.count};
}

Shard cluster_shard(const fs::path& folder) {
  const std::optional<Shard> rank = launcher_rank();
  const auto task = from_environment("SLURM_ARRAY_TASK_ID");
  const auto tasks = from_environment("SLURM_ARRAY_TASK_COUNT");
  if (task && tasks) return array_shard(*task, *tasks, rank.value_or(Shard{}), folder);
  if (rank) return *rank;
  const auto process = from_environment("SLURM_PROCID");
  const auto processes = from_environment("SLURM_NTASKS");
  // A batch script has the first task's variables but no job step, and nobody runs the other parts.
  if (process == 0U && std::getenv("SLURM_STEP_ID") == nullptr) return {};
  if (process && processes) return {*process + 1, *processes};
  throw Error("--shard auto found no rank; run under mpirun, srun or a Slurm job array, or give --shard I/N");
}

}  // namespace

std::string rank_folder(Shard shard) { return fmt::format("shard-{}-of-{}", shard.index, shard.count); }

HostFacts array_facts() {
  const char* task = std::getenv("SLURM_ARRAY_TASK_ID");
  return task == nullptr ? HostFacts{} : HostFacts{{kTaskFact, task}};
}

Shard parse_shard(const std::string& text, const fs::path& campaign_folder) {
  Shard shard{0, 0};
  if (text == "auto") {
    shard = cluster_shard(campaign_folder);
  } else if (const std::size_t slash = text.find('/'); slash != std::string::npos) {
    shard = {whole_number(text.substr(0, slash)).value_or(0),
             whole_number(text.substr(slash + 1)).value_or(0)};
  }
  if (shard.index >= 1 && shard.index <= shard.count) return shard;
  if (text == "auto")
    throw Error("--shard auto: rank {} of {} makes no sense; a job array must have no gaps", shard.index,
                shard.count);
  throw Error("--shard must be I/N with 1 <= I <= N, or auto, not '{}'", text);
}

}  // namespace trisafe::suites
