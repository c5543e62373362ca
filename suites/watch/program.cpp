#include "suites/watch/program.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <fstream>

#include "io/error.hpp"
#include "io/installation.hpp"
#include "suites/linking/launch.hpp"
#include "suites/watch/channel.hpp"

namespace trisafe::watch {
namespace {

constexpr std::array kPassedOn{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2};

std::atomic<pid_t> recipient;
std::array<struct sigaction, kPassedOn.size()> own_actions;

void pass_on(int signal, siginfo_t* origin, void* /*context*/) {
  const int kept = errno;
  if (const pid_t to = recipient; to > 0 && origin->si_code != SI_KERNEL && origin->si_pid != to)
    kill(to, signal);
  errno = kept;
}

}  // namespace

bool Exit::was_killed() const { return WIFSIGNALED(status); }

bool Exit::did_not_load() const { return WIFEXITED(status) && WEXITSTATUS(status) == 127; }

std::string Exit::text() const {
  return was_killed() ? fmt::format("died of signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)))
                      : fmt::format("exited with status {}", WEXITSTATUS(status));
}

Program::Program(const std::filesystem::path& file, std::vector<std::string> words,
                 const std::string& channel) {
  const linking::Launch launch(file, std::move(words), io::recorder_library(), linking::Order::last);
  // A successful exec closes this pipe, and a failed one sends its cause.
  std::array<int, 2> verdict{};
  if (pipe2(verdict.data(), O_CLOEXEC) != 0) throw Error("cannot make a pipe: {}", std::strerror(errno));
  sigset_t passed_on;
  sigset_t mask;
  sigemptyset(&passed_on);
  for (const int signal : kPassedOn) sigaddset(&passed_on, signal);
  sigprocmask(SIG_BLOCK, &passed_on, &mask);
  process_ = fork();
  if (process_ == 0) {
    sigprocmask(SIG_SETMASK, &mask, nullptr);
    if (setenv(kChannelVariable, channel.c_str(), 1) == 0) launch.replace_process();
    [[maybe_unused]] const ssize_t sent = write(verdict[1], &errno, sizeof errno);
    _exit(127);
  }
  int cause = process_ < 0 ? errno : 0;
  close(verdict[1]);
  if (read(verdict[0], &cause, sizeof cause) > 0) reap(0);
  close(verdict[0]);
  if (cause == 0) {
    recipient = process_;
    struct sigaction action {};
    action.sa_sigaction = pass_on;
    action.sa_flags = SA_SIGINFO | SA_RESTART;
    for (std::size_t k = 0; k < kPassedOn.size(); ++k) sigaction(kPassedOn[k], &action, &own_actions[k]);
  }
  sigprocmask(SIG_SETMASK, &mask, nullptr);
  if (cause != 0) throw Error("cannot run {}: {}", file.string(), std::strerror(cause));
}

Program::~Program() { reap(0); }

std::optional<Exit> Program::poll() {
  reap(WNOHANG);
  return exit_;
}

void Program::reap(int options) {
  int status = 0;
  if (exit_ || waitpid(process_, &status, options) != process_) return;
  exit_ = Exit{process_, status};
  if (recipient.exchange(0) == 0) return;
  for (std::size_t k = 0; k < kPassedOn.size(); ++k) sigaction(kPassedOn[k], &own_actions[k], nullptr);
}

bool is_running(pid_t process) {
  std::string line;
  std::getline(std::ifstream(fmt::format("/proc/{}/stat", process)), line, '\0');
  const std::size_t name_end = line.rfind(") ");
  return name_end != std::string::npos && line[name_end + 2] != 'Z';
}

}  // namespace trisafe::watch
