#include "subjects/worker/counters.hpp"

#include <sys/syscall.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "subjects/common/protocol.hpp"

namespace trisafe::subjects {
namespace {

/// The original dies at once, so that the crash is seen as it would be without counters.
void crash_and_leave_copy(int number) {
  // fork() would run the library's handlers and take the heap's lock, and either may wait for ever here.
  if (syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0) == 0) {
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO, kControlFd}) close(stream);
    std::exit(0);
  }
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

bool keep_counters() {
  if (std::getenv(kCountersVariable) == nullptr) return false;
  // The crash may be an overflow of the stack.
  constexpr std::size_t kStackBytes = 1 << 20;
  static char* const spare = new char[kStackBytes];
  const stack_t stack{.ss_sp = spare, .ss_flags = 0, .ss_size = kStackBytes};
  sigaltstack(&stack, nullptr);
  struct sigaction action {};
  action.sa_flags = SA_ONSTACK;
  sigfillset(&action.sa_mask);
  action.sa_handler = crash_and_leave_copy;
  for (const int number : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP})
    sigaction(number, &action, nullptr);
  action.sa_handler = [](int) { std::exit(kWorkerTrouble); };
  sigaction(SIGTERM, &action, nullptr);
  return true;
}

}  // namespace trisafe::subjects
