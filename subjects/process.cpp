#include "subjects/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstring>
#include <fstream>

#include "io/error.hpp"
#include "io/installation.hpp"

namespace trisafe::suites {
namespace {

using oracle::Ending;

constexpr int kTickMilliseconds = 20;

/// Vendors get one thread unless the subject says otherwise: there is one job for each core already.
/// Fortran's output is not buffered, so that it belongs to the call that made it.
std::vector<std::string> full_environment(const std::vector<std::string>& own) {
  std::vector<std::string> settings;
  const auto add_if_new = [&](std::string_view setting) {
    const std::string_view name = setting.substr(0, setting.find('=') + 1);
    const auto has_name = [&](const std::string& other) { return other.starts_with(name); };
    if (std::none_of(settings.begin(), settings.end(), has_name)) settings.emplace_back(setting);
  };
  std::for_each(own.rbegin(), own.rend(), add_if_new);
  for (const char* setting : {"OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1", "BLIS_NUM_THREADS=1",
                              "MKL_NUM_THREADS=1", "GFORTRAN_UNBUFFERED_PRECONNECTED=y"})
    add_if_new(setting);
  for (char** setting = environ; *setting != nullptr; ++setting) add_if_new(*setting);
  return settings;
}

/// The time that a worker has spent computing or asleep. Time for which a busy machine kept it waiting, or
/// for which it was stopped, does not count, so load cannot turn into a verdict.
class Stopwatch {
 public:
  explicit Stopwatch(pid_t pid) : pid_(pid) {}

  /// The seconds since the last lap. The first lap only starts the watch.
  double lap(double wall_seconds) {
    clockid_t clock{};
    timespec used{};
    if (clock_getcpuclockid(pid_, &clock) != 0 || clock_gettime(clock, &used) != 0) return wall_seconds;
    const double now = static_cast<double>(used.tv_sec) + 1e-9 * static_cast<double>(used.tv_nsec);
    const double computing = cpu_seconds_ < 0 ? 0 : now - cpu_seconds_;
    cpu_seconds_ = now;
    std::string status;
    std::getline(std::ifstream(fmt::format("/proc/{}/stat", pid_)), status);
    return status.find(") S ") != std::string::npos ? wall_seconds : computing;
  }

 private:
  pid_t pid_;
  double cpu_seconds_ = -1;
};

void explain_death(int status, Process::Exchange& result) {
  if (WIFEXITED(status)) {
    result.ending = WEXITSTATUS(status) == kWorkerTrouble ? Ending::lost : Ending::exited;
    result.cause = fmt::format("exit status {}", WEXITSTATUS(status));
    return;
  }
  const int signal = WTERMSIG(status);
  const bool from_outside =
      signal == SIGKILL || signal == SIGTERM || signal == SIGINT || signal == SIGHUP || signal == SIGXCPU;
  result.ending = from_outside ? Ending::lost : Ending::crashed;
  result.cause = strsignal(signal);
}

}  // namespace

Descriptor::Descriptor(int fd) : fd_(fd) {
  if (fd < 0) throw Error("cannot open a file for a worker: {}", std::strerror(errno));
  // Keep clear of the numbers that the worker's own descriptors are moved to.
  if (fd > STDERR_FILENO && (fd < kControlFd || fd > kReplyFd)) return;
  fd_ = fcntl(fd, (fcntl(fd, F_GETFD) & FD_CLOEXEC) != 0 ? F_DUPFD_CLOEXEC : F_DUPFD, kReplyFd + 1);
  close(fd);
}

Descriptor::~Descriptor() { close(fd_); }

Process::Process(const std::vector<std::string>& environment)
    : request_fd_(memfd_create("trisafe-requests", MFD_CLOEXEC)),
      reply_fd_(memfd_create("trisafe-replies", MFD_CLOEXEC)) {
  std::array<int, 2> ends{-1, -1};
  socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data());
  control_.emplace(ends[0]);
  const Descriptor their_control(ends[1]);
  if (pipe2(ends.data(), O_CLOEXEC) != 0) ends[0] = -1;
  output_.emplace(ends[0]);
  const Descriptor their_output(ends[1]);
  fcntl(*output_, F_SETFL, O_NONBLOCK);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  for (const auto& [from, to] : {std::pair<int, int>{their_output, STDOUT_FILENO},
                                 {their_output, STDERR_FILENO},
                                 {their_control, kControlFd},
                                 {request_fd_, kRequestFd},
                                 {reply_fd_, kReplyFd}}) {
    posix_spawn_file_actions_adddup2(&actions, from, to);
  }
  // In a group of its own, Ctrl-C does not reach the worker, and one kill reaches all that the subject
  // started.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

