// Prefetches for the start of each column's panel, which the processor's own prefetcher finds too late.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_PREFETCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_PREFETCH_INL
#undef TRISAFE_PREFETCH_INL
#else
#define TRISAFE_PREFETCH_INL
#endif

#include <hwy/highway.h>

#include "sweep/pivot_chain-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// A smaller matrix is in the core's own caches, where prefetching only costs. A larger one is in none.
inline constexpr std::size_t kCoreCacheBytes = std::size_t{3} << 20;
inline constexpr std::size_t kSharedCacheBytes = std::size_t{16} << 20;

/// In integers, since a prefetch may point outside the array, where pointer arithmetic may not go.
template <class T>
TRISAFE_INLINE void prefetch_columns(const Block<T>& block, std::ptrdiff_t bytes) {
  // GCC must not see through this, or it keeps a second pointer for each column and runs out of registers.
  asm("" : "+r"(bytes));
  TRISAFE_UNROLL
  for (std::size_t k = 0; k < kWidth<T>; ++k)
    __builtin_prefetch(std::bit_cast<const void*>(std::bit_cast<std::intptr_t>(block.columns[k]) + bytes));
}

/// For a wide band, while a block's triangle is being solved: the start of the panel that comes next. In
/// single precision a panel is slow enough by itself.
template <bool kTransposed, bool kForward, class T>
TRISAFE_INLINE void prefetch_band(const System<T>& system, const Block<T>& block) {
  constexpr std::ptrdiff_t kSign = kForward ? 1 : -1;
  constexpr std::ptrdiff_t kLineBytes = 64;
  constexpr std::size_t kMostBytes = kTransposed ? 2048 : 256;
  constexpr std::size_t kLongPanel = 48;
  if (!kIsDouble<T> || system.reach < kLongPanel || system.reach + 1 == system.n) return;
  if (system.n * system.reach * sizeof(T) <= kCoreCacheBytes / 3) return;
  auto row = static_cast<std::ptrdiff_t>(
      system.unknown(kTransposed ? system.first_in_reach(block.end()) : block.end()));
  if (kTransposed) row += kSign * static_cast<std::ptrdiff_t>(kWidth<T>) * system.stride;
  const auto bytes = static_cast<std::ptrdiff_t>(std::min(system.reach * sizeof(T), kMostBytes));
  for (std::ptrdiff_t ahead = 0; ahead < bytes; ahead += kLineBytes)
    prefetch_columns(block, row * static_cast<std::ptrdiff_t>(sizeof(T)) + kSign * ahead);
}

/// For a dense matrix: runs some way ahead in each column, and towards the end of the panel goes on into the
/// next block's columns.
template <class T, bool kTransposed, bool kForward>
class Prefetcher {
 public:
  TRISAFE_INLINE Prefetcher(const System<T>& system, const Block<T>& block) {
    const std::size_t bytes = system.n * (system.reach + 1) * sizeof(T) / 2;
    if (HWY_LIKELY(bytes <= kCoreCacheBytes || system.reach + 1 < system.n)) return;
    ahead_ = bytes > kSharedCacheBytes ? kBytesInFlight / kGroup : 1024;
    const auto step = static_cast<std::ptrdiff_t>(block.step);
    // The mean gap from here to the next block, the first step that is read there, and the end of those read
    // here.
    const std::ptrdiff_t gap =
        system.gap_before(system.unknown(block.step)) + kSign * kGroup * system.curvature;
    const std::ptrdiff_t first = kTransposed ? 0 : step + kGroup;
    const std::ptrdiff_t last = kTransposed ? step + kGroup : static_cast<std::ptrdiff_t>(system.n);
    turn_ = last - ahead_ / kSize;
    beyond_turn_ = ahead_ + (kGroup * gap - (last - first)) * kSize;
  }

  [[nodiscard]] TRISAFE_INLINE bool gains() const { return ahead_ != 0; }

  TRISAFE_INLINE void operator()(const Block<T>& block, std::ptrdiff_t step, std::ptrdiff_t row) const {
    prefetch_columns(block, row * kSize + kSign * (step < turn_ ? ahead_ : beyond_turn_));
  }

 private:
  static constexpr auto kGroup = static_cast<std::ptrdiff_t>(kWidth<T>);
  static constexpr auto kSize = static_cast<std::ptrdiff_t>(sizeof(T));
  static constexpr std::ptrdiff_t kSign = kForward ? 1 : -1;
  /// From memory, in all columns together. Twice as many are slower.
  static constexpr std::ptrdiff_t kBytesInFlight = 8192;

  std::ptrdiff_t ahead_ = 0;  ///< In bytes.
  std::ptrdiff_t turn_ = 0;
  std::ptrdiff_t beyond_turn_ = 0;
};

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
