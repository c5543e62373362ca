#include "subjects/programs/conversation.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <thread>

#include "subjects/host/group_clock.hpp"

namespace trisafe::subjects {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr int kPipeBytes = 1 << 20;
constexpr int kLookMilliseconds = GroupClock::kMillisecondsBetweenLooks;
/// What ssh exits with when the connection breaks, and also when the command dies of a signal.
constexpr int kSshTrouble = 255;

/// The reading end of a pipe that nobody writes to, and that closes when this process ends in any way.
int lifeline() {
  static const Pipe* const pipe = new Pipe;
  return pipe->reading.value();
}

}  // namespace

Conversation::Conversation(const SubjectSpec& spec)
    : spec_(spec),
      child_(spec, {{to_program_.reading.value(), STDIN_FILENO},
                    {from_program_.writing.value(), STDOUT_FILENO},
                    {lifeline(), kControlFd}}),
      block_(1 << 16) {
  from_program_.writing.reset();
  for (const int end : std::array<int, 2>{to_program_.writing.value(), from_program_.reading.value()}) {
    fcntl(end, F_SETFL, O_NONBLOCK);
    fcntl(end, F_SETPIPE_SZ, kPipeBytes);
  }
}

Conversation::~Conversation() {
  to_program_.writing.reset();
  if (!is_idle_) return;
  Exchange result;
  const Clock::time_point end = Clock::now() + (spec_.exits->lingers ? 500ms : 3000ms);
  for (; !child_.has_ended() && Clock::now() < end; std::this_thread::sleep_for(500us))
    child_.drain_output(result.output);
  if (!child_.has_ended()) {
    spec_.exits->lingers = true;
    return;
  }
  child_.drain_output(result.output);
  if (explain_end(result) != 0) spec_.exits->note_bad(spec_.name, result.last_words());
}

std::size_t Conversation::send() {
  const std::string_view unsent = requests.unsent();
  const ssize_t count = unsent.empty() ? 0 : write(*to_program_.writing, unsent.data(), unsent.size());
  if (count <= 0) return 0;
  requests.mark_sent(static_cast<std::size_t>(count));
  return static_cast<std::size_t>(count);
}

std::size_t Conversation::receive() {
  const ssize_t count = read(*from_program_.reading, block_.data(), block_.size());
  if (count <= 0) return 0;
  replies.add({block_.data(), static_cast<std::size_t>(count)});
  return static_cast<std::size_t>(count);
}

// A shell reports a signal as a status of 128 and its number, and so does the child.
int Conversation::explain_end(Exchange& result) {
  const int status = child_.stop();
  const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
  explain_death(code > 128 && code <= 128 + SIGSYS ? W_EXITCODE(0, code - 128) : status, result);
  result.may_be_the_way = code == kSshTrouble;
  return status;
}

Exchange Conversation::run(const std::function<Progress()>& take) {
  Exchange result;
  is_idle_ = false;
  std::array<pollfd, 3> watched{{{*from_program_.reading, POLLIN, 0},
                                 {child_.output(), POLLIN, 0},
                                 {*to_program_.writing, POLLOUT, 0}}};
  GroupClock clock(child_.pid());
  Clock::time_point last_look = Clock::now();
  for (Progress progress = take(); progress.awaited > 0;) {
    send();
    watched[2].fd = requests.unsent().empty() ? -1 : *to_program_.writing;
    poll(watched.data(), watched.size(), watched[0].fd < 0 ? 1 : kLookMilliseconds);
    if ((watched[1].revents & POLLIN) != 0) child_.drain_output(result.output);
    // In this order, all that it wrote before its end is read.
    const bool has_ended = (watched[0].revents & POLLIN) == 0 && child_.has_ended();
    const std::size_t received = receive();
    for (pollfd& end : watched) end.fd = end.revents == POLLHUP ? -1 : end.fd;
    const std::size_t awaited = progress.awaited;
    if (received > 0) progress = take();
    if (progress.awaited < awaited) {
      clock.reset();
      last_look = Clock::now();
      // Waking for each of many short replies would cost more than the calls.
      if (progress.awaited > 32 && received < block_.size()) std::this_thread::sleep_for(300us);
      continue;
    }
    if (has_ended && received == 0) {
      explain_end(result);
      break;
    }
    const std::chrono::duration<double> elapsed = Clock::now() - last_look;
    if (elapsed < 1ms * kLookMilliseconds) continue;
    last_look = Clock::now();
    clock.lap(elapsed.count());
    const bool is_late = clock.spent() > progress.seconds;
    if (!is_late && clock.waited() < 60 * progress.seconds) continue;
    result.ending = is_late ? oracle::Ending::hung : oracle::Ending::lost;
    result.cause = is_late ? "no answer within the time limit" : "the program was not allowed to run";
    result.may_be_the_way = is_late && clock.is_asleep();
    child_.stop();
    break;
  }
  child_.drain_output(result.output);
  is_idle_ = result.ending == oracle::Ending::returned;
  return result;
}

}  // namespace trisafe::subjects
