// One call on its way to the library and back.
#pragma once

#include "suites/watch/recorder/visit.hpp"

namespace trisafe::watch {

using linking::forward;

/// Forwards the call, counts it at its site and leaves it for the watcher if it is to be judged.
void* record(void* routine, const Arguments& arguments, Visit& visit, std::uint32_t site);

/// For a call that is being recorded already, and was passed on. It is counted at this visit's site instead,
/// unless the library in between changes the arguments or the answer.
void* record_forwarded(void* routine, const Arguments& arguments, Visit& visit);

}  // namespace trisafe::watch
