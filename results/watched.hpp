// What stands in for generated cases in a watch. Its cases are the judged calls, its families are their
// callers, and its subjects are the libraries that answered. A library lacks the calls that went to another.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "oracle/routine.hpp"

namespace trisafe::results {

struct Watched {
  /// The cases of one routine and caller. They are numbered one group after the other.
  struct Group {
    oracle::Routine routine;
    std::size_t place = 0;  ///< Of the caller among the families.
    std::uint64_t cases = 0;
    std::uint64_t calls = 0;  ///< Judged or not.
  };

  /// A breach or a doubt that no case shows.
  struct Remark {
    std::size_t subject = 0;
    bool is_breach = false;
    std::string text;
  };

  std::string program;  ///< Quoted for a shell.
  std::uint64_t calls = 0;
  std::vector<Group> groups;
  std::vector<Remark> remarks;
};

struct Campaign;

nlohmann::ordered_json to_json(const Watched& watched);
/// Throws an Error unless it fits the rest of the campaign.
Watched read_watched(const nlohmann::ordered_json& json, const Campaign& campaign);

}  // namespace trisafe::results
