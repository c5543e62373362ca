#include "subjects/host/process.hpp"

#include <poll.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include <chrono>

#include "subjects/host/group_clock.hpp"

namespace trisafe::subjects {
namespace {

using oracle::Ending;

constexpr int kTickMilliseconds = GroupClock::kMillisecondsBetweenLooks;

}  // namespace

Process::Process(const SubjectSpec& spec)
    : request_fd_(memfd_create("trisafe-requests", MFD_CLOEXEC)),
      reply_fd_(memfd_create("trisafe-replies", MFD_CLOEXEC)) {
  std::array<int, 2> ends{-1, -1};
  socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data());
  control_.emplace(ends[0]);
  const Descriptor their_control(ends[1]);
  const std::initializer_list<Child::Passed> descriptors{
      {their_control, kControlFd}, {request_fd_, kRequestFd}, {reply_fd_, kReplyFd}};
  child_.emplace(spec, descriptors);
}

void Process::wait_for_done(double seconds, double startup, Exchange& result) {
  using Clock = std::chrono::steady_clock;
  std::array<pollfd, 2> watched{{{*control_, POLLIN, 0}, {child_->output(), POLLIN, 0}}};
  GroupClock clock(child_->pid());
  Clock::time_point last_look = Clock::now();
  std::uint64_t calls = status().calls;
  while (true) {
    poll(watched.data(), watched.size(), watched[0].fd < 0 ? 1 : kTickMilliseconds);
    if ((watched[1].revents & POLLIN) != 0) child_->drain_output(result.output);
    if (watched[1].revents == POLLHUP) watched[1].fd = -1;
    char done = 0;
    if (watched[0].revents != 0 && read(*control_, &done, 1) == 1) {
      child_->drain_output(result.output);
      return;
    }
    if (watched[0].revents != 0) watched[0].fd = -1;

    if (child_->has_ended()) {
      child_->drain_output(result.output);
      explain_death(child_->stop(), result);
      return;
    }
    const double elapsed = std::chrono::duration<double>(Clock::now() - last_look).count();
    if (elapsed < 1e-3 * kTickMilliseconds) continue;
    last_look = Clock::now();
    if (const std::uint64_t now = status().calls; now != calls) {
      calls = now;
      clock.reset();
      continue;
    }
    clock.lap(elapsed);
    const double limit = seconds + (status().is_first_call ? startup : 0);
    if (clock.spent() > limit || clock.waited() > 60 * limit) {
      result.ending = clock.spent() > limit ? Ending::hung : Ending::lost;
      result.cause =
          clock.spent() > limit ? "no answer within the time limit" : "the worker was not allowed to run";
      child_->stop();
      return;
    }
  }
}

Exchange Process::exchange(Request request, double seconds, double startup) {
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

}  // namespace trisafe::subjects
