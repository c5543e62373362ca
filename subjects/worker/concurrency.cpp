#include "subjects/worker/concurrency.hpp"

#include <semaphore.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <csignal>
#include <ctime>
#include <thread>

#include "io/error.hpp"

namespace trisafe::suites {
namespace {

using oracle::Answer;

constexpr int kInterruptions = 16;
/// A library that takes a lock keeps the other thread out, so the wait for that thread must end.
constexpr long kLongestWaitNanoseconds = 1'000'000;

/// What the signal handler shares with the two threads.
struct Rendezvous {
  const Caller* interrupted = nullptr;
  sem_t go{};
  sem_t done{};
  std::atomic<int> signals = 0;
  std::atomic<int> interruptions = 0;
} rendezvous;

void let_other_thread_run(int /*signal*/) {
  ++rendezvous.signals;
  if (rendezvous.interrupted == nullptr || !rendezvous.interrupted->is_in_library()) return;
  const int saved = errno;
  timespec until{};
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_sec += (until.tv_nsec + kLongestWaitNanoseconds) / 1'000'000'000;
  until.tv_nsec = (until.tv_nsec + kLongestWaitNanoseconds) % 1'000'000'000;
  while (sem_trywait(&rendezvous.done) == 0) {
  }
  sem_post(&rendezvous.go);
  sem_timedwait(&rendezvous.done, &until);
  ++rendezvous.interruptions;
  errno = saved;
}

/// Sends one signal to the thread that made it, each time it is set.
class Interrupter {
 public:
  Interrupter() {
    struct sigaction action {};
    action.sa_flags = SA_RESTART;
    action.sa_handler = let_other_thread_run;
    sigaction(SIGRTMAX, &action, nullptr);
    sigevent event{};
    event.sigev_notify = SIGEV_THREAD_ID;
    event.sigev_signo = SIGRTMAX;
    event._sigev_un._tid = gettid();
    if (timer_create(CLOCK_MONOTONIC, &event, &timer_) != 0) throw Error("cannot make a timer");
  }
  Interrupter(const Interrupter&) = delete;
  Interrupter& operator=(const Interrupter&) = delete;
  ~Interrupter() { timer_delete(timer_); }

  void set(std::chrono::nanoseconds delay) const {
    const itimerspec once{{}, {0, std::min<long>(delay.count(), 999'999'999)}};
    timer_settime(timer_, 0, &once, nullptr);
  }

 private:
  timer_t timer_{};
};

/// The largest relative difference, and infinity where one is not a number.
double distance(const Answer& a, const Answer& b) {
  double largest = a.info == b.info && a.observed.events == b.observed.events ? 0 : 1;
  const auto compare = [&](oracle::Complex p, oracle::Complex q) {
    const double apart =
        p == q ? 0 : std::abs(p / 4.0 - q / 4.0) / std::max(std::abs(p / 4.0), std::abs(q / 4.0));
    if (oracle::is_finite(q)) largest = std::max(largest, std::isnan(apart) ? HUGE_VAL : apart);
  };
  compare(a.scale, b.scale);
  for (std::size_t i = 0; i < a.x.size(); ++i) {
    compare(a.x[i], b.x[i]);
    compare(a.cnorm[i], b.cnorm[i]);
  }
  return largest;
}

}  // namespace

Answer call_concurrently(Caller& caller, const oracle::Call& call, Caller& second_caller,
                         const oracle::Call& beside, const Answer& alone) {
  using Clock = std::chrono::steady_clock;
  const Interrupter interrupter;
  sem_init(&rendezvous.go, 0, 0);
  sem_init(&rendezvous.done, 0, 0);
  rendezvous.interruptions = rendezvous.signals = 0;
  rendezvous.interrupted = &caller;
  std::jthread other([&](const std::stop_token& stop) {
    const std::stop_callback wake(stop, [] { sem_post(&rendezvous.go); });
    for (Answer ignored; sem_wait(&rendezvous.go) != 0 || !stop.stop_requested();) {
      second_caller.call(beside.problem, beside.calling, ignored);
      sem_post(&rendezvous.done);
    }
  });

  Answer furthest = alone;
  double furthest_distance = 0;
  Answer answer;
  Clock::duration one_call{};
  for (int turn = 0; turn < 20 * kInterruptions && rendezvous.interruptions < kInterruptions; ++turn) {
    // The delays spread the interruptions over the length of a call.
    const int signals = rendezvous.signals;
    interrupter.set(std::chrono::microseconds(10) + one_call * (turn * 7 % kInterruptions) / kInterruptions);
    const Clock::time_point start = Clock::now();
    int calls = 0;
    do {
      caller.call(call.problem, call.calling, answer);
      ++calls;
      if (has_same_values(answer, alone) || distance(answer, alone) <= furthest_distance) continue;
      furthest = answer;
      furthest_distance = distance(answer, alone);
    } while (rendezvous.signals == signals &&
             (calls % 1024 != 0 || Clock::now() - start < std::chrono::milliseconds(20)));
    if (turn == 0) one_call = (Clock::now() - start) / calls;
  }
  rendezvous.interrupted = nullptr;
  furthest.calling = call.calling;
  return furthest;
}

}  // namespace trisafe::suites
