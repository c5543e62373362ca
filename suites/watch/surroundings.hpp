// What can cut a process off from the channel, or from the recorder's file.
#pragma once

#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstdint>

namespace trisafe::watch {

/// Why a program was started without the recorder.
enum class Obstacle : std::uint8_t { none, environment, other_namespace, other_root, other_user, no_access };

struct Surroundings {
  std::array<std::uint64_t, 3> namespaces;  ///< 0 where /proc does not tell.
  std::array<std::uint64_t, 2> root;
  std::uint64_t user;

  static Surroundings of_this_process() {
    const auto facts_of = [](const char* path) {
      struct stat facts {};
      stat(path, &facts);
      return facts;
    };
    const struct stat top = facts_of("/");
    return {.namespaces = {facts_of("/proc/self/ns/user").st_ino, facts_of("/proc/self/ns/pid").st_ino,
                           facts_of("/proc/self/ns/mnt").st_ino},
            .root = {top.st_dev, top.st_ino},
            .user = geteuid()};
  }
};

}  // namespace trisafe::watch
