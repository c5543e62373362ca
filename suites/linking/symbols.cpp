#include "suites/linking/symbols.hpp"

#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstring>
#include <span>

namespace trisafe::linking {
namespace {

/// The dynamic linker adds the load address to these entries, unless their section is read-only.
template <class Table>
Table* table_at(const link_map& object, const ElfW(Dyn) & entry) {
  const ElfW(Addr) address = entry.d_un.d_ptr + (entry.d_un.d_ptr < object.l_addr ? object.l_addr : 0);
  return reinterpret_cast<Table*>(address);  // NOLINT(performance-no-int-to-ptr)
}

std::uint32_t gnu_hash_of(const char* name) {
  std::uint32_t hash = 5381;
  for (; *name != '\0'; ++name) hash = hash * 33 + static_cast<unsigned char>(*name);
  return hash;
}

}  // namespace

Symbols::Symbols(const link_map& object) : object_(object) {
  for (const ElfW(Dyn)* entry = object.l_ld; entry != nullptr && entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag == DT_SYMTAB) symbols_ = table_at<ElfW(Sym)>(object, *entry);
    if (entry->d_tag == DT_STRTAB) strings_ = table_at<const char>(object, *entry);
    if (entry->d_tag == DT_GNU_HASH) gnu_hash_ = table_at<const Elf32_Word>(object, *entry);
    if (entry->d_tag == DT_HASH) old_hash_ = table_at<const Elf32_Word>(object, *entry);
  }
}

bool Symbols::defines(std::size_t index, const char* name, bool is_variable) const {
  const ElfW(Sym)& symbol = symbols_[index];
  const int type = ELF64_ST_TYPE(symbol.st_info);
  return symbol.st_shndx != SHN_UNDEF &&
         (is_variable ? type == STT_OBJECT || type == STT_TLS : type == STT_FUNC || type == STT_GNU_IFUNC) &&
         std::strcmp(strings_ + symbol.st_name, name) == 0;
}

ElfW(Sym) * Symbols::search(const char* name, bool is_variable, int skipped) const {
  if (symbols_ == nullptr || strings_ == nullptr) return nullptr;
  if (gnu_hash_ == nullptr) {
    for (std::size_t index = 0; old_hash_ != nullptr && index < old_hash_[1]; ++index) {
      if (defines(index, name, is_variable) && skipped-- == 0) return &symbols_[index];
    }
    return nullptr;
  }
  // Four words, a Bloom filter, the buckets, and a chain entry for each symbol from the first hashed one.
  const std::uint32_t bucket_count = gnu_hash_[0];
  const std::uint32_t first_hashed = gnu_hash_[1];
  if (bucket_count == 0) return nullptr;
  const Elf32_Word* buckets = gnu_hash_ + 4 + gnu_hash_[2] * (sizeof(ElfW(Addr)) / 4);
  const Elf32_Word* chains = buckets + bucket_count;
  const std::uint32_t hash = gnu_hash_of(name);
  for (std::uint32_t index = buckets[hash % bucket_count]; index != 0; ++index) {
    const std::uint32_t link = chains[index - first_hashed];
    if ((link | 1) == (hash | 1) && defines(index, name, is_variable) && skipped-- == 0)
      return &symbols_[index];
    if ((link & 1) != 0) break;
  }
  return nullptr;
}

int Symbols::protection_of(const void* address) const {
  Dl_info found{};
  if (dladdr(address, &found) == 0 || std::memcmp(found.dli_fbase, ELFMAG, SELFMAG) != 0) return PROT_NONE;
  const auto* header = static_cast<const ElfW(Ehdr)*>(found.dli_fbase);
  const auto* segments =
      reinterpret_cast<const ElfW(Phdr)*>(static_cast<const char*>(found.dli_fbase) + header->e_phoff);
  const ElfW(Addr) place = reinterpret_cast<ElfW(Addr)>(address) - object_.l_addr;
  for (const ElfW(Phdr) & segment : std::span(segments, header->e_phnum)) {
    if (segment.p_type != PT_LOAD || place - segment.p_vaddr >= segment.p_memsz) continue;
    return PROT_READ | ((segment.p_flags & PF_W) != 0 ? PROT_WRITE : 0) |
           ((segment.p_flags & PF_X) != 0 ? PROT_EXEC : 0);
  }
  return PROT_NONE;
}

// The mapping is private, so the file and other processes keep the true value.
bool Symbols::redirect(ElfW(Sym) & symbol, ElfW(Addr) address) const {
  const int protection = protection_of(&symbol.st_value);
  const auto page_bytes = static_cast<std::size_t>(getpagesize());
  char* page = reinterpret_cast<char*>(&symbol.st_value);
  page -= reinterpret_cast<std::uintptr_t>(page) % page_bytes;
  if (protection == PROT_NONE || mprotect(page, page_bytes, protection | PROT_WRITE) != 0) return false;
  symbol.st_value = address - object_.l_addr;
  mprotect(page, page_bytes, protection);
  return true;
}

}  // namespace trisafe::linking
