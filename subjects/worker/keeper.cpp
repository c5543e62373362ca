#include "subjects/worker/keeper.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>

#include "subjects/common/processes.hpp"
#include "subjects/common/protocol.hpp"

namespace trisafe::subjects {
namespace {

unsigned char shell_status(int status) {
  return static_cast<unsigned char>(WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status));
}

int cannot_start() {
  std::perror("cannot start /bin/sh");
  return kWorkerTrouble;
}

/// The children of each that dies become ours, so this goes on until none is left that we may kill.
void kill_descendants() {
  for (bool killed_one = true; killed_one;) {
    killed_one = false;
    for (const pid_t child : children_of(getpid())) {
      if (kill(child, SIGKILL) != 0) continue;
      waitpid(child, nullptr, 0);
      killed_one = true;
    }
  }
}

/// Runs the command, and adopts all that it leaves behind, such as a daemon in a session of its own. Those
/// live until trisafe ends, since one may be a connection that ssh shares. If there are none, it returns the
/// shell's status; otherwise it writes that to `status_pipe`.
int run_and_adopt(const char* command, int status_pipe) {
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  const pid_t shell = fork();
  if (shell == 0) execl("/bin/sh", "sh", "-c", command, nullptr);
  if (shell <= 0) return cannot_start();
  // It must survive the kill that ends the program's group.
  setpgid(0, 0);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) close(stream);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGCHLD, [](int) {});
  sigset_t deaths;
  sigset_t usual;
  sigemptyset(&deaths);
  sigaddset(&deaths, SIGCHLD);
  sigprocmask(SIG_BLOCK, &deaths, &usual);
  sigdelset(&usual, SIGCHLD);
  pollfd lifeline{.fd = kControlFd, .events = POLLIN, .revents = 0};
  do {
    std::optional<unsigned char> result;
    int status = 0;
    pid_t ended = 0;
    while ((ended = waitpid(-1, &status, WNOHANG)) > 0)
      result = ended == shell ? shell_status(status) : result;
    if (ended < 0) return result.value_or(0);
    if (result && write(status_pipe, &*result, 1) < 0) close(status_pipe);
  } while (ppoll(&lifeline, 1, nullptr, &usual) < 0 && errno == EINTR);
  kill_descendants();
  return kWorkerTrouble;
}

}  // namespace

int keep_program(const char* command) {
  std::array<int, 2> status_pipe{};
  fcntl(kControlFd, F_SETFD, FD_CLOEXEC);
  const pid_t adopter = pipe2(status_pipe.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (adopter == 0) _exit(run_and_adopt(command, status_pipe[1]));
  if (adopter < 0) return cannot_start();
  for (const int end : {STDIN_FILENO, STDOUT_FILENO, status_pipe[1]}) close(end);
  if (unsigned char result = 0; read(status_pipe[0], &result, 1) == 1) return result;
  int status = 0;
  return waitpid(adopter, &status, 0) == adopter ? shell_status(status) : kWorkerTrouble;
}

}  // namespace trisafe::subjects
