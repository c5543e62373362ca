#include "suites/watch/program.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <fstream>
#include <sstream>

#include "io/error.hpp"
#include "io/installation.hpp"
#include "suites/watch/channel.hpp"

namespace trisafe::watch {
namespace {

constexpr std::array kPassedOn{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2};
constexpr std::array kSetByMain{SIGXFSZ, SIGCHLD};

/// Taken before main() runs.
const sigset_t kIgnoredAtStart = [] {
  sigset_t ignored;
  sigemptyset(&ignored);
  for (int signal = 1; signal < NSIG; ++signal) {
    struct sigaction action {};
    if (sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN) sigaddset(&ignored, signal);
  }
  return ignored;
}();

std::atomic<pid_t> recipient;
std::array<struct sigaction, kPassedOn.size()> own_actions;

void pass_on(int signal, siginfo_t* origin, void* /*context*/) {
  const int kept = errno;
  if (const pid_t to = recipient; to > 0 && origin->si_code != SI_KERNEL && origin->si_pid != to)
    kill(to, signal);
  errno = kept;
}

void restore_disposition(int signal) {
  std::signal(signal, sigismember(&kIgnoredAtStart, signal) == 1 ? SIG_IGN : SIG_DFL);
}

/// LD_AUDIT with the recorder in it once, after the user's own libraries.
std::string audit_libraries() {
  std::string recorder = io::recorder_library();
  if (!std::filesystem::exists(recorder)) throw Error("{} is missing; install trisafe again", recorder);
  if (recorder.find(':') != std::string::npos || recorder.size() >= NAME_MAX)
    throw Error("the dynamic linker cannot take {}: its path has a colon, or over 254 bytes", recorder);
  const char* earlier = std::getenv("LD_AUDIT");
  if (earlier == nullptr || *earlier == '\0') return recorder;
  return std::strstr(earlier, recorder.c_str()) != nullptr ? earlier
                                                           : fmt::format("{}:{}", earlier, recorder);
}

/// Of two settings for one tunable the later counts, so the user's own comes last.
std::string tunables() {
  const char* earlier = std::getenv("GLIBC_TUNABLES");
  return fmt::format("{}={}{}{}", kStaticTlsTunable, kSpareStaticTls, earlier != nullptr ? ":" : "",
                     earlier != nullptr ? earlier : "");
}

bool can_run(const std::filesystem::path& file) {
  std::error_code absent;
  return is_regular_file(file, absent) && access(file.c_str(), X_OK) == 0;
}

}  // namespace

std::filesystem::path find_program(const std::string& word) {
  if (word.find('/') != std::string::npos) {
    if (can_run(word)) return word;
    throw Error("cannot run {}: {}", word,
                access(word.c_str(), F_OK) == 0 ? "it is not an executable file" : std::strerror(errno));
  }
  const char* path = std::getenv("PATH");
  std::istringstream folders(std::string(path != nullptr ? path : "/bin:/usr/bin") + ':');
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::filesystem::path file = std::filesystem::path(folder.empty() ? "." : folder) / word;
    if (can_run(file)) return file;
  }
  throw Error("cannot run '{}': there is no such program in PATH", word);
}

bool Exit::was_killed() const { return WIFSIGNALED(status); }

bool Exit::did_not_load() const { return WIFEXITED(status) && WEXITSTATUS(status) == 127; }

std::string Exit::text() const {
  return was_killed() ? fmt::format("died of signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)))
                      : fmt::format("exited with status {}", WEXITSTATUS(status));
}

Program::Program(const std::filesystem::path& file, std::vector<std::string> words,
                 const std::string& channel) {
  const std::string audit = audit_libraries();
  const std::string tuning = tunables();
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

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
    for (const int signal : kSetByMain) restore_disposition(signal);
    sigprocmask(SIG_SETMASK, &mask, nullptr);
    if (setenv("LD_AUDIT", audit.c_str(), 1) == 0 && setenv("GLIBC_TUNABLES", tuning.c_str(), 1) == 0 &&
        setenv(kChannelVariable, channel.c_str(), 1) == 0)
      execvp(file.c_str(), arguments.data());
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
