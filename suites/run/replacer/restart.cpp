#include "suites/run/replacer/restart.hpp"

#include <sys/auxv.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "suites/linking/static_tls.hpp"

namespace trisafe::run {
namespace {

char** program_words = nullptr;

/// glibc gives a library's constructors the arguments of main().
[[gnu::constructor]] void keep_words(int /*count*/, char** words) { program_words = words; }

/// Of two settings, the later counts.
std::uint64_t spare_room(const char* tunables) {
  std::uint64_t bytes = 512;  // glibc's default
  for (const char* at = tunables; (at = std::strstr(at, linking::kStaticTlsTunable.data())) != nullptr;) {
    at += linking::kStaticTlsTunable.size();
    if (*at == '=') bytes = std::strtoull(at + 1, nullptr, 0);
  }
  return bytes;
}

/// The library says so, or else the program uses one of its variables, and may do that by a fixed offset.
bool needs_fixed_place(const link_map& library, const linking::Symbols& symbols, const char* program) {
  for (const ElfW(Dyn)* entry = library.l_ld; entry != nullptr && entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag == DT_FLAGS && (entry->d_un.d_val & DF_STATIC_TLS) != 0) return true;
  }
  return linking::ElfFile(program)
      .looks_up([&](std::string_view name) {
        const ElfW(Sym)* variable = symbols.find_variable(name.data());
        return variable != nullptr && ELF64_ST_TYPE(variable->st_info) == STT_TLS;
      })
      .has_value();
}

}  // namespace

void make_room_for(const link_map& library, const linking::Symbols& symbols, const linking::ElfFile& file,
                   const char* program) {
  static std::uint64_t needed = 0;
  if (file.thread_local_bytes() == 0 || !needs_fixed_place(library, symbols, program)) return;
  needed += file.thread_local_bytes();
  const char* earlier = std::getenv("GLIBC_TUNABLES");
  // If the dynamic linker was itself the command, its options are gone from the words.
  if (needed <= spare_room(earlier != nullptr ? earlier : "") || getauxval(AT_BASE) == 0) return;
  std::array<char, 4096> tunables;
  const int length = std::snprintf(tunables.data(), tunables.size(), "%s%s%s=%lu",
                                   earlier != nullptr ? earlier : "", earlier != nullptr ? ":" : "",
                                   linking::kStaticTlsTunable.data(), needed + linking::kSpareStaticTls);
  if (static_cast<std::size_t>(length) < tunables.size() && setenv("GLIBC_TUNABLES", tunables.data(), 1) == 0)
    execv(program, program_words);
}

}  // namespace trisafe::run
