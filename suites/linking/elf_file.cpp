#include "suites/linking/elf_file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cstring>

namespace trisafe::linking {

// The C library's open and close are cancellation points.
ElfFile::ElfFile(const char* path) {
  struct stat facts {};
  if (stat(path, &facts) != 0 || !S_ISREG(facts.st_mode)) return;
  const auto descriptor = static_cast<int>(syscall(SYS_openat, AT_FDCWD, path, O_RDONLY | O_CLOEXEC));
  if (descriptor < 0) return;
  const auto size = static_cast<std::size_t>(facts.st_size);
  void* const start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
  syscall(SYS_close, descriptor);
  if (start == MAP_FAILED) return;
  bytes_ = {static_cast<char*>(start), size};
  const std::span headers = entries<Elf64_Ehdr>(0, 1);
  if (headers.empty() || std::memcmp(start, ELFMAG, SELFMAG) != 0 ||
      headers[0].e_ident[EI_CLASS] != ELFCLASS64 || headers[0].e_ident[EI_DATA] != ELFDATA2LSB)
    return;
  header_ = headers.data();
  sections_ = entries<Elf64_Shdr>(header_->e_shoff, header_->e_shnum);
}

ElfFile::~ElfFile() {
  if (!bytes_.empty()) munmap(bytes_.data(), bytes_.size());
}

std::string_view ElfFile::text(std::size_t section, std::size_t offset) const {
  if (section >= sections_.size()) return "";
  const std::span table = contents<char>(sections_[section]);
  return offset < table.size() && table.back() == '\0' ? &table[offset] : "";
}

const Elf64_Phdr* ElfFile::find_segment(Elf64_Word type) const {
  if (is_empty()) return nullptr;
  for (const Elf64_Phdr& segment : entries<Elf64_Phdr>(header_->e_phoff, header_->e_phnum)) {
    if (segment.p_type == type) return &segment;
  }
  return nullptr;
}

std::string_view ElfFile::constants() const {
  if (is_empty()) return {};
  std::span<const char> found = bytes_;
  for (const Elf64_Shdr& section : sections_) {
    if (section.sh_type == SHT_PROGBITS && text(header_->e_shstrndx, section.sh_name) == ".rodata")
      found = contents<char>(section);
  }
  return {found.data(), found.size()};
}

std::string_view ElfFile::function_at(std::uint64_t address) const {
  std::string_view found;
  for_each_function([&](const Elf64_Sym& symbol, std::string_view name) {
    if (found.empty() && address - symbol.st_value < symbol.st_size) found = name;
  });
  return found;
}

std::uint64_t ElfFile::thread_local_bytes() const {
  const Elf64_Phdr* segment = find_segment(PT_TLS);
  return segment != nullptr ? segment->p_memsz + segment->p_align : 0;
}

bool ElfFile::is_static_program() const {
  return find_segment(PT_LOAD) != nullptr && find_segment(PT_INTERP) == nullptr;
}

}  // namespace trisafe::linking
