// What a driver of the checked build may set. The libraries that users get have none of this.
#pragma once

#include <cstddef>
#include <cstdint>

#include "frames/bounds.hpp"

namespace trisafe::detail {

#ifdef TRISAFE_CHECKED
inline constexpr bool kChecked = true;
#else
inline constexpr bool kChecked = false;
#endif

struct CheckSettings {
  /// If not zero, every window is cut to this many binades, so that small systems change frames all the time.
  std::int64_t window_width = 0;
  /// Where the cut lies: from 0 at the real window's bottom to 255 at its top.
  std::uint8_t window_place = 0;
  /// Is told of a broken invariant, and must not return. Without it the process aborts.
  void (*on_failure)(const char* invariant, std::size_t step) = nullptr;
};

/// This thread's.
CheckSettings& check_settings();

/// The part of a window that the settings leave.
Window narrowed(Window window);

}  // namespace trisafe::detail
