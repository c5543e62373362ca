// How the processes of a program end once their input has. No case is to blame for that, but a crash there
// may come from memory that a call has damaged.
#pragma once

#include <atomic>
#include <mutex>
#include <string>

namespace trisafe::subjects {

/// All processes of one subject share it, from any thread.
class Exits {
 public:
  Exits() = default;
  Exits(const Exits&) = delete;
  Exits& operator=(const Exits&) = delete;
  /// Warns of a bad exit that nobody has taken.
  ~Exits();

  /// `how` is the cause, with the program's last words.
  void note_bad(const std::string& subject, const std::string& how);
  /// A sentence on the first bad exit, or nothing.
  [[nodiscard]] std::string take_notice();

  /// Set once a process has stayed after its input ended, so that the others are not awaited as long.
  std::atomic<bool> lingers = false;

 private:
  std::mutex mutex_;
  std::string notice_;
  bool was_taken_ = false;
};

}  // namespace trisafe::subjects
