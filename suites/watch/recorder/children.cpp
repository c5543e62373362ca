#include "suites/watch/recorder/children.hpp"

#include <cstring>

#include "suites/watch/recorder/connection.hpp"

namespace trisafe::watch {
namespace {

Obstacle obstacle_for(linking::Environment environment) {
  const Directory& directory = shared();
  const char* channel = std::strchr(directory.address.data(), ':');
  // A process that gave up root may keep its capabilities until it starts the program.
  const bool has_lost_rights = geteuid() != 0 && geteuid() != directory.surroundings.user;
  if (has_lost_rights || channel == nullptr || !is_a_channel(channel + 1) ||
      access(directory.recorder.data(), R_OK) != 0) {
    const Surroundings here = Surroundings::of_this_process();
    for (std::size_t k = 0; k < here.namespaces.size(); ++k) {
      if (here.namespaces[k] != 0 && here.namespaces[k] != directory.surroundings.namespaces[k])
        return Obstacle::other_namespace;
    }
    if (here.root != directory.surroundings.root) return Obstacle::other_root;
    return here.user != directory.surroundings.user ? Obstacle::other_user : Obstacle::no_access;
  }
  const char* audit = linking::value_in(environment, "LD_AUDIT=");
  const char* address = linking::value_in(environment, "TRISAFE_WATCH=");
  const bool is_told = audit != nullptr && std::strstr(audit, directory.recorder.data()) != nullptr &&
                       address != nullptr && std::strcmp(address, directory.address.data()) == 0;
  return is_told ? Obstacle::none : Obstacle::environment;
}

}  // namespace

const char* note_start(const linking::Start& start) {
  const std::uint32_t file = shared().is_closed ? kNoFile : list_file(start.file, true);
  if (file == kNoFile) return nullptr;
  if (const Obstacle obstacle = obstacle_for(start.environment); obstacle != Obstacle::none)
    shared().files[file].obstacle = obstacle;
  shared().files[file].was_started = true;
  return nullptr;
}

}  // namespace trisafe::watch
