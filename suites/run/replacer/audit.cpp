// The replacer's entry points, which the dynamic linker calls because LD_AUDIT names this library. It needs
// no other setting and no other process, so the variable alone can make it last.
#include <dlfcn.h>
#include <link.h>
#include <sys/auxv.h>
#include <sys/stat.h>
#include <unistd.h>

#include <climits>
#include <cstring>
#include <utility>

#include "suites/linking/names.hpp"
#include "suites/linking/starts.hpp"
#include "suites/run/notices.hpp"
#include "suites/run/replacer/restart.hpp"
#include "suites/run/replacer/stubs.hpp"

namespace trisafe::run {
namespace {

constexpr std::string_view kVariable = "LD_AUDIT=";
std::array<char, kVariable.size() + NAME_MAX + 1> own_setting;
std::array<char, PATH_MAX> program_path;
bool has_c_library = false;
bool is_starting = true;

const char* own_path() { return &own_setting[kVariable.size()]; }

/// The name that it was started by, unless that is a script's. If the dynamic linker was itself the command,
/// /proc names only that.
void find_program_path() {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel passes the address as an integer.
  const auto* name = reinterpret_cast<const char*>(getauxval(AT_EXECFN));
  struct stat named {};
  struct stat running {};
  const bool is_named = name != nullptr && stat(name, &named) == 0 &&
                        (getauxval(AT_BASE) == 0 || stat("/proc/self/exe", &running) != 0 ||
                         (named.st_dev == running.st_dev && named.st_ino == running.st_ino));
  if (is_named || readlink("/proc/self/exe", program_path.data(), PATH_MAX - 1) < 0)
    std::strncpy(program_path.data(), name != nullptr ? name : "", PATH_MAX - 1);
}

/// A child whose environment has lost the variable gets it back. An empty one is the way to opt out.
const char* cover_child(const linking::Start& start) {
  const char* libraries = linking::value_in(start.environment, kVariable);
  if (libraries != nullptr && *libraries == '\0') return nullptr;
  // With any audit library, Valgrind's tools miss every allocation, and the program may abort.
  if (linking::value_in(start.environment, "VALGRIND_LAUNCHER=") != nullptr) {
    say_not_taken({"any calls"}, "Valgrind",
                  {"it does not work with LD_AUDIT; preload the drop-in there instead"});
    return kVariable.data();
  }
  const char* obstacle = nullptr;
  if (libraries != nullptr && std::strstr(libraries, "trisafe-replacer.so") == nullptr) {
    obstacle = "it is started with another LD_AUDIT";
  } else if (access(own_path(), R_OK) != 0) {
    obstacle = "it is started where trisafe's files cannot be read, as in a chroot or as another user";
  } else if (libraries == nullptr && !start.takes_a_setting) {
    obstacle = "system() or popen() starts it, and LD_AUDIT has been removed from the environment";
  }
  if (obstacle != nullptr) {
    say_not_taken({"any calls"}, start.file, {obstacle});
    return nullptr;
  }
  say_if_closed(start.file);
  return libraries == nullptr ? own_setting.data() : nullptr;
}

/// Gives the reason if it cannot.
const char* redirect(const linking::Symbols& symbols, ElfW(Sym) & symbol, const Routine& routine,
                     const link_map& owner, const char* file) {
  // An indirect function's symbol names the code that chooses it.
  if (ELF64_ST_TYPE(symbol.st_info) != STT_FUNC) return "the library chooses its code when it is loaded";
  Stub* const stub = take_stub(routine, &owner);
  if (stub == nullptr) return "the process has too many libraries with these routines";
  Binding& binding = stub->binding;
  binding.entry = nullptr;
  binding.is_left_alone = false;
  binding.routine = &routine;
  binding.displaced = symbols.address_of<void*>(symbol);
  binding.symbol = symbols.name_of(symbol);
  binding.file = file;
  return symbols.redirect(symbol, stub->address) ? nullptr
                                                 : "the system forbids a write to its table of symbols";
}

/// False if it has none of the routines.
bool redirect_routines(const linking::Symbols& symbols, const link_map& owner, const char* file) {
  bool has_routines = false;
  bool has_said = false;
  for (const Routine& routine : all_routines()) {
    for (const subjects::Decoration& decoration : linking::kDecorations) {
      const linking::SymbolText name = linking::decorated(routine.name, decoration);
      for (int version = 0; ElfW(Sym)* const symbol = symbols.find(name.data(), version); ++version) {
        has_routines = true;
        const char* obstacle = redirect(symbols, *symbol, routine, owner, file);
        if (obstacle != nullptr && !std::exchange(has_said, true))
          say_not_taken({"the calls of ", name.data(), " and its like"}, file, {obstacle});
      }
    }
  }
  return has_routines;
}

void take_in(const link_map& map) {
  const linking::Symbols symbols(map);
  follow_starts(symbols, cover_child);
  if (symbols.is_c_library() && !std::exchange(has_c_library, true))
    allocate_with(symbols.address_of<void* (*)(std::size_t)>(*symbols.find("malloc")),
                  symbols.address_of<void (*)(void*)>(*symbols.find("free")));
  const bool is_program = *map.l_name == '\0';
  const char* const path = is_program ? program_path.data() : map.l_name;
  const linking::ElfFile file(path);
  if (is_starting) make_room_for(map, file, program_path.data());
  // A program never leaves its calls of its own functions to the dynamic linker.
  const bool leaves_calls = redirect_routines(symbols, map, path) && !is_program;
  const std::optional<linking::HiddenCalls> calls = leaves_calls ? own_calls(file) : hidden_copy(file);
  if (calls && calls->has_callers) say_hidden(path, *calls);
}

}  // namespace
}  // namespace trisafe::run

using namespace trisafe::run;

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the header's names are reserved ones.
extern "C" [[gnu::visibility("default")]] unsigned la_version(unsigned version) {
  Dl_info own{};
  dladdr(&own_setting, &own);
  char* const value = std::copy(kVariable.begin(), kVariable.end(), own_setting.data());
  std::strncpy(value, own.dli_fname, NAME_MAX);
  find_program_path();
  return std::min<unsigned>(version, LAV_CURRENT);
}

/// It asks to hear of no binding, so none of the program's other calls is slowed.
extern "C" [[gnu::visibility("default")]] unsigned la_objopen(link_map* map, Lmid_t /*space*/,
                                                              uintptr_t* /*cookie*/) {
  take_in(*map);
  return 0;
}

/// The audit libraries that follow this one are announced before the program is.
extern "C" [[gnu::visibility("default")]] void la_activity(uintptr_t* /*cookie*/, unsigned activity) {
  if (activity == LA_ACT_CONSISTENT && has_c_library) is_starting = false;
}

/// A cookie that nobody has set is the address of the link_map.
extern "C" [[gnu::visibility("default")]] unsigned la_objclose(uintptr_t* cookie) {
  free_stubs_of(reinterpret_cast<const void*>(*cookie));  // NOLINT(performance-no-int-to-ptr)
  return 0;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
