// What a program's or a library's file says of its functions.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct Elf;

namespace trisafe::watch {

/// A file that is missing, damaged or of another kind has nothing in it.
class ElfFile {
 public:
  using NameTest = std::function<bool(std::string_view)>;

  struct Function {
    std::string_view name;
    std::uint64_t bytes;
  };

  explicit ElfFile(const std::filesystem::path& path);

  /// The function that holds this address, or nothing if the file does not name it.
  [[nodiscard]] std::string_view function_at(std::uint64_t address) const;
  /// Among those that it defines with such a name.
  [[nodiscard]] std::optional<Function> largest_function(const NameTest& test) const;
  /// One such name that it leaves for the dynamic linker to bind.
  [[nodiscard]] std::optional<std::string_view> looks_up(const NameTest& test) const;
  /// Whether it is a program that starts without the dynamic linker.
  [[nodiscard]] bool is_static_program() const;
  /// Of its thread-local storage, with room to align it.
  [[nodiscard]] std::uint64_t thread_local_bytes() const;
  /// Its read-only data; all its bytes if it does not say which those are.
  [[nodiscard]] std::string_view constants() const;
  [[nodiscard]] bool is_empty() const { return !elf_; }

 private:
  std::shared_ptr<Elf> elf_;  ///< libelf takes a null one for an error, and finds nothing in it.
};

/// A C++ function's name without its parameters, and any other as it is.
std::string readable(const std::string& symbol);

}  // namespace trisafe::watch
