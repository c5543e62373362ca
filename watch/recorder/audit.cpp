// The recorder's entry points, which the dynamic linker calls because LD_AUDIT names this library.
//
// When an object that defines one of the routines is mapped, and before anything is bound, its symbol is
// pointed at a stub of its own. The dynamic linker then picks among the definitions as it always does, so
// each stub has just one place to forward to. A preloaded definition would have to guess that place for a
// library that is opened privately, and would miss dlsym on a handle. la_symbind would miss function pointers
// and -fno-plt.
//
// An audit library has a C library of its own, so the program's errno is out of its reach.
#include <link.h>

#include <utility>

#include "watch/recorder/connection.hpp"
#include "watch/recorder/recording.hpp"
#include "watch/recorder/symbols.hpp"

namespace trisafe::watch {
namespace {

struct Object {
  std::atomic<bool> is_loaded;
  std::uintptr_t base;
  std::uintptr_t dynamic_section;  ///< It follows the code.
  std::uint32_t file;
  std::uint32_t blas_spellings;  ///< One bit for each.
};

struct Definition {
  const Object* owner;  ///< Null once it is unloaded.
  void* routine;
  std::uint32_t name;
  std::uint32_t file;
};

// The dynamic linker's lock is held while these two are written.
std::array<Object, 4096> objects;
std::array<Definition, 384> definitions;

/// By a hash of the stub and the return address: that hash's high bits, and the site in the low ones.
std::array<std::atomic<std::uint64_t>, 1024> recent_sites;
constexpr std::uint64_t kSiteBits = 0xfff;
static_assert(std::tuple_size_v<decltype(Directory::sites)> <= kSiteBits);

const Object* object_at(std::uintptr_t address) {
  const Object* nearest = nullptr;
  for (const Object& object : objects) {
    if (object.is_loaded && object.base <= address && address < object.dynamic_section &&
        (nearest == nullptr || object.dynamic_section < nearest->dynamic_section))
      nearest = &object;
  }
  return nearest;
}

/// The library itself if it has a BLAS, or else the first that was loaded.
std::uint32_t blas_for(const Definition& definition) {
  const std::uint32_t spelling = 1U << shared().names[definition.name].spelling;
  std::uint32_t first = kNoFile;
  for (const Object& object : objects) {
    if (!object.is_loaded || (object.blas_spellings & spelling) == 0) continue;
    if (first == kNoFile || &object == definition.owner) first = object.file;
  }
  return first;
}

std::optional<std::uint32_t> site_of(std::size_t stub, std::uintptr_t return_address) {
  const std::uint64_t hash = mix(mix(1, stub), return_address);
  std::atomic<std::uint64_t>& recent = recent_sites[hash % recent_sites.size()];
  if (const std::uint64_t known = recent; known != 0 && (known | kSiteBits) == (hash | kSiteBits))
    return static_cast<std::uint32_t>(known & kSiteBits);
  const Definition& definition = definitions[stub];
  const Object* caller = object_at(return_address);
  const std::optional<std::uint32_t> site =
      list_site({.name = definition.name,
                 .library = definition.file,
                 .blas = blas_for(definition),
                 .caller = caller != nullptr ? caller->file : kNoFile,
                 .offset = caller != nullptr ? return_address - caller->base : 0});
  if (site) recent = (hash & ~kSiteBits) | *site;
  return site;
}

[[gnu::noinline]] void* intercept(std::size_t stub, const Words& words, void* return_address) {
  const Definition& definition = definitions[stub];
  if (shared().is_closed) return forward(definition.routine, words);
  if (const std::optional<std::uint32_t> site =
          site_of(stub, reinterpret_cast<std::uintptr_t>(return_address)))
    return record(definition.routine, Arguments(shared().names[definition.name], words), *site);
  ++shared().unlisted;
  return forward(definition.routine, words);
}

template <std::size_t>
using Word = void*;

template <std::size_t Stub, std::size_t... Place>
void* stub(Word<Place>... words) {
  return intercept(Stub, {words...}, __builtin_return_address(0));
}

template <std::size_t... Stub, std::size_t... Place>
constexpr auto make_stubs(std::index_sequence<Stub...> /*stubs*/, std::index_sequence<Place...> /*places*/) {
  using Function = void* (*)(Word<Place>...);
  return std::array<Function, sizeof...(Stub)>{&stub<Stub, Place...>...};
}

constexpr auto kStubs = make_stubs(std::make_index_sequence<std::tuple_size_v<decltype(definitions)>>(),
                                   std::make_index_sequence<std::tuple_size_v<Words>>());

bool redirect(const Symbols& symbols, ElfW(Sym) & symbol, const Object& object, std::uint32_t name) {
  auto* unused = std::find_if(definitions.begin(), definitions.end(),
                              [](const Definition& definition) { return definition.owner == nullptr; });
  // An indirect function's symbol names the code that chooses it.
  if (unused == definitions.end() || ELF64_ST_TYPE(symbol.st_info) != STT_FUNC) return false;
  *unused = {
      .owner = &object,
      .routine = reinterpret_cast<void*>(object.base + symbol.st_value),  // NOLINT(performance-no-int-to-ptr)
      .name = name,
      .file = object.file};
  const auto stub = static_cast<std::size_t>(unused - definitions.begin());
  return symbols.redirect(symbol, reinterpret_cast<ElfW(Addr)>(kStubs[stub]));
}

void take_in(const link_map& map, Object& object) {
  const Symbols symbols(map);
  object.base = map.l_addr;
  object.dynamic_section = reinterpret_cast<std::uintptr_t>(map.l_ld);
  object.file = list_file(map.l_name, false);
  object.blas_spellings = 0;
  for (std::uint32_t k = 0; k < shared().name_count; ++k) {
    const Name& name = shared().names[k];
    ElfW(Sym)* symbol = symbols.find(name.text.data());
    if (symbol == nullptr) continue;
    if (name.marks_blas) {
      object.blas_spellings |= 1U << name.spelling;
      continue;
    }
    object.file = list_file(map.l_name, true);
    if (!redirect(symbols, *symbol, object, k) && object.file != kNoFile)
      shared().files[object.file].is_unwatched = true;
  }
  object.is_loaded = true;
}

}  // namespace
}  // namespace trisafe::watch

using namespace trisafe::watch;

/// Zero makes the dynamic linker drop this library without a word.
extern "C" [[gnu::visibility("default")]] unsigned la_version(unsigned version) {
  return connect_to_watcher() ? std::min<unsigned>(version, LAV_CURRENT) : 0;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the header's names are reserved ones.
extern "C" [[gnu::visibility("default")]] unsigned la_objopen(link_map* map, Lmid_t /*space*/,
                                                              uintptr_t* cookie) {
  auto* object =
      std::find_if(objects.begin(), objects.end(), [](const Object& other) { return !other.is_loaded; });
  *cookie = static_cast<uintptr_t>(object - objects.begin());
  if (object != objects.end()) take_in(*map, *object);
  return 0;
}

/// This is also called at exit, when other threads may still be at work, so a stub keeps its routine.
extern "C" [[gnu::visibility("default")]] unsigned la_objclose(uintptr_t* cookie) {
  if (*cookie >= objects.size()) return 0;
  Object& object = objects[*cookie];
  object.is_loaded = false;
  for (Definition& definition : definitions) {
    if (definition.owner == &object) definition.owner = nullptr;
  }
  for (std::atomic<std::uint64_t>& recent : recent_sites) recent.store(0, std::memory_order_relaxed);
  return 0;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
