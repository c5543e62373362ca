#include "suites/common/jobs.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <vector>

#include "io/text.hpp"

namespace trisafe::suites {

unsigned available_cores() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
    return std::max(1U, std::thread::hardware_concurrency());
  return static_cast<unsigned>(CPU_COUNT(&allowed));
}

void run_jobs(unsigned jobs, std::uint64_t count, const std::function<void(Tickets&)>& job) {
  Tickets tickets(count);
  std::exception_ptr failure;
  std::once_flag first_failure;
  {
    std::vector<std::jthread> threads(std::min<std::uint64_t>(jobs, count));
    for (std::jthread& thread : threads) {
      thread = std::jthread([&] {
        try {
          job(tickets);
        } catch (...) {
          tickets.withdraw();
          std::call_once(first_failure, [&] { failure = std::current_exception(); });
        }
      });
    }
  }
  if (failure) std::rethrow_exception(failure);
}

Progress::Progress(std::string activity, std::uint64_t total)
    : activity_(std::move(activity)), total_(total), thread_([this] { show(); }) {}

Progress::~Progress() {
  {
    const std::lock_guard lock(mutex_);
    finished_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Progress::show() {
  using namespace std::chrono_literals;
  const char* kind = std::getenv("TERM");
  const bool terminal = isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
  const auto start = std::chrono::steady_clock::now();
  bool shown = false;
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, terminal ? (shown ? 200ms : 500ms) : 30'000ms, [this] { return finished_; })) {
    std::string line = activity_;
    if (done_ > 0 || total_ > 0) line += fmt::format(": {}", io::grouped(done_));
    if (total_ > 0) line += fmt::format(" of {}", io::grouped(total_));
    line += fmt::format(", {} s", (std::chrono::steady_clock::now() - start) / 1s);
    std::fprintf(stderr, terminal ? "\r%s\033[K" : "%s\n", line.c_str());
    shown = true;
  }
  if (terminal && shown) std::fputs("\r\033[K", stderr);
}

}  // namespace trisafe::suites
