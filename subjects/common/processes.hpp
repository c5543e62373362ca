// What /proc tells of running processes, any of which may vanish at any time.
#pragma once

#include <sys/types.h>

#include <set>
#include <string>
#include <vector>

namespace trisafe::subjects {

std::vector<pid_t> members_of(pid_t group);
std::vector<pid_t> children_of(pid_t parent);

/// False also for one that has ended and has not been waited for.
bool is_alive(pid_t process);

/// Whether any of its threads is neither asleep nor dead.
bool has_waking_thread(pid_t process);

/// The files whose machine code it has in memory.
std::set<std::string> code_files_of(pid_t process);

}  // namespace trisafe::subjects
