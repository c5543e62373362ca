#include "suites/linking/starts.hpp"

#include <alloca.h>
#include <unistd.h>

#include <cstdarg>
#include <cstring>
#include <string_view>
#include <utility>

#include "suites/watch/recorder/connection.hpp"

// All of this may run between vfork and exec, so it writes to the channel and to its own stack alone.
namespace trisafe::watch {
namespace {

using Environment = char* const*;
using PathText = decltype(File::path);

/// The program's `environ`. Ours is another variable.
const Environment* program_environment = nullptr;

const char* value_in(Environment environment, std::string_view start) {
  for (; environment != nullptr && *environment != nullptr; ++environment) {
    if (std::strncmp(*environment, start.data(), start.size()) == 0) return *environment + start.size();
  }
  return "";
}

bool find_in_path(std::string_view name, PathText& found) {
  const char* folder = value_in(*program_environment, "PATH=");
  for (folder = *folder == '\0' ? "/bin:/usr/bin" : folder;; ++folder) {
    const std::size_t length = std::strcspn(folder, ":");
    if (length + name.size() + 2 <= found.size()) {
      char* end = std::copy_n(folder, length, found.data());
      if (length > 0) *end++ = '/';
      *std::copy(name.begin(), name.end(), end) = '\0';
      if (access(found.data(), X_OK) == 0) return true;
    }
    folder += length;
    if (*folder == '\0') return false;
  }
}

Obstacle obstacle_for(Environment environment) {
  const Directory& directory = shared();
  const char* channel = std::strchr(directory.address.data(), ':');
  // A process that gave up root may keep its capabilities until it starts the program.
  const bool has_lost_rights = geteuid() != 0 && geteuid() != directory.surroundings.user;
  if (has_lost_rights || channel == nullptr || !is_a_channel(channel + 1) ||
      access(directory.recorder.data(), R_OK) != 0) {
    const Surroundings here = Surroundings::of_this_process();
    for (std::size_t k = 0; k < here.namespaces.size(); ++k) {
      if (here.namespaces[k] != 0 && here.namespaces[k] != directory.surroundings.namespaces[k])
        return Obstacle::other_namespace;
    }
    if (here.root != directory.surroundings.root) return Obstacle::other_root;
    return here.user != directory.surroundings.user ? Obstacle::other_user : Obstacle::no_access;
  }
  const bool is_told =
      std::strstr(value_in(environment, "LD_AUDIT="), directory.recorder.data()) != nullptr &&
      std::strcmp(value_in(environment, "TRISAFE_WATCH="), directory.address.data()) == 0;
  return is_told ? Obstacle::none : Obstacle::environment;
}

void note_start(const char* name, bool searches, Environment environment) {
  if (name == nullptr || shared().is_closed) return;
  PathText found;
  if (searches && std::strchr(name, '/') == nullptr) {
    if (!find_in_path(name, found)) return;
    name = found.data();
  }
  // Some callers search by trying each folder.
  const std::uint32_t file = access(name, X_OK) == 0 ? list_file(name, true) : kNoFile;
  if (file == kNoFile) return;
  if (const Obstacle obstacle = obstacle_for(environment); obstacle != Obstacle::none)
    shared().files[file].obstacle = obstacle;
  shared().files[file].was_started = true;
}

struct Starter {
  const char* name;
  std::optional<std::size_t> file;  ///< Which argument it is; without one, the shell is started.
  bool searches;
  std::optional<std::size_t> environment;
};

/// posix_spawn and posix_spawnp each come in two versions.
constexpr std::array<Starter, 10> kStarters{{{"execve", 0, false, 2},
                                             {"execvpe", 0, true, 2},
                                             {"execv", 0, false, {}},
                                             {"execvp", 0, true, {}},
                                             {"posix_spawn", 1, false, 5},
                                             {"posix_spawn", 1, false, 5},
                                             {"posix_spawnp", 1, true, 5},
                                             {"posix_spawnp", 1, true, 5},
                                             {"system", {}, false, {}},
                                             {"popen", {}, false, {}}}};

using StartFunction = void* (*)(const void*, const void*, const void*, const void*, const void*, const void*);
std::array<StartFunction, kStarters.size()> true_starters;

template <std::size_t Row>
void* start_stub(const void* a, const void* b, const void* c, const void* d, const void* e, const void* f) {
  constexpr Starter kRow = kStarters[Row];
  const std::array words{a, b, c, d, e, f};
  note_start(kRow.file ? static_cast<const char*>(words[*kRow.file]) : "/bin/sh", kRow.searches,
             kRow.environment ? static_cast<Environment>(words[*kRow.environment]) : *program_environment);
  return true_starters[Row](a, b, c, d, e, f);
}

/// execl and its kin take any number of words, so they go on as execve or execvpe.
template <std::size_t Row, bool kHasEnvironment>
void* list_stub(const char* file, const char* first, ...) {
  std::va_list rest;
  va_start(rest, first);
  std::size_t count = 1;
  for (const char* word = first; word != nullptr; word = va_arg(rest, const char*)) ++count;
  const Environment environment = kHasEnvironment ? va_arg(rest, Environment) : *program_environment;
  va_end(rest);
  auto** words = static_cast<const char**>(alloca(count * sizeof first));
  va_start(rest, first);
  for (std::size_t k = 0; k < count; ++k) words[k] = k == 0 ? first : va_arg(rest, const char*);
  va_end(rest);
  return start_stub<Row>(file, words, environment, nullptr, nullptr, nullptr);
}

template <class Pointer>
Pointer address_in(const link_map& object, const ElfW(Sym) & symbol) {
  return reinterpret_cast<Pointer>(object.l_addr + symbol.st_value);  // NOLINT(performance-no-int-to-ptr)
}

template <std::size_t... Row>
void redirect_starters(const link_map& library, const Symbols& symbols,
                       std::index_sequence<Row...> /*rows*/) {
  constexpr std::array<StartFunction, sizeof...(Row)> kStartStubs{&start_stub<Row>...};
  for (std::size_t row = 0; row < kStarters.size(); ++row) {
    const bool is_second = row > 0 && std::strcmp(kStarters[row - 1].name, kStarters[row].name) == 0;
    ElfW(Sym)* symbol = symbols.find(kStarters[row].name, is_second ? 1 : 0);
    if (symbol == nullptr) continue;
    true_starters[row] = address_in<StartFunction>(library, *symbol);
    symbols.redirect(*symbol, reinterpret_cast<ElfW(Addr)>(kStartStubs[row]));
  }
  if (true_starters[0] == nullptr || true_starters[1] == nullptr) return;
  for (const auto& [name, stub] : {std::pair{"execl", &list_stub<0, false>},
                                   {"execle", &list_stub<0, true>},
                                   {"execlp", &list_stub<1, false>}}) {
    if (ElfW(Sym)* symbol = symbols.find(name)) symbols.redirect(*symbol, reinterpret_cast<ElfW(Addr)>(stub));
  }
}

}  // namespace

void follow_starts(const link_map& object, const Symbols& symbols) {
  // A program that uses the variable has the one copy that counts, and is mapped first.
  if (const ElfW(Sym)* variable =
          program_environment == nullptr ? symbols.find_variable("__environ") : nullptr)
    program_environment = address_in<const Environment*>(object, *variable);
  if (true_starters[0] == nullptr && program_environment != nullptr &&
      symbols.find("gnu_get_libc_version") != nullptr)
    redirect_starters(object, symbols, std::make_index_sequence<kStarters.size()>());
}

}  // namespace trisafe::watch
