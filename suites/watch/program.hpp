// The watched program's first process.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace trisafe::watch {

/// How it ended.
struct Exit {
  pid_t process = 0;
  int status = 0;  ///< As waitpid gives it.

  [[nodiscard]] bool failed() const { return status != 0; }
  [[nodiscard]] bool was_killed() const;
  /// Whether the status is the one with which the dynamic linker gives up.
  [[nodiscard]] bool did_not_load() const;
  /// Such as "exited with status 3".
  [[nodiscard]] std::string text() const;
};

/// It gets our streams, environment and signal state as we got them, and the recorder. While it lives, a
/// signal that a process sends us is passed on. One from the terminal has reached it already.
class Program {
 public:
  /// `channel` is the value of kChannelVariable.
  Program(const std::filesystem::path& file, std::vector<std::string> words, const std::string& channel);
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  /// Waits for it, so that an error of ours does not cost the user the program's work.
  ~Program();

  /// Nothing while it runs.
  std::optional<Exit> poll();

 private:
  void reap(int options);

  pid_t process_ = 0;
  std::optional<Exit> exit_;
};

/// False for one that has ended, whether or not its parent has collected it.
bool is_running(pid_t process);

}  // namespace trisafe::watch
