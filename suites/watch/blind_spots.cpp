#include "suites/watch/blind_spots.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <set>

#include "io/text.hpp"
#include "suites/linking/elf_file.hpp"
#include "suites/watch/receiver.hpp"

namespace trisafe::watch {
namespace {

using Paths = std::set<std::filesystem::path>;

Paths files_that(const Directory& directory, std::atomic<bool> File::*flag) {
  Paths paths;
  for (std::uint32_t file = 0; file < directory.files.size(); ++file) {
    if (directory.files[file].*flag) paths.insert(path_of(directory, file));
  }
  return paths;
}

ElfFile::NameTest routine_test(const Directory& directory) {
  std::set<std::string, std::less<>> names;
  for (const Name& name : directory.names) {
    if (name.role == Role::routine && name.text.front() != '\0') names.emplace(name.text.data());
  }
  return [names](std::string_view symbol) { return names.contains(symbol); };
}

/// Whether a routine's name is in it, with any decoration.
bool resembles_routine(std::string_view symbol) {
  const std::string lower = io::lowered(symbol);
  return std::ranges::any_of(oracle::kRoutines, [&](const oracle::RoutineInfo& routine) {
    return lower.find(routine.name) != std::string::npos;
  });
}

bool is_estimator(std::string_view symbol) {
  constexpr std::array kStems{"gecon", "trcon", "tpcon", "tbcon", "pocon", "ppcon", "pbcon", "gbcon"};
  return std::any_of(kStems.begin(), kStems.end(),
                     [&](const char* stem) { return symbol.find(stem) != std::string_view::npos; });
}

/// Even a stripped copy holds the name that the routine gives to XERBLA, and the words that it gives to
/// xLAMCH.
bool holds_a_copy(const ElfFile& file, const ElfFile::NameTest& is_routine) {
  if (file.largest_function(is_routine)) return true;
  const std::string_view text = file.constants();
  if (text.find("Safe minimum") == std::string_view::npos || file.looks_up(is_routine)) return false;
  for (std::size_t at = 1; (at = text.find("LAT", at)) != std::string_view::npos; ++at) {
    if (oracle::find_routine(io::lowered(text.substr(at - 1, 6))) && text[at - 1] <= 'Z') return true;
  }
  return false;
}

Doubt unknown_names(const std::filesystem::path& path, std::string_view symbol) {
  return {fmt::format("{} has the routines under names that watch does not know, such as {}", path.string(),
                      symbol),
          "Those calls cannot be seen; trisafe gate can judge the library."};
}

Doubt hidden_copy(const std::filesystem::path& path, const ElfFile& file,
                  const ElfFile::NameTest& is_routine) {
  const std::optional<ElfFile::Function> renamed = file.largest_function(resembles_routine);
  if (renamed && !file.largest_function(is_routine)) return unknown_names(path, renamed->name);
  return {fmt::format("LAPACK is linked statically into {}", path.string()),
          "Its calls cannot be seen there; link it as a shared library."};
}

/// libblastrampoline, FlexiBLAS and MKL's libmkl_rt have a few instructions for each routine, and load the
/// rest.
bool only_forwards(const ElfFile& file, const ElfFile::NameTest& is_routine) {
  constexpr std::uint64_t kSmallestRoutine = 1024;
  const std::optional<ElfFile::Function> routine = file.largest_function(is_routine);
  return routine && routine->bytes < kSmallestRoutine &&
         file.looks_up([](std::string_view symbol) { return symbol == "dlsym"; });
}

/// A library of just these routines, as our drop-in is, looks none up either. It matters only if no call was
/// seen.
std::optional<Doubt> own_calls_of(const std::filesystem::path& path, const ElfFile::NameTest& is_routine,
                                  bool saw_calls) {
  const ElfFile file(path);
  if (file.is_empty() || file.looks_up(is_routine) || only_forwards(file, is_routine)) return std::nullopt;
  const bool has_callers = file.largest_function(is_estimator).has_value();
  if (saw_calls && !has_callers) return std::nullopt;
  if (const std::optional<std::string_view> other = file.looks_up(resembles_routine))
    return unknown_names(path, *other);
  return Doubt{fmt::format("{} binds its own calls{}, as -Bsymbolic makes it, so those cannot be seen",
                           path.string(), has_callers ? "" : ", if it makes any"),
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

std::optional<Doubt> unentered(const std::filesystem::path& program, Obstacle obstacle, bool was_entered,
                               const ElfFile::NameTest& is_routine) {
  using std::filesystem::perms;
  if (obstacle != Obstacle::none && obstacle != Obstacle::environment) return cut_off(program, obstacle);
  const ElfFile file(program);
  // A static program without the routines, such as ldconfig, hides nothing.
  if (file.is_static_program())
    return holds_a_copy(file, is_routine) ? std::optional(hidden_copy(program, file, is_routine))
                                          : std::nullopt;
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
  const ElfFile::NameTest is_routine = routine_test(directory);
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
    if (auto doubt = unentered(path, obstacle, loaded.contains(path), is_routine))
      doubts.push_back(std::move(*doubt));
  }
  for (const std::filesystem::path& path : loaded) {
    if (exporters.contains(path)) {
      if (auto doubt = own_calls_of(path, is_routine, saw_calls)) doubts.push_back(std::move(*doubt));
    } else if (const ElfFile file(path); holds_a_copy(file, is_routine)) {
      doubts.push_back(hidden_copy(path, file, is_routine));
    }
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
    bytes += ElfFile(path).thread_local_bytes();
  if (bytes <= kSpareStaticTls) return std::nullopt;
  return fmt::format(
      "If it cannot allocate memory in its static TLS block, watch it with GLIBC_TUNABLES={}={} set.",
      kStaticTlsTunable, bytes);
}

}  // namespace trisafe::watch
