#include "suites/watch/blind_spots.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <set>

#include "suites/linking/hidden_calls.hpp"
#include "suites/linking/static_tls.hpp"
#include "suites/watch/receiver.hpp"

namespace trisafe::watch {
namespace {

using linking::ElfFile;
using Way = linking::HiddenCalls::Way;
using Paths = std::set<std::filesystem::path>;

Paths files_that(const Directory& directory, std::atomic<bool> File::*flag) {
  Paths paths;
  for (std::uint32_t file = 0; file < directory.files.size(); ++file) {
    if (directory.files[file].*flag) paths.insert(path_of(directory, file));
  }
  return paths;
}

Doubt describe(const std::filesystem::path& path, const linking::HiddenCalls& calls) {
  if (calls.way == Way::static_copy)
    return {fmt::format("LAPACK is linked statically into {}", path.string()),
            "Its calls cannot be seen there; link it as a shared library."};
  if (calls.way == Way::other_names)
    return {fmt::format("{} has the routines under names that watch does not know, such as {}", path.string(),
                        calls.symbol),
            "Those calls cannot be seen; trisafe gate can judge the library."};
  return {fmt::format("{} binds its own calls{}, as -Bsymbolic makes it, so those cannot be seen",
                      path.string(), calls.has_callers ? "" : ", if it makes any"),
          "Run the program on another build, or judge this one with trisafe gate."};
}

Doubt cut_off(const std::filesystem::path& program, Obstacle obstacle) {
  constexpr std::array<std::string_view, 6> kHow{"",
                                                 "without LD_AUDIT or TRISAFE_WATCH in its environment",
                                                 "in another namespace",
                                                 "in a chroot",
                                                 "as another user",
                                                 "with no access to the recorder or to /proc"};
  return {fmt::format("{} was started {}, so its calls cannot be seen", program.string(),
                      kHow.at(static_cast<std::size_t>(obstacle))),
          "Start trisafe watch there instead, just in front of that program; it needs /proc."};
}

std::optional<Doubt> unentered(const std::filesystem::path& program, Obstacle obstacle, bool was_entered) {
  using std::filesystem::perms;
  if (obstacle != Obstacle::none && obstacle != Obstacle::environment) return cut_off(program, obstacle);
  const ElfFile file(program.c_str());
  // A static program without the routines, such as ldconfig, hides nothing.
  if (file.is_static_program()) {
    const std::optional<linking::HiddenCalls> calls = hidden_copy(file);
    return calls ? std::optional(describe(program, *calls)) : std::nullopt;
  }
  if (obstacle != Obstacle::none) return cut_off(program, obstacle);
  if (was_entered || file.is_empty()) return std::nullopt;
  std::error_code gone;
  const bool changes_user =
      (status(program, gone).permissions() & (perms::set_uid | perms::set_gid)) != perms::none;
  return Doubt{fmt::format("the recorder did not get into {}{}", program.string(),
                           changes_user ? ", which is set-user-ID or set-group-ID" : ""),
               changes_user ? "" : "It needs /proc, and a program for this processor and C library."};
}

}  // namespace

std::string Doubt::text() const {
  std::string sentences = reason + (help.empty() ? "." : ". ") + help;
  if (sentences.front() >= 'a' && sentences.front() <= 'z') sentences.front() += 'A' - 'a';
  return sentences;
}

std::vector<Doubt> blind_spots(const Directory& directory, const std::filesystem::path& program,
                               bool saw_calls) {
  const Paths loaded = files_that(directory, &File::was_loaded);
  const Paths exporters = files_that(directory, &File::has_routines);
  std::error_code gone;
  std::map<std::filesystem::path, Obstacle> started{{canonical(program, gone), Obstacle::none}};
  for (std::uint32_t file = 0; file < directory.files.size(); ++file) {
    if (!directory.files[file].was_started) continue;
    Obstacle& obstacle = started[path_of(directory, file)];
    obstacle = std::max(obstacle, std::min(directory.files[file].obstacle.load(), Obstacle::no_access));
  }

  std::vector<Doubt> doubts;
  for (const auto& [path, obstacle] : started) {
    if (auto doubt = unentered(path, obstacle, loaded.contains(path))) doubts.push_back(std::move(*doubt));
  }
  for (const std::filesystem::path& path : loaded) {
    const ElfFile file(path.c_str());
    const std::optional<linking::HiddenCalls> calls =
        exporters.contains(path) ? own_calls(file) : hidden_copy(file);
    // A library of just these routines matters only if no call was seen.
    if (calls && (calls->has_callers || !saw_calls)) doubts.push_back(describe(path, *calls));
  }
  for (const std::filesystem::path& path : files_that(directory, &File::is_unwatched))
    doubts.push_back(
        {fmt::format("the recorder could not step in front of every routine of {}", path.string())});
  return doubts;
}

Doubt explain_silence(const Directory& directory) {
  if (directory.processes == 0)
    return {"the recorder was not loaded",
            "It cannot enter a program that is linked statically, and it needs glibc and /proc."};
  const Paths libraries = files_that(directory, &File::has_routines);
  const std::vector<std::string> names(libraries.begin(), libraries.end());
  return {"no call was judged, since the program makes none: it loaded " +
          (names.empty() ? "no library that has the routines"
                         : fmt::format("{}, but did not reach the routines", fmt::join(names, " and ")))};
}

std::optional<std::string> explain_failed_start(const Directory& directory) {
  std::uint64_t bytes = 0;
  for (const std::filesystem::path& path : files_that(directory, &File::was_loaded))
    bytes += ElfFile(path.c_str()).thread_local_bytes();
  if (bytes <= linking::kSpareStaticTls) return std::nullopt;
  return fmt::format(
      "If it cannot allocate memory in its static TLS block, watch it with GLIBC_TUNABLES={}={} set.",
      linking::kStaticTlsTunable, bytes);
}

}  // namespace trisafe::watch
