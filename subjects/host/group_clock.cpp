#include "subjects/host/group_clock.hpp"

#include <algorithm>
#include <ctime>

#include "subjects/common/processes.hpp"

namespace trisafe::subjects {
namespace {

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
  for (const pid_t process : members_of(group_)) {
    now += cpu_seconds_of(process);
    is_asleep_ = is_asleep_ && !has_waking_thread(process);
  }
  const double computing = cpu_seconds_ < 0 ? 0 : std::clamp(now - cpu_seconds_, 0.0, wall_seconds);
  cpu_seconds_ = now;
  spent_ += is_asleep_ ? wall_seconds : computing;
  waited_ += wall_seconds;
}

}  // namespace trisafe::subjects
