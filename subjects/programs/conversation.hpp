// The pipes to a subject that is a program, and the watch kept over it.
#pragma once

#include <functional>

#include "subjects/host/child.hpp"
#include "subjects/programs/replies.hpp"
#include "subjects/programs/requests.hpp"

namespace trisafe::subjects {

class Conversation {
 public:
  /// `spec` must outlive it.
  explicit Conversation(const SubjectSpec& spec);
  Conversation(const Conversation&) = delete;
  Conversation& operator=(const Conversation&) = delete;
  /// Ends its input, and gives it a moment to leave by itself. How it leaves goes to the spec's `exits`.
  ~Conversation();

  struct Progress {
    std::size_t awaited;  ///< How many replies are still to come.
    double seconds;       ///< How long the next may take.
  };

  /// Sends the requests while it waits, and calls `take` whenever there may be more replies, until none is
  /// awaited or the program is gone.
  Exchange run(const std::function<Progress()>& take);

  [[nodiscard]] pid_t group() const { return child_.pid(); }

  Requests requests;
  Replies replies;

 private:
  /// Each says how many bytes it moved.
  std::size_t send();
  std::size_t receive();
  /// Returns the status as waitpid() gives it.
  int explain_end(Exchange& result);

  const SubjectSpec& spec_;
  Pipe to_program_;  ///< We keep both ends, so that writing to a dead program raises no signal.
  Pipe from_program_;
  Child child_;
  std::vector<char> block_;
  bool is_idle_ = false;  ///< It is alive, and has answered all that it was asked.
};

}  // namespace trisafe::subjects
