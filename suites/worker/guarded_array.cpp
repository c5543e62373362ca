#include "suites/worker/guarded_array.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <functional>
#include <new>
#include <string_view>

namespace trisafe::suites {
namespace {

/// A multiple of any page size. Beyond each zone lies a fence that is never opened.
constexpr std::size_t kZone = std::size_t{1} << 16;
constexpr std::size_t kMargin = 16 * kZone;
constexpr std::size_t kCanaryBytes = 64;
/// As a float or a double this is tiny, so even adding to it changes it.
constexpr char kCanary = '\xa8';
/// Larger arrays get fresh pages, which cost no memory until they are written.
constexpr std::size_t kLargestReused = std::size_t{1} << 24;

/// The signal handler's way to the arrays.
GuardedArray* all_arrays = nullptr;

}  // namespace

GuardedArray::GuardedArray() : next_(all_arrays) { all_arrays = this; }

GuardedArray::~GuardedArray() {
  all_arrays = next_;
  unmap();
}

void GuardedArray::unmap() {
  if (room_ != nullptr) munmap(room_ - kMargin, capacity_ + 2 * kMargin);
  room_ = nullptr;
}

void* GuardedArray::reset(std::size_t bytes, bool zone_at_start) {
  if (room_ == nullptr || touched_ || bytes + kCanaryBytes > capacity_ || capacity_ > kLargestReused) {
    unmap();
    capacity_ = ((bytes + kCanaryBytes) / kZone + 1) * kZone;
    void* mapping =
        mmap(nullptr, capacity_ + 2 * kMargin, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (mapping == MAP_FAILED) throw std::bad_alloc();
    room_ = static_cast<char*>(mapping) + kMargin;
    if (mprotect(room_, capacity_, PROT_READ | PROT_WRITE) != 0) throw std::bad_alloc();
  }
  touched_ = false;
  size_ = bytes;
  data_ = zone_at_start ? room_ : room_ + capacity_ - bytes;
  canary_ = zone_at_start ? data_ + bytes : data_ - kCanaryBytes;
  if (capacity_ <= kLargestReused) std::memset(data_, 0, bytes);
  std::memset(canary_, kCanary, kCanaryBytes);
  return data_;
}

bool GuardedArray::was_overrun() const {
  return touched_ || std::count(canary_, canary_ + kCanaryBytes, kCanary) != kCanaryBytes;
}

std::size_t GuardedArray::checksum() const { return std::hash<std::string_view>{}({data_, size_}); }

bool GuardedArray::admit(const char* address) {
  if (room_ == nullptr) return false;
  for (char* zone : {room_ - kZone, room_ + capacity_}) {
    if (address < zone || address >= zone + kZone) continue;
    touched_ = true;
    return mprotect(zone, kZone, PROT_READ | PROT_WRITE) == 0;
  }
  return false;
}

void GuardedArray::catch_faults() {
  struct sigaction action {};
  action.sa_flags = SA_SIGINFO;
  action.sa_sigaction = [](int number, siginfo_t* fault, void*) {
    for (GuardedArray* array = all_arrays; array != nullptr; array = array->next_) {
      if (fault->si_code == SEGV_ACCERR && array->admit(static_cast<const char*>(fault->si_addr))) return;
    }
    std::signal(number, SIG_DFL);
    std::raise(number);
  };
  sigaction(SIGSEGV, &action, nullptr);
}

}  // namespace trisafe::suites
