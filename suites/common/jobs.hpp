// Sharing work between threads, and showing how far it has come.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

namespace trisafe::suites {

/// The cores that this process may run on.
unsigned available_cores();

/// Hands out the numbers below a count, in rising order.
class Tickets {
 public:
  explicit Tickets(std::uint64_t count) : count_(count) {}
  std::optional<std::uint64_t> take() {
    const std::uint64_t ticket = next_++;
    return ticket < count_ && !withdrawn_ ? std::optional(ticket) : std::nullopt;
  }
  void withdraw() { withdrawn_ = true; }

 private:
  std::uint64_t count_;
  std::atomic<std::uint64_t> next_ = 0;
  std::atomic<bool> withdrawn_ = false;
};

/// Runs `job` on up to `jobs` threads, each of which takes tickets until none is left. The first exception
/// withdraws the rest and is thrown again here.
void run_jobs(unsigned jobs, std::uint64_t count, const std::function<void(Tickets&)>& job);

/// While it lives, keeps a line on standard error up to date: a terminal's five times a second, a log's twice
/// a minute. Work that ends within half a second shows nothing.
class Progress {
 public:
  /// `total` is 0 where it is not known.
  explicit Progress(std::string activity, std::uint64_t total = 0);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void advance(std::uint64_t count) { done_ += count; }

 private:
  void show();

  std::string activity_;
  std::uint64_t total_;
  std::atomic<std::uint64_t> done_ = 0;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool finished_ = false;
  std::thread thread_;
};

}  // namespace trisafe::suites
