// This process's end of the channel. Nothing here allocates, locks or keeps a descriptor, so it may be used
// from any thread and after a fork.
#pragma once

#include <optional>

#include "suites/watch/channel.hpp"

namespace trisafe::watch {

/// False if no watcher is there.
bool connect_to_watcher();

Directory& shared();

std::int32_t this_process();

/// Whether `path` leads to a file of a channel's size.
bool is_a_channel(const char* path);

/// Lists a file, by the name that the dynamic linker has for it. Gives kNoFile if there is no room, of which
/// half is kept for the files that matter.
std::uint32_t list_file(const char* name, bool matters);

std::optional<std::uint32_t> list_site(const Route& route);

/// Each of these gives a slot at `filling`, or nothing if none of that size is free.
std::optional<std::size_t> take_for_sample(std::size_t bytes);
/// The same `hint` tends to give the same slot.
std::optional<std::size_t> take_reserved(std::size_t bytes, std::uint64_t hint);
/// Waits for as long as the watcher has slots to give back.
std::optional<std::size_t> wait_for_slot(std::size_t bytes);

}  // namespace trisafe::watch
