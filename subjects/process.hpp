// One worker process, and the watch kept over it.
#pragma once

#include <sys/types.h>

#include <optional>

#include "subjects/archive.hpp"
#include "subjects/protocol.hpp"
#include "subjects/shared_file.hpp"

namespace trisafe::suites {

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

/// The kernel kills the worker when the thread that started it ends, so a Process belongs to that thread.
class Process {
 public:
  struct Exchange {
    oracle::Ending ending = oracle::Ending::returned;  ///< Unless `returned`, the process is gone.

    std::size_t step = 0;  ///< Of the problem that a dead worker was examining.
    std::string cause;     ///< Such as "Segmentation fault".
    std::string output;    ///< The end of what the subject printed.
  };

  /// `environment` holds NAME=VALUE settings on top of ours.
  explicit Process(const std::vector<std::string>& environment);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// Adds a message to the next request.
  template <class Message>
  void add(const Message& message) {
    encoder_.put(message);
  }
  /// Sends the request and waits for all replies. A worker hangs if one call takes `seconds`, or a routine's
  /// first call `startup` more.
  Exchange exchange(Request request, double seconds, double startup = 0);
  /// Takes the next reply, if a whole one is left. Those that a dead worker made are still there.
  template <class Message>
  [[nodiscard]] bool take(Message& message) {
    return !replies_.at_end() && decoder_.get(message);
  }

 private:
  void wait_for_done(double seconds, double startup, Exchange& result);
  void drain_output(std::string& tail) const;
  int stop();
  [[nodiscard]] WorkerStatus& status() const { return *static_cast<WorkerStatus*>(replies_.header()); }

  Descriptor request_fd_;
  Descriptor reply_fd_;
  SharedFile requests_{request_fd_, SharedFile::Access::read_and_write};
  SharedFile replies_{reply_fd_, SharedFile::Access::read_and_write, sizeof(WorkerStatus)};
  Encoder encoder_{requests_};
  Decoder decoder_{replies_};
  std::optional<Descriptor> control_;
  std::optional<Descriptor> output_;
  pid_t pid_ = -1;
};

}  // namespace trisafe::suites
