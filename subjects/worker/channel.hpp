// A worker's end of the protocol.
#pragma once

#include <unistd.h>

#include <cerrno>

#include "subjects/common/archive.hpp"
#include "subjects/common/protocol.hpp"
#include "subjects/common/shared_file.hpp"

namespace trisafe::subjects {

/// Ends the worker when the program is gone.
class Channel {
 public:
  /// Ends the previous turn and waits for the next request.
  Request next() {
    if (served_ && write(kControlFd, "d", 1) != 1) _exit(kWorkerTrouble);
    Order order{};
    ssize_t count = 0;
    while ((count = read(kControlFd, &order, sizeof order)) < 0 && errno == EINTR) {
    }
    if (count != sizeof order) _exit(kWorkerTrouble);
    served_ = true;
    requests_.start_reading(order.bytes);
    replies_.start_writing();
    return order.request;
  }

  [[nodiscard]] bool has_more() const { return !requests_.at_end(); }
  [[nodiscard]] WorkerStatus& status() const { return *static_cast<WorkerStatus*>(replies_.header()); }

  template <class Message>
  void receive(Message& message) {
    if (!decoder_.get(message)) _exit(kWorkerTrouble);
  }

  template <class Message>
  void reply(const Message& message) {
    encoder_.put(message);
    status().replied_bytes.store(replies_.position(), std::memory_order_release);
  }

 private:
  SharedFile requests_{kRequestFd, SharedFile::Access::read};
  SharedFile replies_{kReplyFd, SharedFile::Access::read_and_write, sizeof(WorkerStatus)};
  Decoder decoder_{requests_};
  Encoder encoder_{replies_};
  bool served_ = false;
};

}  // namespace trisafe::subjects
