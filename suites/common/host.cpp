#include "suites/common/host.hpp"

#include <fmt/chrono.h>
#include <sys/utsname.h>

#include <fstream>
#include <map>

#include "io/error.hpp"
#include "io/text.hpp"
#include "subjects/host/worker.hpp"
#include "suites/campaign/shards.hpp"

namespace trisafe::suites {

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

std::string platform_name() {
  utsname system{};
  uname(&system);
  std::string distribution = system.sysname;
  std::ifstream release("/etc/os-release");
  for (std::string line; std::getline(release, line);) {
    if (line.starts_with("PRETTY_NAME=")) distribution = line.substr(line.find('=') + 1);
  }
  std::erase(distribution, '"');
  return fmt::format("{}, {}, {}", distribution, system.machine, cpu_name());
}

std::string vector_target() { return subjects::Worker(subjects::parse_subject("trisafe")).loaded().target; }

HostFacts host_facts(const std::string& command_line, unsigned jobs) {
  utsname system{};
  uname(&system);
  HostFacts facts{
      {"command", command_line},
      {"started", fmt::format("{:%Y-%m-%d %H:%M:%S} UTC", fmt::gmtime(std::time(nullptr)))},
      {"host", fmt::format("{}, {} {} {}", system.nodename, system.sysname, system.release, system.machine)},
      {"cpu", cpu_name()},
      {"vector target", vector_target()},
      {"jobs", std::to_string(jobs)}};
  for (auto& fact : array_facts()) facts.push_back(std::move(fact));
  return facts;
}

std::filesystem::path fresh_folder(std::string_view command) {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  localtime_r(&now, &local);
  const std::string stem = fmt::format("{}/{}-{:%Y%m%d-%H%M%S}", kRunsFolder, command, local);
  std::filesystem::path path = stem;
  std::error_code failure;
  for (int attempt = 2; !create_directories(path, failure) && !failure; ++attempt)
    path = fmt::format("{}-{}", stem, attempt);
  if (failure)
    throw Error("{}: cannot make the folder: {}; choose another with --out", path.string(),
                failure.message());
  return path;
}

}  // namespace trisafe::suites
