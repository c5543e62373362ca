#pragma once

namespace trisafe::io {

/// A std::bad_alloc cannot always be caught: the destructor of a JSON document allocates, so unwinding past
/// one can end in std::terminate. From this call on, that prints `message` and exits with `status` instead of
/// aborting.
void exit_when_out_of_memory(const char* message, int status);

}  // namespace trisafe::io
