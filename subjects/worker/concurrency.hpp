// Calls from two threads at once, whether or not a second core is free.
#pragma once

#include "subjects/worker/caller.hpp"

namespace trisafe::subjects {

/// Repeats the call while a timer interrupts it, and at each interruption has another thread make the whole
/// of `beside`. Returns the answer that lies furthest from `alone`.
oracle::Answer call_concurrently(Caller& caller, const oracle::Call& call, Caller& second_caller,
                                 const oracle::Call& beside, const oracle::Answer& alone);

}  // namespace trisafe::subjects
