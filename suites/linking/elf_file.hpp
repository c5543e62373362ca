// What a program's or a library's file says of its functions. It is also read inside users' programs, and
// between vfork and exec, where nothing may allocate. That rules out libelf.
#pragma once

#include <elf.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace trisafe::linking {

/// A file that is missing, damaged or of another kind has nothing in it. The names that it gives end in a
/// zero, and last as long as it does.
class ElfFile {
 public:
  struct Function {
    std::string_view name;
    std::uint64_t bytes;
  };

  explicit ElfFile(const char* path);
  ElfFile(const ElfFile&) = delete;
  ElfFile& operator=(const ElfFile&) = delete;
  ~ElfFile();

  /// The function that holds this address, or nothing if the file does not name it.
  [[nodiscard]] std::string_view function_at(std::uint64_t address) const;

  /// Among those that it defines with a name that passes the test.
  template <class NameTest>
  [[nodiscard]] std::optional<Function> largest_function(const NameTest& test) const {
    std::optional<Function> largest;
    for_each_function([&](const Elf64_Sym& symbol, std::string_view name) {
      if ((!largest || symbol.st_size > largest->bytes) && test(name)) largest = {name, symbol.st_size};
    });
    return largest;
  }

  /// One such name that it leaves for the dynamic linker to bind.
  template <class NameTest>
  [[nodiscard]] std::optional<std::string_view> looks_up(const NameTest& test) const {
    for (const Elf64_Shdr& section : sections_) {
      if (section.sh_type != SHT_RELA || section.sh_link >= sections_.size()) continue;
      const Elf64_Shdr& table = sections_[section.sh_link];
      const std::span symbols = contents<Elf64_Sym>(table);
      for (const Elf64_Rela& relocation : contents<Elf64_Rela>(section)) {
        const std::size_t index = ELF64_R_SYM(relocation.r_info);
        if (index == 0 || index >= symbols.size()) continue;
        if (const std::string_view name = text(table.sh_link, symbols[index].st_name); test(name))
          return name;
      }
    }
    return std::nullopt;
  }

  /// Whether it is a program that starts without the dynamic linker.
  [[nodiscard]] bool is_static_program() const;
  /// Of its thread-local storage, with room to align it.
  [[nodiscard]] std::uint64_t thread_local_bytes() const;
  /// Its read-only data; all its bytes if it does not say which those are.
  [[nodiscard]] std::string_view constants() const;
  [[nodiscard]] bool is_empty() const { return header_ == nullptr; }

 private:
  /// Nothing, unless all of them lie within the file.
  template <class Entry>
  [[nodiscard]] std::span<const Entry> entries(std::uint64_t offset, std::uint64_t count) const {
    if (offset > bytes_.size() || offset % alignof(Entry) != 0 ||
        count > (bytes_.size() - offset) / sizeof(Entry))
      return {};
    return {reinterpret_cast<const Entry*>(bytes_.data() + offset), count};
  }

  template <class Entry>
  [[nodiscard]] std::span<const Entry> contents(const Elf64_Shdr& section) const {
    return entries<Entry>(section.sh_offset, section.sh_size / sizeof(Entry));
  }

  template <class Visitor>
  void for_each_function(const Visitor& visit) const {
    for (const Elf64_Shdr& table : sections_) {
      if (table.sh_type != SHT_SYMTAB && table.sh_type != SHT_DYNSYM) continue;
      for (const Elf64_Sym& symbol : contents<Elf64_Sym>(table)) {
        if (ELF64_ST_TYPE(symbol.st_info) == STT_FUNC && symbol.st_shndx != SHN_UNDEF)
          visit(symbol, text(table.sh_link, symbol.st_name));
      }
    }
  }

  [[nodiscard]] std::string_view text(std::size_t section, std::size_t offset) const;
  [[nodiscard]] const Elf64_Phdr* find_segment(Elf64_Word type) const;

  std::span<char> bytes_;
  const Elf64_Ehdr* header_ = nullptr;
  std::span<const Elf64_Shdr> sections_;
};

}  // namespace trisafe::linking