  std::string program = worker_program().string();
  std::string parent = std::to_string(getpid());
  const std::array<char*, 3> arguments{program.data(), parent.data(), nullptr};
  std::vector<std::string> settings = full_environment(environment);
  std::vector<char*> pointers(settings.size() + 1);
  std::transform(settings.begin(), settings.end(), pointers.begin(),
                 [](std::string& setting) { return setting.data(); });
  const int failure =
      posix_spawn(&pid_, program.c_str(), &actions, &attributes, arguments.data(), pointers.data());
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  if (failure != 0) throw Error("cannot start the worker {}: {}", program, std::strerror(failure));
}

Process::~Process() { stop(); }

int Process::stop() {
  int status = 0;
  if (pid_ < 0) return status;
  kill(-pid_, SIGKILL);
  kill(pid_, SIGKILL);
  while (waitpid(pid_, &status, 0) < 0 && errno == EINTR) {
  }
  pid_ = -1;
  return status;
}

void Process::drain_output(std::string& tail) const {
  std::array<char, 65536> block;
  const ssize_t count = read(*output_, block.data(), block.size());
  tail.append(block.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  tail.erase(0, tail.size() - std::min<std::size_t>(tail.size(), 4096));
}

void Process::wait_for_done(double seconds, double startup, Exchange& result) {
  using Clock = std::chrono::steady_clock;
  std::array<pollfd, 2> watched{{{*control_, POLLIN, 0}, {*output_, POLLIN, 0}}};
  Stopwatch stopwatch(pid_);
  Clock::time_point last_look = Clock::now();
  std::uint64_t calls = status().calls;
  double spent = 0;
  double waited = 0;
  while (true) {
    poll(watched.data(), watched.size(), watched[0].fd < 0 ? 1 : kTickMilliseconds);
    if ((watched[1].revents & POLLIN) != 0) drain_output(result.output);
    if (watched[1].revents == POLLHUP) watched[1].fd = -1;
    char done = 0;
    if (watched[0].revents != 0 && read(*control_, &done, 1) == 1) {
      drain_output(result.output);
      return;
    }
    if (watched[0].revents != 0) watched[0].fd = -1;

    siginfo_t death{};
    if (waitid(P_PID, static_cast<id_t>(pid_), &death, WEXITED | WNOHANG | WNOWAIT) == 0 &&
        death.si_pid != 0) {
      drain_output(result.output);
      explain_death(stop(), result);
      return;
    }
    const double elapsed = std::chrono::duration<double>(Clock::now() - last_look).count();
    if (elapsed < 1e-3 * kTickMilliseconds) continue;
    last_look = Clock::now();
    // A long gap means that this process was suspended too.
    const double wall = std::min(elapsed, 5e-3 * kTickMilliseconds);
    spent += stopwatch.lap(wall);
    waited += wall;
    if (const std::uint64_t now = status().calls; now != calls) {
      calls = now;
      spent = waited = 0;
    }
    const double limit = seconds + (status().is_first_call ? startup : 0);
    if (spent > limit || waited > 60 * limit) {
      result.ending = spent > limit ? Ending::hung : Ending::lost;
      result.cause = spent > limit ? "no answer within the time limit" : "the worker was not allowed to run";
      stop();
      return;
    }
  }
}

Process::Exchange Process::exchange(Request request, double seconds, double startup) {
  const Order order{request, requests_.position()};
  requests_.start_writing();
  status().replied_bytes = 0;
  // If the worker is dead already, the wait finds that out.
  send(*control_, &order, sizeof order, MSG_NOSIGNAL);
  Exchange result;
  wait_for_done(seconds, startup, result);
  result.step = status().step;
  replies_.start_reading(status().replied_bytes);
  return result;
}

}  // namespace trisafe::suites
