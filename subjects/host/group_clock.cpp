#include "subjects/host/group_clock.hpp"

#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <vector>

#include "io/text.hpp"

namespace trisafe::subjects {
namespace {

/// The numbered entries of a folder in /proc, which may vanish at any time.
std::vector<pid_t> numbers_in(const std::string& folder) {
  std::vector<pid_t> numbers;
  std::error_code gone;
  for (std::filesystem::directory_iterator entry(folder, gone), end; !gone && entry != end;
       entry.increment(gone)) {
    if (const std::optional<pid_t> number = io::parse_plain<pid_t>(entry->path().filename().native()))
      numbers.push_back(*number);
  }
  return numbers;
}

bool has_waking_thread(pid_t process) {
  const std::string folder = "/proc/" + std::to_string(process) + "/task/";
  const std::vector<pid_t> threads = numbers_in(folder);
  return std::any_of(threads.begin(), threads.end(), [&](pid_t thread) {
    std::string status;
    std::getline(std::ifstream(folder + std::to_string(thread) + "/stat"), status);
    const std::size_t state = status.rfind(") ");
    return state != std::string::npos && status[state + 2] != 'S' && status[state + 2] != 'Z';
  });
}

double cpu_seconds_of(pid_t process) {
  clockid_t clock{};
  timespec used{};
  if (clock_getcpuclockid(process, &clock) != 0 || clock_gettime(clock, &used) != 0) return 0;
  return static_cast<double>(used.tv_sec) + 1e-9 * static_cast<double>(used.tv_nsec);
}

}  // namespace

void GroupClock::lap(double wall_seconds) {
  // A long gap means that this process was suspended too.
  wall_seconds = std::min(wall_seconds, 3e-3 * kMillisecondsBetweenLooks);
  double now = 0;
  is_asleep_ = true;
  for (const pid_t process : numbers_in("/proc")) {
    if (getpgid(process) != group_) continue;
    now += cpu_seconds_of(process);
    is_asleep_ = is_asleep_ && !has_waking_thread(process);
  }
  const double computing = cpu_seconds_ < 0 ? 0 : std::clamp(now - cpu_seconds_, 0.0, wall_seconds);
  cpu_seconds_ = now;
  spent_ += is_asleep_ ? wall_seconds : computing;
  waited_ += wall_seconds;
}

}  // namespace trisafe::subjects
