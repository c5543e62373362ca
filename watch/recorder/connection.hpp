// This process's end of the channel. Nothing here allocates, locks or keeps a descriptor, so it may be used
// from any thread and after a fork.
#pragma once

#include <optional>

#include "watch/channel.hpp"

namespace trisafe::watch {

/// False if no watcher is there.
bool connect_to_watcher();

Directory& shared();

std::int32_t this_process();

/// Lists a loaded object's file, by the name that the dynamic linker has for it. Gives kNoFile if there is no
/// room.
std::uint32_t list_file(const char* name, bool has_routines);

struct SiteKey {
  std::uint32_t name;
  std::uint32_t library;
  std::uint32_t blas;
  std::uint32_t caller;
  std::uint64_t offset;
};

std::optional<std::uint32_t> list_site(const SiteKey& key);

/// Each of these gives a slot at `filling`, or nothing if none of that size is free.
std::optional<std::size_t> take_for_sample(std::size_t bytes);
/// The same `hint` tends to give the same slot.
std::optional<std::size_t> take_reserved(std::size_t bytes, std::uint64_t hint);
/// Waits for as long as the watcher has slots to give back.
std::optional<std::size_t> wait_for_slot(std::size_t bytes);

constexpr std::uint64_t mix(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) * 0x9e3779b97f4a7c15;
  return hash ^ (hash >> 29);
}

}  // namespace trisafe::watch
