// One worker process, and the watch kept over it.
#pragma once

#include <sys/types.h>

#include <optional>

#include "suites/subjects/protocol.hpp"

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
    std::string replies;
    std::string cause;   ///< Such as "Segmentation fault".
    std::string output;  ///< The end of what the subject printed.
  };

  /// `environment` holds NAME=VALUE settings on top of ours.
  explicit Process(const std::vector<std::string>& environment);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// Sends a request and waits for all replies. A worker hangs if it spends `seconds` without adding one.
  Exchange exchange(Request request, std::string_view bytes, double seconds);

 private:
  void wait_for_done(double seconds, Exchange& result);
  void drain_output(std::string& tail) const;
  int stop();

  Descriptor requests_;
  Descriptor replies_;
  std::optional<Descriptor> control_;
  std::optional<Descriptor> output_;
  pid_t pid_ = -1;
};

}  // namespace trisafe::suites
