// The watcher's end of the channel.
#pragma once

#include <filesystem>

#include "suites/watch/ledger.hpp"
#include "suites/watch/program.hpp"

namespace trisafe::watch {

class Receiver {
 public:
  explicit Receiver(bool keeps_all);
  Receiver(const Receiver&) = delete;
  Receiver& operator=(const Receiver&) = delete;
  ~Receiver();

  /// The value of kChannelVariable.
  [[nodiscard]] std::string address() const;
  [[nodiscard]] const Directory& directory() const { return *directory_; }

  /// Judges calls until the program has ended, with a short wait for its other processes, and then those that
  /// are left.
  Exit follow(Program& program, Ledger& ledger);

  /// Whether some process of the program still runs.
  [[nodiscard]] bool has_recorders() const;

  /// The slots of calls whose process ended before they returned.
  [[nodiscard]] std::vector<std::size_t> unfinished() const;
  [[nodiscard]] std::optional<RecordedCall> read(std::size_t slot, bool has_returned) const;
  /// Slots that made no sense.
  [[nodiscard]] std::uint64_t damaged() const { return damaged_; }

  /// Lets the program's remaining processes go on unrecorded, and without waiting for us.
  void close() { directory_->is_closed = true; }

 private:
  bool judge_ready(Ledger& ledger);

  int descriptor_ = -1;
  Directory* directory_ = nullptr;
  std::uint64_t damaged_ = 0;
};

/// The real path of a listed file; empty for kNoFile.
std::filesystem::path path_of(const Directory& directory, std::uint32_t file);

}  // namespace trisafe::watch
