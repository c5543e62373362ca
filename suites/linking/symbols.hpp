// The dynamic symbols of an object that has just been mapped.
#pragma once

#include <link.h>

#include <cstddef>

namespace trisafe::watch {

class Symbols {
 public:
  explicit Symbols(const link_map& object);

  /// The object's own function of that name, or null. There may be several versions, of which `skipped` are
  /// passed over.
  [[nodiscard]] ElfW(Sym) * find(const char* name, int skipped = 0) const {
    return search(name, false, skipped);
  }
  [[nodiscard]] ElfW(Sym) * find_variable(const char* name) const { return search(name, true, 0); }

  /// Makes every binding to `symbol` from now on give `address`. False if the system forbids the write.
  bool redirect(ElfW(Sym) & symbol, ElfW(Addr) address) const;

 private:
  [[nodiscard]] ElfW(Sym) * search(const char* name, bool is_variable, int skipped) const;
  [[nodiscard]] bool defines(std::size_t index, const char* name, bool is_variable) const;
  [[nodiscard]] int protection_of(const void* address) const;

  const link_map& object_;
  ElfW(Sym) * symbols_ = nullptr;
  const char* strings_ = nullptr;
  const Elf32_Word* gnu_hash_ = nullptr;
  const Elf32_Word* old_hash_ = nullptr;
};

}  // namespace trisafe::watch
