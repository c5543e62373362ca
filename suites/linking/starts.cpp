#include "suites/linking/starts.hpp"

#include <alloca.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdarg>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <optional>
#include <tuple>
#include <utility>

// All of this may run between vfork and exec, so it writes to its own stack alone.
namespace trisafe::linking {
namespace {

using PathText = std::array<char, 1024>;

/// The program's `environ`. Ours is another variable.
const Environment* program_environment = nullptr;
StartHook start_hook = nullptr;

bool find_in_path(std::string_view name, PathText& found) {
  const char* folder = value_in(*program_environment, "PATH=");
  for (folder = folder == nullptr || *folder == '\0' ? "/bin:/usr/bin" : folder;; ++folder) {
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

enum class Given { path, name_to_search, descriptor };

struct Starter {
  const char* name;
  std::optional<std::size_t> file;  ///< Which argument it is; without one, the shell is started.
  Given given;
  std::optional<std::size_t> environment;
};

/// posix_spawn and posix_spawnp each come in two versions.
constexpr std::array<Starter, 10> kStarters{{{"execve", 0, Given::path, 2},
                                             {"execvpe", 0, Given::name_to_search, 2},
                                             {"posix_spawn", 1, Given::path, 5},
                                             {"posix_spawn", 1, Given::path, 5},
                                             {"posix_spawnp", 1, Given::name_to_search, 5},
                                             {"posix_spawnp", 1, Given::name_to_search, 5},
                                             {"execveat", 1, Given::path, 3},
                                             {"fexecve", 0, Given::descriptor, 2},
                                             {"system", {}, Given::path, {}},
                                             {"popen", {}, Given::path, {}}}};

/// Gives the hook's setting, or null.
const char* look_ahead(const void* word, Given given, Environment environment, bool takes_a_setting) {
  const auto* name = static_cast<const char*>(word);
  PathText found;
  if (given == Given::descriptor) {
    std::snprintf(found.data(), found.size(), "/proc/self/fd/%d",
                  static_cast<int>(reinterpret_cast<std::intptr_t>(word)));
    name = found.data();
  } else if (name != nullptr && given == Given::name_to_search && std::strchr(name, '/') == nullptr) {
    name = find_in_path(name, found) ? found.data() : nullptr;
  }
  // Some callers search by trying each folder.
  return name != nullptr && access(name, X_OK) == 0 ? start_hook({name, environment, takes_a_setting})
                                                    : nullptr;
}

using StartFunction = void* (*)(const void*, const void*, const void*, const void*, const void*, const void*);
std::array<StartFunction, kStarters.size()> true_starters;

template <std::size_t Row>
void* start_stub(const void* a, const void* b, const void* c, const void* d, const void* e, const void* f) {
  constexpr Starter kRow = kStarters[Row];
  std::array words{a, b, c, d, e, f};
  const Environment environment =
      kRow.environment ? static_cast<Environment>(words[*kRow.environment]) : *program_environment;
  const char* setting = look_ahead(kRow.file ? words[*kRow.file] : "/bin/sh", kRow.given, environment,
                                   kRow.environment.has_value());
  if (setting != nullptr && kRow.environment) {
    std::size_t count = 0;
    while (environment != nullptr && environment[count] != nullptr) ++count;
    auto** longer = static_cast<const char**>(alloca((count + 2) * sizeof setting));
    const std::size_t name_length = std::strcspn(setting, "=") + 1;
    const char** end = std::remove_copy_if(environment, environment + count, longer, [&](const char* other) {
      return std::strncmp(other, setting, name_length) == 0;
    });
    end[0] = setting;
    end[1] = nullptr;
    words[*kRow.environment] = longer;
  }
  return std::apply(true_starters[Row], words);
}

/// execv and execvp go on as execve and execvpe.
template <std::size_t Row>
void* vector_stub(const char* file, const char* const* words) {
  return start_stub<Row>(file, words, *program_environment, nullptr, nullptr, nullptr);
}

/// execl and its kin take any number of words, and go on in the same way.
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

template <std::size_t... Row>
void redirect_starters(const Symbols& symbols, std::index_sequence<Row...> /*rows*/) {
  constexpr std::array<StartFunction, sizeof...(Row)> kStartStubs{&start_stub<Row>...};
  for (std::size_t row = 0; row < kStarters.size(); ++row) {
    const bool is_second = row > 0 && std::strcmp(kStarters[row - 1].name, kStarters[row].name) == 0;
    ElfW(Sym)* symbol = symbols.find(kStarters[row].name, is_second ? 1 : 0);
    if (symbol == nullptr) continue;
    true_starters[row] = symbols.address_of<StartFunction>(*symbol);
    symbols.redirect(*symbol, reinterpret_cast<ElfW(Addr)>(kStartStubs[row]));
  }
  if (true_starters[0] == nullptr || true_starters[1] == nullptr) return;
  const auto redirect = [&](const char* name, auto* stub) {
    if (ElfW(Sym)* symbol = symbols.find(name)) symbols.redirect(*symbol, reinterpret_cast<ElfW(Addr)>(stub));
  };
  redirect("execv", &vector_stub<0>);
  redirect("execvp", &vector_stub<1>);
  redirect("execl", &list_stub<0, false>);
  redirect("execle", &list_stub<0, true>);
  redirect("execlp", &list_stub<1, false>);
}

}  // namespace

const char* value_in(Environment environment, std::string_view start) {
  for (; environment != nullptr && *environment != nullptr; ++environment) {
    if (std::strncmp(*environment, start.data(), start.size()) == 0) return *environment + start.size();
  }
  return nullptr;
}

void follow_starts(const Symbols& symbols, StartHook hook) {
  start_hook = hook;
  // A program that uses the variable has the one copy that counts, and is mapped first.
  if (const ElfW(Sym)* variable =
          program_environment == nullptr ? symbols.find_variable("__environ") : nullptr)
    program_environment = symbols.address_of<const Environment*>(*variable);
  if (true_starters[0] == nullptr && program_environment != nullptr && symbols.is_c_library())
    redirect_starters(symbols, std::make_index_sequence<kStarters.size()>());
}

}  // namespace trisafe::linking
