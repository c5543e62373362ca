#include "suites/watch/recorder/connection.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <ctime>

namespace trisafe::watch {
namespace {

Directory* shared_directory = nullptr;
bool has_slots = false;
/// On a page that a fork clears, which saves a system call in every call.
std::atomic<std::int32_t>* known_process = nullptr;

void* map_channel(int descriptor, std::size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_NORESERVE, descriptor, 0);
  if (memory == MAP_FAILED) return nullptr;
  madvise(memory, bytes, MADV_DONTDUMP);
  return memory;
}

/// The path names a descriptor of the watcher's, and may be another process's by now.
bool is_the_channel(int descriptor, const char* token, std::size_t length) {
  decltype(Directory::token) stored{};
  return length < stored.size() && pread(descriptor, stored.data(), stored.size(), 0) > 0 &&
         std::memcmp(stored.data(), token, length) == 0;
}

template <class Entry>
struct Claim {
  Entry* entry = nullptr;
  bool is_new = false;
};

template <class Entry, std::size_t Size>
Claim<Entry> claim(std::array<Entry, Size>& table, std::uint64_t hash) {
  const std::uint64_t key = hash | (std::uint64_t{1} << 63);
  for (std::size_t step = 0; step < Size; ++step) {
    Entry& entry = table[(key + step) % Size];
    std::uint64_t found = 0;
    if (entry.key.compare_exchange_strong(found, key) || found == key) return {&entry, found == 0};
  }
  return {};
}

bool find_absolute_path(const char* name, decltype(File::path)& path) {
  // To the watcher, such a link would mean another file.
  if (*name == '\0') name = "/proc/self/exe";
  if (std::strncmp(name, "/proc/", 6) == 0 && readlink(name, path.data(), path.size() - 1) > 0) return true;
  if (*name != '/') {
    if (syscall(SYS_getcwd, path.data(), path.size() - 1) < 0) return false;
    path[std::strlen(path.data())] = '/';
  }
  const std::size_t start = std::strlen(path.data());
  if (start + std::strlen(name) >= path.size()) return false;
  std::memcpy(&path[start], name, std::strlen(name) + 1);
  return true;
}

std::optional<std::size_t> shelf_for(std::size_t bytes) {
  for (std::size_t shelf = 0; has_slots && shelf < kShelves.size(); ++shelf) {
    if (bytes <= kShelves[shelf].bytes) return shelf;
  }
  return std::nullopt;
}

std::optional<std::size_t> take_among(std::size_t first, std::size_t count, std::uint64_t start) {
  for (std::size_t step = 0; step < count; ++step) {
    const std::size_t slot = first + (start + step) % count;
    std::atomic<SlotState>& state = shared().states[slot];
    SlotState expected = SlotState::free;
    if (state.load(std::memory_order_relaxed) == expected &&
        state.compare_exchange_strong(expected, SlotState::filling))
      return slot;
  }
  return std::nullopt;
}

bool is_watcher_there() { return !shared().is_closed && (kill(shared().watcher, 0) == 0 || errno == EPERM); }

}  // namespace

bool is_a_channel(const char* path) {
  struct stat facts {};
  return stat(path, &facts) == 0 && facts.st_size == kChannelBytes;
}

