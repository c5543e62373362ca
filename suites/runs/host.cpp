#include "suites/runs/host.hpp"

#include <fmt/chrono.h>
#include <sys/utsname.h>

#include <fstream>

#include "io/error.hpp"
#include "io/text.hpp"
#include "suites/subjects/worker.hpp"

namespace trisafe::suites {
namespace {

using campaigns::Shard;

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

Shard cluster_shard() {
  const std::optional<Shard> rank = launcher_rank();
  const auto task = from_environment("SLURM_ARRAY_TASK_ID");
  const auto tasks = from_environment("SLURM_ARRAY_TASK_COUNT");
  if (task && tasks) {
    const std::uint64_t step =
        std::max<std::uint64_t>(1, from_environment("SLURM_ARRAY_TASK_STEP").value_or(1));
    const Shard within = rank.value_or(Shard{});
    return {
        (*task - from_environment("SLURM_ARRAY_TASK_MIN").value_or(0)) / step * within.count + within.index,
        *tasks * within.count};
  }
  if (rank) return *rank;
  const auto process = from_environment("SLURM_PROCID");
  const auto processes = from_environment("SLURM_NTASKS");
  if (process && processes) return {*process + 1, *processes};
  throw Error("--shard auto found no rank; run under mpirun, srun or a Slurm job array, or give --shard I/N");
}

}  // namespace

std::string cpu_name() {
  std::ifstream info("/proc/cpuinfo");
  std::map<std::string, std::string> facts;
  for (std::string line; std::getline(info, line) && !line.empty();) {
    const std::size_t colon = line.find(": ");
    if (colon != std::string::npos) facts[line.substr(0, line.find_first_of("\t:"))] = line.substr(colon + 2);
  }
  if (!facts.contains("model name")) return "unknown";
  return fmt::format("{} (family {}, model {})", facts["model name"], facts["cpu family"], facts["model"]);
}

std::string vector_target() { return Worker(parse_subject("trisafe")).loaded().target; }

HostFacts host_facts(const std::string& command_line, unsigned jobs) {
  utsname system{};
  uname(&system);
  return {
      {"command", command_line},
      {"started", fmt::format("{:%Y-%m-%d %H:%M:%S} UTC", fmt::gmtime(std::time(nullptr)))},
      {"host", fmt::format("{}, {} {} {}", system.nodename, system.sysname, system.release, system.machine)},
      {"cpu", cpu_name()},
      {"vector target", vector_target()},
      {"jobs", std::to_string(jobs)}};
}

std::filesystem::path fresh_folder(std::string_view command) {
  const std::string stem =
      fmt::format("trisafe-runs/{}-{:%Y%m%d-%H%M%S}", command, fmt::localtime(std::time(nullptr)));
  std::filesystem::path path = stem;
  for (int attempt = 2; !create_directories(path); ++attempt) path = fmt::format("{}-{}", stem, attempt);
  return path;
}

std::string rank_folder(Shard shard) { return fmt::format("shard-{}-of-{}", shard.index, shard.count); }

Shard parse_shard(const std::string& text) {
  Shard shard{0, 0};
  if (text == "auto") {
    shard = cluster_shard();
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
