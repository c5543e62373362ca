#include "subjects/worker/growth.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>

// NOLINTNEXTLINE(bugprone-reserved-identifier): the sanitizers' own name.
extern "C" [[gnu::weak]] std::size_t __sanitizer_get_current_allocated_bytes();

namespace trisafe::subjects {
namespace {

/// In bytes. The heap shows the smallest leak, and the address space one that goes past malloc.
struct MemoryInUse {
  std::int64_t heap = 0;
  std::int64_t address_space = 0;
};

/// It allocates nothing itself.
MemoryInUse memory_in_use() {
  // A sanitizer keeps freed blocks mapped for a long time.
  if (__sanitizer_get_current_allocated_bytes != nullptr)
    return {.heap = static_cast<std::int64_t>(__sanitizer_get_current_allocated_bytes())};
  MemoryInUse use;
#if __GLIBC__ * 100 + __GLIBC_MINOR__ >= 233
  const struct mallinfo2 heap = mallinfo2();
  use.heap = static_cast<std::int64_t>(heap.uordblks + heap.hblkhd);
#endif
  std::array<char, 32> pages{};
  const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (file < 0) return use;
  if (read(file, pages.data(), pages.size() - 1) > 0)
    use.address_space = std::strtoll(pages.data(), nullptr, 10) * sysconf(_SC_PAGESIZE);
  close(file);
  return use;
}

std::int64_t growth(MemoryInUse from, MemoryInUse to) {
  return std::max(to.heap - from.heap, to.address_space - from.address_space);
}

}  // namespace

bool grows_steadily(const std::function<void()>& call, std::size_t repetitions) {
  const MemoryInUse start = memory_in_use();
  MemoryInUse before = start;
  // Where calls are cheap, the first round is long enough for a leak in one call of several, even after
  // malloc has handed out the few free blocks that it counts as in use.
  for (std::size_t made = 0, round = 1 + repetitions / 64; made < repetitions; made += round, round *= 2) {
    for (std::size_t k = 0; k < round; ++k) call();
    const MemoryInUse now = memory_in_use();
    if (growth(before, now) <= 0) return false;
    if (made >= 7 && growth(start, now) > std::int64_t{1} << 30) return true;
    before = now;
  }
  return true;
}

}  // namespace trisafe::subjects
