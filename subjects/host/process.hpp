// One worker process, the memory that it shares with us, and the watch kept over it.
#pragma once

#include <optional>

#include "subjects/common/archive.hpp"
#include "subjects/common/shared_file.hpp"
#include "subjects/host/child.hpp"

namespace trisafe::subjects {

class Process {
 public:
  explicit Process(const SubjectSpec& spec);

  [[nodiscard]] pid_t group() const { return child_.value().pid(); }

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
  [[nodiscard]] WorkerStatus& status() const { return *static_cast<WorkerStatus*>(replies_.header()); }

  Descriptor request_fd_;
  Descriptor reply_fd_;
  SharedFile requests_{request_fd_, SharedFile::Access::read_and_write};
  SharedFile replies_{reply_fd_, SharedFile::Access::read_and_write, sizeof(WorkerStatus)};
  Encoder encoder_{requests_};
  Decoder decoder_{replies_};
  std::optional<Descriptor> control_;
  std::optional<Child> child_;
};

}  // namespace trisafe::subjects
