// What a program's or a library's file says of its functions.
#pragma once

#include <elf.h>

#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>
#include <vector>

namespace trisafe::watch {

/// A file that is missing, damaged or of another kind has nothing in it.
class ElfFile {
 public:
  using NameTest = std::function<bool(std::string_view)>;

  explicit ElfFile(const std::filesystem::path& path);

  /// The function that holds this address, or nothing if the file does not name it.
  [[nodiscard]] std::string_view function_at(std::uint64_t address) const;
  [[nodiscard]] bool defines(const NameTest& test) const;
  /// Whether it leaves such a name for the dynamic linker to bind.
  [[nodiscard]] bool looks_up(const NameTest& test) const;
  /// Whether it is a program that starts without the dynamic linker.
  [[nodiscard]] bool is_static_program() const;
  /// Of its thread-local storage, with room to align it.
  [[nodiscard]] std::uint64_t thread_local_bytes() const;
  [[nodiscard]] std::string_view bytes() const { return bytes_; }

 private:
  template <class Entry>
  [[nodiscard]] std::vector<Entry> table(std::uint64_t offset, std::uint64_t bytes) const;
  [[nodiscard]] std::string_view name_of(const Elf64_Sym& symbol, const Elf64_Shdr& section) const;
  [[nodiscard]] std::string_view find_function(
      const std::function<bool(const Elf64_Sym&, std::string_view)>& test) const;

  std::shared_ptr<void> mapping_;
  std::string_view bytes_;
  std::vector<Elf64_Shdr> sections_;
  std::vector<Elf64_Phdr> segments_;
};

}  // namespace trisafe::watch
