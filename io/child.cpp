#include "io/child.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "io/error.hpp"

namespace trisafe::io {
namespace {

/// The child's exit status says what the bytes in the pipe are.
enum ChildStatus { kReturned = 0, kThrewError = 70, kRanOutOfMemory = 71, kFailed = 72 };

[[noreturn]] void send_and_exit(int pipe, std::string_view bytes, ChildStatus status) {
  while (!bytes.empty()) {
    const ssize_t sent = write(pipe, bytes.data(), bytes.size());
    if (sent < 0 && errno != EINTR) _exit(kFailed);
    if (sent > 0) bytes.remove_prefix(static_cast<std::size_t>(sent));
  }
  _exit(status);
}

[[noreturn]] void be_child(int pipe, const std::function<std::string()>& work) {
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
  try {
    send_and_exit(pipe, work(), kReturned);
  } catch (const Error& error) {
    send_and_exit(pipe, error.what(), kThrewError);
  } catch (const std::bad_alloc&) {
    _exit(kRanOutOfMemory);
  } catch (...) {
    _exit(kFailed);
  }
}

/// The parent's end. Closing the pipe ends a child that is still writing.
class RunningChild {
 public:
  RunningChild(pid_t id, int pipe) : id_(id), pipe_(pipe) {}
  RunningChild(const RunningChild&) = delete;
  RunningChild& operator=(const RunningChild&) = delete;
  ~RunningChild() {
    if (pipe_ >= 0) wait();
  }

  [[nodiscard]] std::string read_all() const {
    std::string bytes;
    std::array<char, 65536> block;
    for (ssize_t got = 0; (got = read(pipe_, block.data(), block.size())) != 0;) {
      if (got < 0 && errno != EINTR)
        throw Error("cannot read from a child process: {}", std::strerror(errno));
      if (got > 0) bytes.append(block.data(), static_cast<std::size_t>(got));
    }
    return bytes;
  }

  int wait() {
    close(pipe_);
    pipe_ = -1;
    int status = 0;
    while (waitpid(id_, &status, 0) < 0) {
      if (errno != EINTR) return kFailed;
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : kFailed;
  }

 private:
  pid_t id_;
  int pipe_;
};

}  // namespace

std::optional<std::string> run_in_child(const std::function<std::string()>& work) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw Error("cannot make a pipe: {}", std::strerror(errno));
  const pid_t id = fork();
  const int cause = errno;
  close(ends[id == 0 ? 0 : 1]);
  if (id == 0) be_child(ends[1], work);
  if (id < 0) {
    close(ends[0]);
    throw Error("cannot start a process: {}", std::strerror(cause));
  }
  RunningChild child(id, ends[0]);
  std::string bytes = child.read_all();
  const int status = child.wait();
  if (status == kThrewError) throw Error("{}", bytes);
  if (status == kRanOutOfMemory) throw std::bad_alloc();
  return status == kReturned ? std::optional(std::move(bytes)) : std::nullopt;
}

}  // namespace trisafe::io
