// What SIGINT, SIGTERM and SIGHUP do: they wait for a file that is being written, remove scratch files, say
// what is kept, and then end the program as they would have.
#pragma once

#include <filesystem>
#include <string_view>

namespace trisafe::io {

/// A signal that the program was started to ignore stays ignored.
void handle_interrupts();

/// What follows "trisafe: interrupted; " from now on. It may have several lines.
void set_interrupt_notice(std::string_view kept);

/// An interrupt waits until no thread has one of these. Whatever is done under it must end by itself.
class Uninterrupted {
 public:
  Uninterrupted();
  Uninterrupted(const Uninterrupted&) = delete;
  Uninterrupted& operator=(const Uninterrupted&) = delete;
  ~Uninterrupted();
};

/// Removes a file when it is destroyed, or when the program is interrupted before that. The file must be made
/// under one Uninterrupted with it.
class ScratchFile {
 public:
  explicit ScratchFile(std::filesystem::path path);
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace trisafe::io
