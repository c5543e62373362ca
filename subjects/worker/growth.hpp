// Tells a leak from a cache, by repeating a call.
#pragma once

#include <cstddef>
#include <functional>

namespace trisafe::subjects {

/// Makes the call in rounds that double in length, and stops at the first in which neither the heap nor the
/// address space grew. True if there is none within `repetitions` calls, or before a gigabyte is gone.
bool grows_steadily(const std::function<void()>& call, std::size_t repetitions);

}  // namespace trisafe::subjects
