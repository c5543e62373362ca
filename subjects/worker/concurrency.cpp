#include "subjects/worker/concurrency.hpp"

#include <fcntl.h>
#include <semaphore.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <csignal>
#include <ctime>
#include <thread>

#include "io/error.hpp"
#include "subjects/common/answers.hpp"

namespace trisafe::subjects {
namespace {

using oracle::Answer;

/// A library that takes a lock keeps the other thread out, so the wait for that thread must end: when it
/// sleeps, or has had a processor for this long and for four calls.
/// Time in which it waits for one does not count.
constexpr long kLongestWaitNanoseconds = 1'000'000;
/// Of that length. A second of waiting is still short of a hang.
constexpr int kMostWaits = 1000;

/// What the signal handler shares with the two threads.
struct Rendezvous {
  const Caller* interrupted = nullptr;
  sem_t go{};
  sem_t done{};
  long longest_wait_ns = 0;
  std::atomic<int> signals = 0;
  std::atomic<int> interruptions = 0;
  int other_status = -1;  ///< The other thread's file in /proc.
  clockid_t other_clock{};
} rendezvous;

long other_threads_nanoseconds() {
  timespec used{};
  clock_gettime(rendezvous.other_clock, &used);
  return used.tv_sec * 1'000'000'000 + used.tv_nsec;
}

bool other_thread_can_run() {
  std::array<char, 64> status{};
  return pread(rendezvous.other_status, status.data(), status.size() - 1, 0) > 0 &&
         std::string_view(status.data()).find(") R ") != std::string_view::npos;
}

bool other_thread_finishes_soon() {
  timespec until{};
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_sec += (until.tv_nsec + kLongestWaitNanoseconds) / 1'000'000'000;
  until.tv_nsec = (until.tv_nsec + kLongestWaitNanoseconds) % 1'000'000'000;
  return sem_timedwait(&rendezvous.done, &until) == 0;
}

void let_other_thread_run(int /*signal*/) {
  ++rendezvous.signals;
  if (rendezvous.interrupted == nullptr || !rendezvous.interrupted->is_in_library()) return;
  const int saved = errno;
  const long limit = other_threads_nanoseconds() + rendezvous.longest_wait_ns;
  while (sem_trywait(&rendezvous.done) == 0) {
  }
  sem_post(&rendezvous.go);
  for (int waits = 1; !other_thread_finishes_soon(); ++waits) {
    if (waits == kMostWaits || !other_thread_can_run() || other_threads_nanoseconds() > limit) break;
  }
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
  for (std::size_t k = 0; k < std::min(a.columns.size(), b.columns.size()); ++k) {
    compare(a.columns[k].scale, b.columns[k].scale);
    for (std::size_t i = 0; i < a.x.size(); ++i) compare(a.columns[k].x[i], b.columns[k].x[i]);
  }
  return largest;
}

}  // namespace

Answer call_concurrently(Caller& caller, const oracle::Call& call, Caller& second_caller,
                         const oracle::Call& beside, const Answer& alone) {
  using Clock = std::chrono::steady_clock;
  // A long call is hard to miss, and costly to repeat.
  const std::size_t cost = call.problem.storage_size();
  const int wanted = cost <= 1 << 14 ? 16 : cost <= 1 << 19 ? 4 : 2;
  // Here, and not in the other thread, a lack of memory can be reported.
  Answer answer;
  caller.set_problem(call.problem);
  second_caller.set_problem(beside.problem);
  second_caller.call(beside.calling, answer);
  const Clock::time_point before = Clock::now();
  caller.call(call.calling, answer);
  std::chrono::nanoseconds one_call = Clock::now() - before;
  rendezvous.longest_wait_ns = std::max<long>(kLongestWaitNanoseconds, 4 * one_call.count());
  const Interrupter interrupter;
  sem_init(&rendezvous.go, 0, 0);
  sem_init(&rendezvous.done, 0, 0);
  rendezvous.interruptions = rendezvous.signals = 0;
  rendezvous.interrupted = &caller;
  std::jthread other([&](const std::stop_token& stop) {
    const std::stop_callback wake(stop, [] { sem_post(&rendezvous.go); });
    rendezvous.other_status = open("/proc/thread-self/stat", O_RDONLY | O_CLOEXEC);
    pthread_getcpuclockid(pthread_self(), &rendezvous.other_clock);
    sem_post(&rendezvous.done);
    for (Answer ignored; sem_wait(&rendezvous.go) != 0 || !stop.stop_requested();) {
      second_caller.call(beside.calling, ignored);
      sem_post(&rendezvous.done);
    }
  });

  while (sem_wait(&rendezvous.done) != 0) {
  }
  Answer furthest = alone;
  double furthest_distance = 0;
  for (int turn = 0; turn < 20 * wanted && rendezvous.interruptions < wanted; ++turn) {
    // The delays spread the interruptions over the length of a call.
    const int signals = rendezvous.signals;
    interrupter.set(std::chrono::microseconds(10) + one_call * ((turn * 7 + 11) % 16) / 16);
    const Clock::time_point start = Clock::now();
    int calls = 0;
    do {
      caller.call(call.calling, answer);
      ++calls;
      if (has_same_values(answer, alone) || distance(answer, alone) <= furthest_distance) continue;
      furthest = answer;
      furthest_distance = distance(answer, alone);
    } while (rendezvous.signals == signals &&
             (calls % 1024 != 0 || Clock::now() - start < std::chrono::milliseconds(20)));
    // The quickest, since any one turn may have had to wait for a processor.
    const Clock::duration mean = (Clock::now() - start) / calls;
    one_call = std::min<std::chrono::nanoseconds>(one_call, mean);
  }
  rendezvous.interrupted = nullptr;
  close(rendezvous.other_status);
  furthest.calling = call.calling;
  return furthest;
}

}  // namespace trisafe::subjects
