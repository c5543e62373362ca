// A library that was built for a coverage tool writes its counters only when its process exits.
#pragma once

namespace trisafe::subjects {

/// If kCountersVariable is set: SIGTERM then makes this process exit, and after a crash a copy of it does.
/// Returns whether it is set.
bool keep_counters();

}  // namespace trisafe::subjects
