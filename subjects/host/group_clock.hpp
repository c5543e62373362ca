// The time that a subject takes, with all the processes and threads that it starts.
#pragma once

#include <sys/types.h>

namespace trisafe::subjects {

/// It counts what a process group spends computing or asleep. Time for which a busy machine kept it waiting,
/// or for which it was stopped, does not count, so load cannot turn into a verdict.
class GroupClock {
 public:
  static constexpr int kMillisecondsBetweenLooks = 40;

  explicit GroupClock(pid_t group) : group_(group) {}

  void reset() { *this = GroupClock(group_); }
  /// Looks at the group, so long after the last look.
  void lap(double wall_seconds);

  [[nodiscard]] double spent() const { return spent_; }
  [[nodiscard]] double waited() const { return waited_; }
  /// At the last look.
  [[nodiscard]] bool is_asleep() const { return is_asleep_; }

 private:
  pid_t group_;
  double cpu_seconds_ = -1;
  double spent_ = 0;
  double waited_ = 0;
  bool is_asleep_ = false;
};

}  // namespace trisafe::subjects
