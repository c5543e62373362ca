#include "suites/linking/elf_file.hpp"

#include <cxxabi.h>
#include <fcntl.h>
#include <gelf.h>
#include <unistd.h>

#include <optional>

namespace trisafe::watch {
namespace {

/// Whether `test(header, data)` holds for some section of one of these types.
template <class Test>
bool any_section(Elf* elf, std::initializer_list<GElf_Word> types, const Test& test) {
  for (Elf_Scn* section = nullptr; (section = elf_nextscn(elf, section)) != nullptr;) {
    GElf_Shdr header;
    if (gelf_getshdr(section, &header) == nullptr) continue;
    for (const GElf_Word type : types) {
      if (header.sh_type == type && test(header, elf_getdata(section, nullptr))) return true;
    }
  }
  return false;
}

std::string_view name_of(Elf* elf, const GElf_Sym& symbol, const GElf_Shdr& table) {
  const char* name = elf_strptr(elf, table.sh_link, symbol.st_name);
  return name == nullptr ? "" : name;
}

template <class Test>
std::string_view find_function(Elf* elf, const Test& test) {
  std::string_view found;
  any_section(elf, {SHT_SYMTAB, SHT_DYNSYM}, [&](const GElf_Shdr& table, Elf_Data* data) {
    GElf_Sym symbol;
    for (int k = 0; found.empty() && gelf_getsym(data, k, &symbol) != nullptr; ++k) {
      if (GELF_ST_TYPE(symbol.st_info) != STT_FUNC || symbol.st_shndx == SHN_UNDEF) continue;
      if (const std::string_view name = name_of(elf, symbol, table); test(symbol, name)) found = name;
    }
    return !found.empty();
  });
  return found;
}

std::optional<GElf_Phdr> find_segment(Elf* elf, GElf_Word type) {
  GElf_Phdr segment;
  for (int k = 0; gelf_getphdr(elf, k, &segment) != nullptr; ++k) {
    if (segment.p_type == type) return segment;
  }
  return std::nullopt;
}

}  // namespace

ElfFile::ElfFile(const std::filesystem::path& path) {
  std::error_code failure;
  const int descriptor = is_regular_file(path, failure) ? open(path.c_str(), O_RDONLY | O_CLOEXEC) : -1;
  if (descriptor < 0) return;
  elf_version(EV_CURRENT);
  elf_ = std::shared_ptr<Elf>(elf_begin(descriptor, ELF_C_READ_MMAP, nullptr), elf_end);
  if (elf_kind(elf_.get()) != ELF_K_ELF || elf_cntl(elf_.get(), ELF_C_FDREAD) != 0) elf_.reset();
  close(descriptor);
}

std::string_view ElfFile::constants() const {
  std::size_t size = 0;
  const char* start = elf_rawfile(elf_.get(), &size);
  std::string_view bytes(start, size);
  std::size_t names = 0;
  if (elf_getshdrstrndx(elf_.get(), &names) != 0) return bytes;
  any_section(elf_.get(), {SHT_PROGBITS}, [&](const GElf_Shdr& header, Elf_Data* /*data*/) {
    const char* name = elf_strptr(elf_.get(), names, header.sh_name);
    if (name == nullptr || std::string_view(name) != ".rodata" || header.sh_offset > size) return false;
    bytes = bytes.substr(header.sh_offset, header.sh_size);
    return true;
  });
  return bytes;
}

std::string_view ElfFile::function_at(std::uint64_t address) const {
  return find_function(elf_.get(), [&](const GElf_Sym& symbol, std::string_view /*name*/) {
    return address - symbol.st_value < symbol.st_size;
  });
}

std::optional<ElfFile::Function> ElfFile::largest_function(const NameTest& test) const {
  std::optional<Function> largest;
  find_function(elf_.get(), [&](const GElf_Sym& symbol, std::string_view name) {
    if ((!largest || symbol.st_size > largest->bytes) && test(name)) largest = {name, symbol.st_size};
    return false;
  });
  return largest;
}

std::optional<std::string_view> ElfFile::looks_up(const NameTest& test) const {
  std::string_view name;
  const bool is_found =
      any_section(elf_.get(), {SHT_RELA}, [&](const GElf_Shdr& header, Elf_Data* relocations) {
        Elf_Scn* const section = elf_getscn(elf_.get(), header.sh_link);
        GElf_Shdr table;
        if (gelf_getshdr(section, &table) == nullptr) return false;
        Elf_Data* const symbols = elf_getdata(section, nullptr);
        GElf_Rela relocation;
        for (int k = 0; gelf_getrela(relocations, k, &relocation) != nullptr; ++k) {
          const auto index = static_cast<int>(GELF_R_SYM(relocation.r_info));
          GElf_Sym symbol;
          if (index == 0 || gelf_getsym(symbols, index, &symbol) == nullptr) continue;
          name = name_of(elf_.get(), symbol, table);
          if (test(name)) return true;
        }
        return false;
      });
  return is_found ? std::optional(name) : std::nullopt;
}

std::uint64_t ElfFile::thread_local_bytes() const {
  const std::optional<GElf_Phdr> segment = find_segment(elf_.get(), PT_TLS);
  return segment ? segment->p_memsz + segment->p_align : 0;
}

bool ElfFile::is_static_program() const {
  return find_segment(elf_.get(), PT_LOAD) && !find_segment(elf_.get(), PT_INTERP);
}

std::string readable(const std::string& symbol) {
  const std::unique_ptr<char, void (*)(void*)> demangled(
      symbol.starts_with("_Z") ? abi::__cxa_demangle(symbol.c_str(), nullptr, nullptr, nullptr) : nullptr,
      std::free);
  const std::string_view name = demangled ? demangled.get() : std::string_view(symbol);
  return std::string(name.substr(0, std::min<std::size_t>(name.rfind('('), 80)));
}

}  // namespace trisafe::watch
