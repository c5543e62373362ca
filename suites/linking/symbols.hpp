// The dynamic symbols of an object that has just been mapped.
//
// An audit library hears of an object before anything is bound to it, and can then point a symbol at a stub.
// The dynamic linker picks among the definitions as it always does, so each stub stands for just one routine.
// A preloaded definition would have to guess that routine for a library that is opened privately, and would
// miss dlsym on a handle. la_symbind would miss function pointers and -fno-plt.
#pragma once

#include <link.h>

#include <cstddef>

namespace trisafe::linking {

class Symbols {
 public:
  explicit Symbols(const link_map& object);

  /// The object's own function of that name, or null. There may be several versions, of which `skipped` are
  /// passed over.
  [[nodiscard]] ElfW(Sym) * find(const char* name, int skipped = 0) const {
    return search(name, false, skipped);
  }
  /// It may be thread-local.
  [[nodiscard]] ElfW(Sym) * find_variable(const char* name) const { return search(name, true, 0); }

  [[nodiscard]] bool is_c_library() const { return find("gnu_get_libc_version") != nullptr; }

  [[nodiscard]] const char* name_of(const ElfW(Sym) & symbol) const { return strings_ + symbol.st_name; }
  template <class Pointer>
  [[nodiscard]] Pointer address_of(const ElfW(Sym) & symbol) const {
    return reinterpret_cast<Pointer>(object_.l_addr + symbol.st_value);  // NOLINT(performance-no-int-to-ptr)
  }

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

}  // namespace trisafe::linking
