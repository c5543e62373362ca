#include "io/interrupt.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <mutex>
#include <set>

namespace trisafe::io {
namespace {

/// It changes only under an Uninterrupted, so it stands still once the program is ending.
struct Farewell {
  std::mutex mutex;
  std::string notice;
  std::multiset<std::string> scratch_files;
};

/// It is never destroyed, since a signal may come while the program exits.
Farewell& farewell() {
  static auto* const only = new Farewell;
  return *only;
}

pid_t handling_process = 0;
std::atomic<int> pending_signal = 0;
std::atomic<int> busy_threads = 0;
thread_local int uninterrupted_depth = 0;

void die_of(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void end_program() {
  static std::atomic_flag is_ending;
  if (is_ending.test_and_set()) return;
  for (const std::string& file : farewell().scratch_files) unlink(file.c_str());
  const std::string& notice = farewell().notice;
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, notice.data(), notice.size());
  die_of(pending_signal);
}

void on_interrupt(int signal) {
  // A forked child has this handler too.
  if (getpid() != handling_process) return die_of(signal);
  pending_signal = signal;
  if (busy_threads == 0) end_program();
}

/// Does not return if the program is ending.
void leave_busy_threads() {
  const bool is_last = --busy_threads == 0;
  if (pending_signal == 0) return;
  if (is_last) end_program();
  while (true) pause();
}

}  // namespace

void handle_interrupts() {
  handling_process = getpid();
  set_interrupt_notice("no file was written.");
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, on_interrupt) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

void set_interrupt_notice(std::string_view kept) {
  const Uninterrupted uninterrupted;
  const std::lock_guard lock(farewell().mutex);
  farewell().notice = fmt::format("\ntrisafe: interrupted; {}\n", kept);
}

Uninterrupted::Uninterrupted() {
  if (uninterrupted_depth++ > 0) return;
  ++busy_threads;
  if (pending_signal != 0) leave_busy_threads();
}

Uninterrupted::~Uninterrupted() {
  if (--uninterrupted_depth == 0) leave_busy_threads();
}

ScratchFile::ScratchFile(std::filesystem::path path) : path_(std::move(path)) {
  const Uninterrupted uninterrupted;
  const std::lock_guard lock(farewell().mutex);
  farewell().scratch_files.insert(path_);
}

ScratchFile::~ScratchFile() {
  const Uninterrupted uninterrupted;
  const std::lock_guard lock(farewell().mutex);
  unlink(path_.c_str());
  farewell().scratch_files.erase(farewell().scratch_files.find(path_));
}

}  // namespace trisafe::io
