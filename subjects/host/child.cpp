#include "subjects/host/child.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstring>
#include <sstream>
#include <thread>

#include "io/error.hpp"
#include "io/installation.hpp"
#include "subjects/common/processes.hpp"

namespace trisafe::subjects {
namespace {

/// Under `trisafe run`, our own routines would be judged in the subject's name.
std::string without_replacer(const std::string& libraries) {
  std::istringstream list(libraries);
  std::string others;
  for (std::string library; std::getline(list, library, ':');) {
    if (std::filesystem::path(library).filename() != io::replacer_library().filename())
      others += (others.empty() ? "" : ":") + library;
  }
  return others;
}

/// Vendors get one thread unless the subject says otherwise: there is one job for each core already.
/// Fortran's output is not buffered, so that it belongs to the call that made it. For a program, our own
/// environment overrides these too.
std::vector<std::string> full_environment(const SubjectSpec& spec) {
  const bool keeps_ours = spec.load.source == Source::program;
  std::vector<std::string> settings;
  const auto add_if_new = [&](std::string_view setting) {
    const std::string_view name = setting.substr(0, setting.find('=') + 1);
    const auto has_name = [&](const std::string& other) { return other.starts_with(name); };
    if (std::none_of(settings.begin(), settings.end(), has_name)) settings.emplace_back(setting);
  };
  std::for_each(spec.environment.rbegin(), spec.environment.rend(), add_if_new);
  if (const char* libraries = std::getenv("LD_AUDIT")) add_if_new("LD_AUDIT=" + without_replacer(libraries));
  for (char** setting = environ; keeps_ours && *setting != nullptr; ++setting) add_if_new(*setting);
  for (const char* setting : {"OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1", "BLIS_NUM_THREADS=1",
                              "MKL_NUM_THREADS=1", "GFORTRAN_UNBUFFERED_PRECONNECTED=y"})
    add_if_new(setting);
  for (char** setting = environ; *setting != nullptr; ++setting) add_if_new(*setting);
  // Without the %m, each process would write over the counters of Clang's that the others have left.
  add_if_new("LLVM_PROFILE_FILE=default_%m.profraw");
  if (spec.has_counters) add_if_new(fmt::format("{}=1", kCountersVariable));
  return settings;
}

/// An exit can hang, as it does when it joins threads that a copy of the process does not have.
void let_counters_be_written(pid_t group) {
  using namespace std::chrono_literals;
  kill(-group, SIGTERM);
  const auto end = std::chrono::steady_clock::now() + 5s;
  while (std::ranges::any_of(members_of(group), is_alive) && std::chrono::steady_clock::now() < end)
    std::this_thread::sleep_for(1ms);
}

}  // namespace

void explain_death(int status, Exchange& result) {
  if (WIFEXITED(status)) {
    result.ending = WEXITSTATUS(status) == kWorkerTrouble ? oracle::Ending::lost : oracle::Ending::exited;
    result.cause = fmt::format("exit status {}", WEXITSTATUS(status));
    return;
  }
  const int signal = WTERMSIG(status);
  result.signal = signal;
  const bool from_outside =
      signal == SIGKILL || signal == SIGTERM || signal == SIGINT || signal == SIGHUP || signal == SIGXCPU;
  result.ending = from_outside ? oracle::Ending::lost : oracle::Ending::crashed;
  result.cause = strsignal(signal);
}

Descriptor::Descriptor(int fd) : fd_(fd) {
  if (fd < 0) throw Error("cannot open a file for a worker: {}", std::strerror(errno));
  // Keep clear of the numbers that the worker's own descriptors are moved to.
  if (fd > STDERR_FILENO && (fd < kControlFd || fd > kReplyFd)) return;
  fd_ = fcntl(fd, (fcntl(fd, F_GETFD) & FD_CLOEXEC) != 0 ? F_DUPFD_CLOEXEC : F_DUPFD, kReplyFd + 1);
  close(fd);
}

Descriptor::~Descriptor() { close(fd_); }

Pipe::Pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) ends[0] = -1;
  reading.emplace(ends[0]);
  writing.emplace(ends[1]);
}

Child::Child(const SubjectSpec& spec, std::initializer_list<Passed> descriptors)
    : has_counters_(spec.has_counters) {
  fcntl(output(), F_SETFL, O_NONBLOCK);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_adddup2(&actions, *output_.writing, stream);
  for (const Passed& passed : descriptors)
    posix_spawn_file_actions_adddup2(&actions, passed.ours, passed.theirs);
  // In a group of its own, Ctrl-C does not reach the worker, and one kill reaches all that the subject
  // started.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

  std::string program = io::worker_program().string();
  std::string parent = std::to_string(getpid());
  std::string command = spec.load.path;
  const std::array<char*, 4> arguments{
      program.data(), parent.data(), spec.load.source == Source::program ? command.data() : nullptr, nullptr};
  std::vector<std::string> settings = full_environment(spec);
  std::vector<char*> pointers(settings.size() + 1);
  std::transform(settings.begin(), settings.end(), pointers.begin(),
                 [](std::string& setting) { return setting.data(); });
  const int failure =
      posix_spawn(&pid_, program.c_str(), &actions, &attributes, arguments.data(), pointers.data());
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  output_.writing.reset();
  if (failure != 0) throw Error("cannot start the worker {}: {}", program, std::strerror(failure));
}

bool Child::has_ended() const {
  siginfo_t death{};
  return waitid(P_PID, static_cast<id_t>(pid_), &death, WEXITED | WNOHANG | WNOWAIT) == 0 &&
         death.si_pid != 0;
}

int Child::stop() {
  int status = 0;
  if (pid_ < 0) return status;
  if (has_counters_) let_counters_be_written(pid_);
  kill(-pid_, SIGKILL);
  kill(pid_, SIGKILL);
  while (waitpid(pid_, &status, 0) < 0 && errno == EINTR) {
  }
  pid_ = -1;
  return status;
}

void Child::drain_output(std::string& tail) const {
  std::array<char, 65536> block;
  const ssize_t count = read(output(), block.data(), block.size());
  tail.append(block.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  tail.erase(0, tail.size() - std::min<std::size_t>(tail.size(), 4096));
}

}  // namespace trisafe::subjects
