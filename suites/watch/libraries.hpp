// The libraries that answered, as subjects that a worker can call again.
#pragma once

#include <filesystem>
#include <map>

#include "subjects/host/subject.hpp"
#include "suites/watch/channel.hpp"

namespace trisafe::watch {

struct Library {
  std::filesystem::path path;
  std::filesystem::path blas;                  ///< Empty if it is the library itself, or not known.
  std::string symbol;                          ///< "{routine}" stands for the routine's name.
  int integer_bits = 0;                        ///< 0 if no call returned.
  std::vector<oracle::Routine> routines = {};  ///< Those that were called.
  subjects::Subject subject = {};
  bool can_be_called = false;  ///< If not, the subject has its `info` alone.
};

struct Libraries {
  std::vector<Library> all;
  std::map<std::uint32_t, std::size_t> by_site;  ///< For every site that has calls.

  [[nodiscard]] const Library& at_site(std::uint32_t site) const { return all[by_site.at(site)]; }
};

/// Probing a library and hashing its files takes longer than many programs do, so it is left out where no
/// call is to be made again and nothing is stored.
enum class Depth { version, whole };

Libraries open_libraries(const Directory& directory, Depth depth);

/// A case file's entry for it.
oracle::Failure failure_of(const Library& library, oracle::Routine routine);

}  // namespace trisafe::watch
