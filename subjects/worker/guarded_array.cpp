#include "subjects/worker/guarded_array.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <functional>
#include <string_view>
#include <utility>

namespace trisafe::subjects {
namespace {

/// A multiple of any page size. Beyond each zone lies a fence that is never opened.
constexpr std::size_t kZone = std::size_t{1} << 16;
constexpr std::size_t kMargin = 16 * kZone;
/// An array that is larger than this gets address space to grow in, which spares it the faults on new pages.
constexpr std::size_t kLargestSmall = std::size_t{1} << 19;
constexpr std::size_t kCanaryBytes = 64;
/// As a float or a double this is tiny, so even adding to it changes it.
constexpr std::array<char, kCanaryBytes> kCanary = [] {
  std::array<char, kCanaryBytes> bytes{};
  bytes.fill('\xa8');
  return bytes;
}();

/// The signal handler's way to the arrays.
GuardedArray* all_arrays = nullptr;

char* mapped(void* mapping) {
  if (mapping == MAP_FAILED) throw NoAddressSpace();
  return static_cast<char*>(mapping);
}

std::size_t whole_zones(std::size_t bytes) { return (bytes + kZone - 1) / kZone * kZone; }

void protect(char* memory, std::size_t bytes, int protection) {
  if (mprotect(memory, bytes, protection) != 0) throw NoAddressSpace();
}

}  // namespace

GuardedArray::GuardedArray(Use use) : use_(use), next_(all_arrays) { all_arrays = this; }

GuardedArray::~GuardedArray() {
  all_arrays = next_;
  unmap();
}

void GuardedArray::unmap() {
  if (own_view_ != room_) munmap(own_view_, reserved_);
  if (room_ != nullptr) munmap(room_ - below_, below_ + reserved_ + kMargin);
  room_ = own_view_ = nullptr;
}

void GuardedArray::map(std::size_t bytes) {
  unmap();
  capacity_ = 0;
  reserved_ = bytes > kLargestSmall ? std::max(whole_zones(bytes), kLargestReused) : kLargestSmall;
  // An index that has overflowed must crash every time, and not land in whatever happens to lie below.
  below_ = reserved_ > std::size_t{1} << 31 ? reserved_ + kMargin : kMargin;
  constexpr int kLazy = MAP_ANONYMOUS | MAP_NORESERVE;
  own_view_ = room_ =
      mapped(mmap(nullptr, below_ + reserved_ + kMargin, PROT_NONE, MAP_PRIVATE | kLazy, -1, 0)) + below_;
  // One written entry is not to cost a huge page.
  if (reserved_ > kLargestReused) madvise(room_, reserved_, MADV_NOHUGEPAGE);
  if (use_ != Use::input || reserved_ > kLargestReused) return;
  // Two views of the same pages save two system calls for each solve. Not every kernel grants the second.
  char* const shared = mapped(mmap(nullptr, reserved_, PROT_READ | PROT_WRITE, MAP_SHARED | kLazy, -1, 0));
  if (mremap(shared, 0, reserved_, MREMAP_MAYMOVE | MREMAP_FIXED, room_) != room_) {
    munmap(shared, reserved_);
    return;
  }
  own_view_ = shared;
  protect(room_, reserved_, PROT_NONE);
}

void GuardedArray::grow(std::size_t bytes) {
  const std::size_t more = whole_zones(bytes) - capacity_;
  protect(room_ + capacity_, more, own_view_ == room_ ? PROT_READ | PROT_WRITE : PROT_READ);
#ifdef MADV_POPULATE_WRITE
  if (own_view_ != room_) madvise(own_view_ + capacity_, more, MADV_POPULATE_WRITE);
#endif
  capacity_ += more;
}

void* GuardedArray::reset(std::size_t bytes, int offset) {
  const std::size_t needed = bytes + 2 * kCanaryBytes;
  if (room_ == nullptr || touched_ || unlocked_ || reserved_ > kLargestReused || needed > reserved_)
    map(needed);
  if (needed > capacity_) grow(needed);
  if (use_ == Use::input && own_view_ == room_) protect(room_, capacity_, PROT_READ | PROT_WRITE);
  touched_ = false;
  read_zone_ = nullptr;
  wrote_zone_ = false;
  unlocked_ = false;
  is_locked_ = false;
  first_write_ = -1;
  size_ = bytes;
  start_ = offset == kAtEnd ? capacity_ - bytes : static_cast<std::size_t>(offset);
  put_canaries(offset);
  return own_view_ + start_;
}

bool GuardedArray::move(int offset) {
  const std::size_t start = offset == kAtEnd ? capacity_ - size_ : static_cast<std::size_t>(offset);
  if (room_ == nullptr || touched_ || unlocked_ || (start != start_ && own_view_ == room_)) return false;
  if (start == start_) return true;
  std::memmove(own_view_ + start, own_view_ + start_, size_);
  start_ = start;
  put_canaries(offset);
  return true;
}

void GuardedArray::put_canaries(int offset) {
  if (start_ >= kCanaryBytes) {
    std::memcpy(own_view_ + start_ - kCanaryBytes, kCanary.data(), kCanaryBytes);
  } else if (start_ > 0) {
    std::memset(own_view_, kCanary[0], start_);
  }
  if (offset != kAtEnd) std::memcpy(own_view_ + start_ + size_, kCanary.data(), kCanaryBytes);
}

void GuardedArray::lock() {
  if (own_view_ != room_ || std::exchange(is_locked_, true)) return;
  protect(room_, capacity_, PROT_READ);
  // What is still untouched can then be read from huge zero pages, at one fault for each instead of 512.
  if (capacity_ > kLargestReused) madvise(room_, capacity_, MADV_HUGEPAGE);
}

bool GuardedArray::was_written_beside() const {
  if (wrote_zone_) return true;
  if (use_ == Use::input && !unlocked_) return false;
  const auto differs = [&](std::size_t at, std::size_t count) {
    return std::memcmp(own_view_ + at, kCanary.data(), count) != 0;
  };
  if (start_ >= kCanaryBytes) return differs(start_ - kCanaryBytes, kCanaryBytes);
  return differs(start_ + size_, kCanaryBytes) || (start_ > 0 && differs(0, start_));
}

std::size_t GuardedArray::checksum() const {
  return std::hash<std::string_view>{}(
      std::string_view(own_view_ + start_, size_).substr(summed_from_, kLargestReused));
}

bool GuardedArray::admit(const char* address) {
  if (room_ == nullptr || address < room_ - kZone || address >= room_ + capacity_ + kZone) return false;
  if (address < room_ || address >= room_ + capacity_) {
    // A zone is opened for reading first, so a second fault in it is a write.
    char* const zone = address < room_ ? room_ - kZone : room_ + capacity_;
    const bool writes = std::exchange(read_zone_, zone) == zone;
    touched_ = true;
    wrote_zone_ = wrote_zone_ || writes;
    return mprotect(zone, kZone, writes ? PROT_READ | PROT_WRITE : PROT_READ) == 0;
  }
  if (use_ != Use::input) return false;
  if (!unlocked_) {
    // Of an array that would take seconds to read, only what lies around the first write is compared.
    const auto place = static_cast<std::size_t>(std::max<std::ptrdiff_t>(address - (room_ + start_), 0));
    summed_from_ = size_ > kLargestReused ? std::min(size_, place - std::min(place, kLargestReused / 2)) : 0;
    checksum_before_ = checksum();
  }
  unlocked_ = true;
  if (address >= room_ + start_ && address < room_ + start_ + size_)
    first_write_ = address - (room_ + start_);
  return mprotect(room_, capacity_, PROT_READ | PROT_WRITE) == 0;
}

void GuardedArray::catch_faults(bool keeps_handler) {
  static struct sigaction last_resort {};
  if (keeps_handler) sigaction(SIGSEGV, nullptr, &last_resort);
  struct sigaction action {};
  action.sa_flags = SA_SIGINFO | (last_resort.sa_flags & SA_ONSTACK);
  action.sa_sigaction = [](int number, siginfo_t* fault, void*) {
    for (GuardedArray* array = all_arrays; array != nullptr; array = array->next_) {
      if (fault->si_code == SEGV_ACCERR && array->admit(static_cast<const char*>(fault->si_addr))) return;
    }
    sigaction(number, &last_resort, nullptr);
    std::raise(number);
  };
  sigaction(SIGSEGV, &action, nullptr);
}

}  // namespace trisafe::subjects
