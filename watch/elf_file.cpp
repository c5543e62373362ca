#include "watch/elf_file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

namespace trisafe::watch {

template <class Entry>
std::vector<Entry> ElfFile::table(std::uint64_t offset, std::uint64_t bytes) const {
  if (offset > bytes_.size() || bytes > bytes_.size() - offset || bytes < sizeof(Entry)) return {};
  std::vector<Entry> entries(bytes / sizeof(Entry));
  std::memcpy(entries.data(), bytes_.data() + offset, entries.size() * sizeof(Entry));
  return entries;
}

ElfFile::ElfFile(const std::filesystem::path& path) {
  std::error_code failure;
  const std::size_t size = file_size(path, failure);
  const int descriptor = failure ? -1 : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return;
  void* memory = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
  close(descriptor);
  if (memory == MAP_FAILED) return;
  mapping_ = std::shared_ptr<void>(memory, [size](void* start) { munmap(start, size); });
  const std::string_view contents(static_cast<const char*>(memory), size);
  if (size < sizeof(Elf64_Ehdr) || !contents.starts_with(ELFMAG) || contents[EI_CLASS] != ELFCLASS64) return;
  bytes_ = contents;
  const Elf64_Ehdr header = table<Elf64_Ehdr>(0, sizeof(Elf64_Ehdr)).front();
  sections_ = table<Elf64_Shdr>(header.e_shoff, header.e_shnum * sizeof(Elf64_Shdr));
  segments_ = table<Elf64_Phdr>(header.e_phoff, header.e_phnum * sizeof(Elf64_Phdr));
}

std::string_view ElfFile::name_of(const Elf64_Sym& symbol, const Elf64_Shdr& section) const {
  if (section.sh_link >= sections_.size()) return {};
  const std::uint64_t start = sections_[section.sh_link].sh_offset + symbol.st_name;
  const std::string_view rest = bytes_.substr(std::min(start, bytes_.size()));
  return rest.substr(0, rest.find('\0'));
}

std::string_view ElfFile::find_function(
    const std::function<bool(const Elf64_Sym&, std::string_view)>& test) const {
  for (const Elf64_Shdr& section : sections_) {
    if (section.sh_type != SHT_SYMTAB && section.sh_type != SHT_DYNSYM) continue;
    for (const Elf64_Sym& symbol : table<Elf64_Sym>(section.sh_offset, section.sh_size)) {
      if (ELF64_ST_TYPE(symbol.st_info) == STT_FUNC && symbol.st_shndx != SHN_UNDEF &&
          test(symbol, name_of(symbol, section)))
        return name_of(symbol, section);
    }
  }
  return {};
}

std::string_view ElfFile::function_at(std::uint64_t address) const {
  return find_function([&](const Elf64_Sym& symbol, std::string_view /*name*/) {
    return address - symbol.st_value < symbol.st_size;
  });
}

bool ElfFile::defines(const NameTest& test) const {
  return !find_function([&](const Elf64_Sym& /*symbol*/, std::string_view name) {
            return test(name);
          }).empty();
}

bool ElfFile::looks_up(const NameTest& test) const {
  for (const Elf64_Shdr& section : sections_) {
    if (section.sh_type != SHT_RELA || section.sh_link >= sections_.size()) continue;
    const Elf64_Shdr& of_symbols = sections_[section.sh_link];
    const std::vector<Elf64_Sym> symbols = table<Elf64_Sym>(of_symbols.sh_offset, of_symbols.sh_size);
    for (const Elf64_Rela& relocation : table<Elf64_Rela>(section.sh_offset, section.sh_size)) {
      const std::uint64_t index = ELF64_R_SYM(relocation.r_info);
      if (index != 0 && index < symbols.size() && test(name_of(symbols[index], of_symbols))) return true;
    }
  }
  return false;
}

std::uint64_t ElfFile::thread_local_bytes() const {
  for (const Elf64_Phdr& segment : segments_) {
    if (segment.p_type == PT_TLS) return segment.p_memsz + segment.p_align;
  }
  return 0;
}

bool ElfFile::is_static_program() const {
  return !segments_.empty() &&
         std::none_of(segments_.begin(), segments_.end(),
                      [](const Elf64_Phdr& segment) { return segment.p_type == PT_INTERP; });
}

}  // namespace trisafe::watch
