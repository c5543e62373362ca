#include "suites/run/replacer/restart.hpp"

#include <sys/auxv.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <utility>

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

struct Loaded {
  const link_map* object;
  const char* path;
  bool uses_fixed_places;   ///< For its own variables, or for another's.
  std::uint64_t uncounted;  ///< Its storage, for as long as that may lie anywhere.
};

bool says_static_tls(const link_map& library) {
  for (const ElfW(Dyn)* entry = library.l_ld; entry != nullptr && entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag == DT_FLAGS && (entry->d_un.d_val & DF_STATIC_TLS) != 0) return true;
  }
  return false;
}

/// The bytes of `owner` that get a fixed place because of `user`, and were not counted before.
std::uint64_t pinned_by(const Loaded& user, Loaded& owner) {
  if (!user.uses_fixed_places || owner.uncounted == 0) return 0;
  const linking::Symbols symbols(*owner.object);
  const bool is_used = &user == &owner || linking::ElfFile(user.path).looks_up([&](std::string_view name) {
    const ElfW(Sym)* variable = symbols.find_variable(name.data());
    return variable != nullptr && ELF64_ST_TYPE(variable->st_info) == STT_TLS;
  });
  return is_used ? std::exchange(owner.uncounted, 0) : 0;
}

}  // namespace

void make_room_for(const link_map& object, const linking::ElfFile& file, const char* program) {
  static std::array<Loaded, 64> concerned;
  static std::size_t count = 0;
  static std::uint64_t needed = 0;
  // The program's own storage has its place already.
  const Loaded loaded = *object.l_name == '\0' ? Loaded{&object, program, true, 0}
                                               : Loaded{&object, object.l_name, says_static_tls(object),
                                                        file.thread_local_bytes()};
  if ((!loaded.uses_fixed_places && loaded.uncounted == 0) || count == concerned.size()) return;
  Loaded& latest = concerned[count++] = loaded;
  for (Loaded& other : std::span(concerned).first(count))
    needed += pinned_by(latest, other) + pinned_by(other, latest);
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
