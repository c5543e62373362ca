#include "subjects/common/processes.hpp"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "io/text.hpp"

namespace trisafe::subjects {
namespace {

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

std::string folder_of(pid_t process) { return "/proc/" + std::to_string(process) + '/'; }

struct TaskStatus {
  char state = 'Z';
  pid_t parent = 0;
};

TaskStatus status_in(const std::string& folder) {
  std::string line;
  std::getline(std::ifstream(folder + "stat"), line, '\0');
  TaskStatus status;
  // The task's name comes first, in parentheses, and may hold any character.
  if (const std::size_t end = line.rfind(") "); end != std::string::npos)
    std::istringstream(line.substr(end + 2)) >> status.state >> status.parent;
  return status;
}

}  // namespace

std::vector<pid_t> members_of(pid_t group) {
  std::vector<pid_t> members = numbers_in("/proc");
  std::erase_if(members, [&](pid_t process) { return getpgid(process) != group; });
  return members;
}

std::vector<pid_t> children_of(pid_t parent) {
  std::vector<pid_t> children = numbers_in("/proc");
  std::erase_if(children, [&](pid_t process) { return status_in(folder_of(process)).parent != parent; });
  return children;
}

bool is_alive(pid_t process) { return status_in(folder_of(process)).state != 'Z'; }

bool has_waking_thread(pid_t process) {
  const std::string folder = folder_of(process) + "task/";
  return std::ranges::any_of(numbers_in(folder), [&](pid_t thread) {
    const char state = status_in(folder + std::to_string(thread) + '/').state;
    return state != 'S' && state != 'Z';
  });
}

std::set<std::string> code_files_of(pid_t process) {
  std::set<std::string> files;
  std::ifstream maps(folder_of(process) + "maps");
  // Such as "7f0c8a1000-7f0c8a2000 r-xp 00001000 fe:01 1234   /usr/lib/libblas.so.3".
  for (std::string line; std::getline(maps, line);) {
    const std::size_t path = line.find('/');
    std::error_code gone;
    if (path != std::string::npos && line[line.find(' ') + 3] == 'x' &&
        std::filesystem::is_regular_file(line.substr(path), gone))
      files.insert(line.substr(path));
  }
  return files;
}

}  // namespace trisafe::subjects
