// A running trisafe-worker, with all that it starts.
#pragma once

#include <sys/types.h>

#include <optional>

#include "subjects/host/connection.hpp"

namespace trisafe::subjects {

class Descriptor {
 public:
  /// Throws an Error if `fd` is -1.
  explicit Descriptor(int fd);
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();
  operator int() const { return fd_; }

 private:
  int fd_;
};

/// Each end is open until it is reset.
struct Pipe {
  Pipe();
  std::optional<Descriptor> reading;
  std::optional<Descriptor> writing;
};

/// The kernel ends the child when the thread that started it ends, so a Child belongs to that thread.
class Child {
 public:
  struct Passed {
    int ours;
    int theirs;
  };

  /// The child has the shell run a subject that is a program. Unless they are passed, its standard input is
  /// empty and its standard output joins its errors.
  Child(const SubjectSpec& spec, std::initializer_list<Passed> descriptors);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() { stop(); }

  /// Also its process group.
  [[nodiscard]] pid_t pid() const { return pid_; }
  /// Readable when it has printed something.
  [[nodiscard]] int output() const { return *output_.reading; }
  /// Adds what it printed to `tail`, which keeps the last few thousand bytes.
  void drain_output(std::string& tail) const;
  [[nodiscard]] bool has_ended() const;
  /// Kills what is left of it, once any counters are written, and returns its status as waitpid() gives it.
  int stop();

 private:
  Pipe output_;
  pid_t pid_ = -1;
  bool has_counters_;
};

/// Sets the ending and its cause from a status of waitpid()'s.
void explain_death(int status, Exchange& result);

}  // namespace trisafe::subjects