bool connect_to_watcher() {
  const char* token = std::getenv(kChannelVariable);
  const char* colon = token == nullptr ? nullptr : std::strchr(token, ':');
  if (colon == nullptr || !is_a_channel(colon + 1)) return false;
  // No code of the program has run yet, so it cannot see this descriptor.
  const int descriptor = open(colon + 1, O_RDWR | O_CLOEXEC);
  if (descriptor < 0) return false;
  if (is_the_channel(descriptor, token, static_cast<std::size_t>(colon - token))) {
    // The lock lasts as long as a mapping does, in forks too, so the watcher can tell whether anybody is
    // left.
    flock(descriptor, LOCK_SH);
    void* whole = map_channel(descriptor, kChannelBytes);
    has_slots = whole != nullptr;
    shared_directory =
        static_cast<Directory*>(has_slots ? whole : map_channel(descriptor, sizeof(Directory)));
  }
  close(descriptor);
  if (shared_directory == nullptr) return false;
  ++shared().processes;
  if (!has_slots) ++shared().cramped;
  const auto page_bytes = static_cast<std::size_t>(getpagesize());
  void* page = mmap(nullptr, page_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (page != MAP_FAILED && madvise(page, page_bytes, MADV_WIPEONFORK) == 0)
    known_process = static_cast<std::atomic<std::int32_t>*>(page);
  return true;
}

Directory& shared() { return *shared_directory; }

std::int32_t this_process() {
  if (known_process == nullptr) return getpid();
  if (*known_process == 0) *known_process = getpid();
  return *known_process;
}

std::uint32_t list_file(const char* name, bool matters) {
  auto& files = shared().files;
  decltype(File::path) path{};
  if (!find_absolute_path(name, path) || (!matters && shared().file_count > files.size() / 2)) return kNoFile;
  const Claim<File> file = claim(files, digest(path.data()));
  if (file.entry == nullptr) return kNoFile;
  if (file.is_new) {
    file.entry->path = path;
    ++shared().file_count;
  }
  return static_cast<std::uint32_t>(file.entry - files.data());
}

std::optional<std::uint32_t> list_site(const Route& route) {
  std::uint64_t hash = mix(1, route.caller.offset);
  for (const std::uint32_t part : {route.name, route.library, route.blas, route.caller.file})
    hash = mix(hash, part);
  const Claim<Site> site = claim(shared().sites, hash);
  if (site.entry == nullptr) return std::nullopt;
  // Whoever comes second writes the same, so that nobody has to wait for the first.
  if (!site.entry->is_filled) {
    static_cast<Route&>(*site.entry) = route;
    site.entry->is_filled = true;
  }
  return static_cast<std::uint32_t>(site.entry - shared().sites.data());
}

std::optional<std::size_t> take_for_sample(std::size_t bytes) {
  const std::optional<std::size_t> shelf = shelf_for(bytes);
  if (!shelf || *shelf == 0) return std::nullopt;
  // Slots come back in about the order in which they went, so a few tries tell whether any is free.
  const Shelf& size = kShelves[*shelf];
  const std::size_t open = size.count - size.reserved;
  const std::size_t start = shared().cursors[*shelf] % open;
  const std::size_t first = first_slot(*shelf) + size.reserved;
  const std::optional<std::size_t> slot =
      open <= 64 ? take_among(first, open, 0)
                 : take_among(first + start, std::min<std::size_t>(64, open - start), 0);
  shared().cursors[*shelf] = static_cast<std::uint32_t>(slot ? *slot - first + 1 : start + 1);
  return slot;
}

std::optional<std::size_t> take_reserved(std::size_t bytes, std::uint64_t hint) {
  const std::optional<std::size_t> shelf = shelf_for(bytes);
  return shelf ? take_among(first_slot(*shelf), kShelves[*shelf].reserved, hint) : std::nullopt;
}

std::optional<std::size_t> wait_for_slot(std::size_t bytes) {
  const std::optional<std::size_t> shelf = shelf_for(bytes);
  if (!shelf) return std::nullopt;
  const std::size_t first = first_slot(*shelf);
  const std::size_t count = kShelves[*shelf].count;
  // A process that is killed in a call keeps its slot, so the wait ends after ten seconds without a backlog.
  constexpr timespec kPause{0, 500'000};
  for (int idle = 0; idle < 20'000;) {
    if (const std::optional<std::size_t> slot = take_among(first, count, 0)) return slot;
    if (!is_watcher_there()) break;
    const auto* states = &shared().states[first];
    idle = std::find(states, states + count, SlotState::ready) == states + count ? idle + 1 : 0;
    syscall(SYS_nanosleep, &kPause, nullptr);  // The library's function is a cancellation point.
  }
  return std::nullopt;
}

}  // namespace trisafe::watch
