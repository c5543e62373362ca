// The recorder's entry points, which the dynamic linker calls because LD_AUDIT names this library.
//
// When an object that defines one of the routines is mapped, its symbol is pointed at a stub of its own.
// An audit library has a C library of its own, so the program's errno is out of its reach.
#include <dlfcn.h>
#include <link.h>

#include <utility>

#include "suites/linking/starts.hpp"
#include "suites/linking/symbols.hpp"
#include "suites/watch/recorder/children.hpp"
#include "suites/watch/recorder/connection.hpp"
#include "suites/watch/recorder/objects.hpp"
#include "suites/watch/recorder/recording.hpp"

namespace trisafe::watch {
namespace {

struct Definition {
  const Object* owner;  ///< Null once it is unloaded.
  void* routine;
  std::uint32_t name;
  std::uint32_t file;

  bool operator==(const Definition&) const = default;
};

// The dynamic linker's lock is held while these are written.
std::array<Definition, 40 * oracle::kRoutineCount> definitions;

/// By a hash of the stub and where it is called from: that hash's high bits, and the site in the low ones.
std::array<std::atomic<std::uint64_t>, 1024> recent_sites;
constexpr std::uint64_t kSiteBits = 0xfff;
static_assert(std::tuple_size_v<decltype(Directory::sites)> <= kSiteBits);

Route route_from(std::uintptr_t return_address) {
  const Object* caller = object_at(return_address);
  Route route{};
  route.caller = caller != nullptr ? caller->place_of(return_address) : Place{kNoFile, 0};
  route.is_from_lapack = caller != nullptr && caller->is_lapack;
  return route;
}

/// A call that was forwarded from another site comes by that one's route.
std::optional<std::uint32_t> site_of(std::size_t stub, std::uintptr_t return_address,
                                     std::optional<std::uint32_t> forwarder) {
  const std::uint64_t hash = mix(mix(1, stub), forwarder ? *forwarder : return_address);
  std::atomic<std::uint64_t>& recent = recent_sites[hash % recent_sites.size()];
  if (const std::uint64_t known = recent; known != 0 && (known | kSiteBits) == (hash | kSiteBits))
    return static_cast<std::uint32_t>(known & kSiteBits);
  const Definition& definition = definitions[stub];
  Route route =
      forwarder ? static_cast<const Route&>(shared().sites[*forwarder]) : route_from(return_address);
  route.name = definition.name;
  route.library = definition.file;
  route.blas = blas_for(definition.owner, shared().names[definition.name].spelling);
  const std::optional<std::uint32_t> site = list_site(route);
  if (site) recent = (hash & ~kSiteBits) | *site;
  return site;
}

[[gnu::noinline]] void* intercept(std::size_t stub, const Words& words, void* return_address) {
  const Definition& definition = definitions[stub];
  if (shared().is_closed) {
    ++shared().late;
    return forward(definition.routine, words);
  }
  const Arguments arguments(shared().names[definition.name], words);
  Visit visit(arguments);
  if (visit.is_forwarded()) {
    if (const std::optional<std::uint32_t> forwarder = visit.outer()->site)
      visit.site = site_of(stub, 0, forwarder);
    return record_forwarded(definition.routine, arguments, visit);
  }
  visit.site = site_of(stub, reinterpret_cast<std::uintptr_t>(return_address), std::nullopt);
  if (visit.site) return record(definition.routine, arguments, visit, *visit.site);
  ++shared().unlisted;
  return forward(definition.routine, words);
}

using linking::Word;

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

/// The address of a stub that stands for it, or 0 if there is none left.
std::uintptr_t stub_for(const Definition& wanted) {
  auto* place = std::find(definitions.begin(), definitions.end(), wanted);
  if (place == definitions.end())
    place = std::find_if(definitions.begin(), definitions.end(),
                         [](const Definition& other) { return other.owner == nullptr; });
  if (place == definitions.end()) return 0;
  *place = wanted;
  return reinterpret_cast<std::uintptr_t>(kStubs[static_cast<std::size_t>(place - definitions.begin())]);
}

bool redirect(const linking::Symbols& symbols, ElfW(Sym) & symbol, const Object& object, std::uint32_t name) {
  // An indirect function's symbol names the code that chooses it.
  if (ELF64_ST_TYPE(symbol.st_info) != STT_FUNC) return false;
  auto* routine = symbols.address_of<void*>(symbol);
  // Under `trisafe run` the symbol leads to another library already, and the answers are that one's.
  Dl_info other{};
  const bool is_replaced = symbol.st_value >= object.end - object.base && dladdr(routine, &other) != 0;
  const std::uint32_t file = is_replaced ? list_file(other.dli_fname, true) : object.file;
  const std::uintptr_t stub = stub_for({.owner = &object, .routine = routine, .name = name, .file = file});
  return stub != 0 && symbols.redirect(symbol, stub);
}

void take_in(const link_map& map, Object& object) {
  const linking::Symbols symbols(map);
  follow_starts(symbols, note_start);
  for (std::uint32_t k = 0; k < shared().name_count; ++k) {
    const Name& name = shared().names[k];
    ElfW(Sym)* symbol = symbols.find(name.text.data());
    if (symbol == nullptr) continue;
    if (name.role == Role::marks_blas) {
      object.blas_spellings |= 1U << name.spelling;
      continue;
    }
    object.is_lapack = !object.is_program;
    if (object.file == kNoFile) object.file = list_file(map.l_name, true);
    if (name.role != Role::routine) continue;
    const bool is_watched = redirect(symbols, *symbol, object, k);
    if (object.file == kNoFile) continue;
    shared().files[object.file].has_routines = true;
    if (!is_watched) shared().files[object.file].is_unwatched = true;
  }
  if (object.file != kNoFile) shared().files[object.file].was_loaded = true;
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
  Object* object = new_object(*map);
  *cookie = reinterpret_cast<uintptr_t>(object);
  if (object != nullptr) take_in(*map, *object);
  return 0;
}

/// This is also called at exit, when other threads may still be at work, so a stub keeps its routine.
extern "C" [[gnu::visibility("default")]] unsigned la_objclose(uintptr_t* cookie) {
  Object* object = object_by_cookie(*cookie);
  if (object == nullptr) return 0;
  object->is_loaded = false;
  for (Definition& definition : definitions) {
    if (definition.owner == object) definition.owner = nullptr;
  }
  for (std::atomic<std::uint64_t>& recent : recent_sites) recent.store(0, std::memory_order_relaxed);
  return 0;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
