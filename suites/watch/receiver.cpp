#include "suites/watch/receiver.hpp"

#include <sys/file.h>
#include <sys/mman.h>
#include <unistd.h>

#include <chrono>
#include <cstring>
#include <random>
#include <thread>

#include "io/error.hpp"
#include "io/installation.hpp"
#include "subjects/common/loader.hpp"
#include "suites/linking/names.hpp"

namespace trisafe::watch {
namespace {

/// Enough for every call of a small program: 5,000 tiny ones, or a hundred of order 200.
constexpr std::int64_t kFirstCredit = 2'000'000;
/// After that, more is given only while judging has taken less than this share of the time.
constexpr double kShareOfTime = 0.01;
constexpr std::int64_t kLaterCredit = 10'000;

/// Each waking can take a core from the program, so the pauses grow while nothing comes.
constexpr std::chrono::milliseconds kShortestPause{1};
constexpr std::chrono::milliseconds kLongestPause{32};
/// Helper processes often end just after the program.
constexpr std::chrono::seconds kWaitForTheRest{2};

void add_names(Directory& directory, const std::vector<std::string>& symbols, const Name& model) {
  std::uint8_t spelling = 0;
  for (const std::string& symbol : symbols) {
    Name& name = directory.names.at(directory.name_count++) = model;
    name.spelling = spelling++;
    symbol.copy(name.text.data(), name.text.size() - 1);
  }
}

void list_names(Directory& directory) {
  for (const oracle::Routine routine : oracle::all_routines()) {
    Name model{};
    model.routine = routine;
    for (const oracle::Argument argument : routine.info().arguments)
      model.positions.at(static_cast<std::size_t>(argument)) =
          static_cast<std::uint8_t>(routine.position(argument));
    std::vector<std::string> symbols;
    symbols.reserve(linking::kDecorations.size());
    for (const subjects::Decoration& decoration : linking::kDecorations)
      symbols.emplace_back(linking::decorated(routine.name(), decoration).data());
    add_names(directory, symbols, model);
  }
  Name marker{};
  marker.role = Role::marks_blas;
  add_names(directory, subjects::usual_names("daxpy", 0), marker);
  // LAPACKE, and MKL's layer of threaded routines.
  marker.role = Role::marks_layer;
  add_names(directory, {"LAPACKE_dgecon", "LAPACKE_dgecon_64", "mkl_blas_daxpy"}, marker);
}

}  // namespace

// The file has no name, so nothing is left behind, and it takes memory only where it is written.
Receiver::Receiver(bool keeps_all) : descriptor_(memfd_create("trisafe-watch", MFD_CLOEXEC)) {
  void* memory =
      descriptor_ < 0 || ftruncate(descriptor_, kChannelBytes) != 0
          ? MAP_FAILED
          : mmap(nullptr, kChannelBytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_NORESERVE, descriptor_, 0);
  if (memory == MAP_FAILED) {
    throw Error("cannot share {} MiB with the program: {}; are ulimit -f and -v high enough?",
                kChannelBytes >> 20, std::strerror(errno));
  }
  directory_ = static_cast<Directory*>(memory);
  std::random_device random;
  fmt::format("{:08x}{:08x}", random(), random())
      .copy(directory_->token.data(), directory_->token.size() - 1);
  address().copy(directory_->address.data(), directory_->address.size() - 1);
  io::recorder_library().native().copy(directory_->recorder.data(), directory_->recorder.size() - 1);
  directory_->surroundings = Surroundings::of_this_process();
  directory_->watcher = getpid();
  directory_->keeps_all = keeps_all;
  directory_->credit = kFirstCredit;
  list_names(*directory_);
}

Receiver::~Receiver() {
  close();
  munmap(directory_, kChannelBytes);
  ::close(descriptor_);
}

std::string Receiver::address() const {
  // In a namespace, /proc may know this process by another number than getpid() does.
  std::error_code no_proc;
  return fmt::format("{}:/proc/{}/fd/{}", directory_->token.data(),
                     std::filesystem::read_symlink("/proc/self", no_proc).native(), descriptor_);
}

bool Receiver::has_recorders() const {
  if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0) return errno == EWOULDBLOCK;
  flock(descriptor_, LOCK_UN);
  return false;
}

std::optional<RecordedCall> Receiver::read(std::size_t slot, bool has_returned) const {
  return read_call({slot_bytes(*directory_, slot), slot_extent(slot).bytes}, has_returned);
}

bool Receiver::judge_ready(Ledger& ledger) {
  bool found = false;
  for (std::size_t slot = 0; slot < kSlotCount; ++slot) {
    if (directory_->states[slot].load(std::memory_order_acquire) != SlotState::ready) continue;
    found = true;
    std::optional<RecordedCall> call = read(slot, true);
    directory_->states[slot] = SlotState::free;
    if (call) {
      ledger.judge(std::move(*call));
    } else {
      ++damaged_;
    }
  }
  return found;
}

Exit Receiver::follow(Program& program, Ledger& ledger) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point start = Clock::now();
  Clock::time_point last_seen_running = start;
  Clock::duration judging{};
  std::chrono::milliseconds pause = kShortestPause;
  try {
    for (;;) {
      const std::optional<Exit> exit = program.poll();
      const Clock::time_point before = Clock::now();
      if (!exit) last_seen_running = before;
      const bool is_over = exit && (!has_recorders() || before - last_seen_running > kWaitForTheRest);
      if (is_over) close();
      const bool found = judge_ready(ledger);
      if (is_over) return *exit;
      if (found) {
        judging += Clock::now() - before;
        pause = kShortestPause;
        continue;
      }
      if (directory_->credit <= 0 && judging < kShareOfTime * (before - start))
        directory_->credit = kLaterCredit;
      std::this_thread::sleep_for(pause);
      pause = std::min(2 * pause, kLongestPause);
    }
  } catch (...) {
    close();
    throw;
  }
}

std::vector<std::size_t> Receiver::unfinished() const {
  std::vector<std::size_t> slots;
  for (std::size_t slot = 0; slot < kSlotCount; ++slot) {
    if (directory_->states[slot] != SlotState::calling) continue;
    const auto& head = *reinterpret_cast<const Call*>(slot_bytes(*directory_, slot));
    if (!is_running(head.process) && directory_->states[slot] == SlotState::calling) slots.push_back(slot);
  }
  return slots;
}

std::filesystem::path path_of(const Directory& directory, std::uint32_t file) {
  if (file >= directory.files.size()) return {};
  const auto& text = directory.files[file].path;
  const std::filesystem::path listed = std::string(text.data(), strnlen(text.data(), text.size()));
  std::error_code gone;
  const std::filesystem::path real = canonical(listed, gone);
  return gone ? listed : real;
}

}  // namespace trisafe::watch
