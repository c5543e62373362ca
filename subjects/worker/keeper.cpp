#include "subjects/worker/keeper.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>

#include "subjects/common/protocol.hpp"

namespace trisafe::subjects {

int keep_program(const char* command) {
  std::signal(SIGTERM, [](int) { kill(0, SIGKILL); });
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  const pid_t shell = fork();
  if (shell == 0) execl("/bin/sh", "sh", "-c", command, nullptr);
  if (shell <= 0) {
    std::perror("cannot start /bin/sh");
    return kWorkerTrouble;
  }
  close(STDIN_FILENO);
  close(STDOUT_FILENO);
  int status = 0;
  while (waitpid(shell, &status, 0) < 0) {
    if (errno != EINTR) return kWorkerTrouble;
  }
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

}  // namespace trisafe::subjects
