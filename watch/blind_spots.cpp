#include "watch/blind_spots.hpp"

#include <fmt/format.h>

#include <cstring>
#include <set>

#include "io/text.hpp"
#include "watch/elf_file.hpp"
#include "watch/receiver.hpp"

namespace trisafe::watch {
namespace {

using Paths = std::set<std::filesystem::path>;

template <class Test>
Paths files_where(const Directory& directory, const Test& test) {
  Paths paths;
  for (std::uint32_t file = 0; file < directory.files.size(); ++file) {
    if (directory.files[file].key != 0 && test(directory.files[file])) paths.insert(path_of(directory, file));
  }
  return paths;
}

Paths all_files(const Directory& directory) {
  return files_where(directory, [](const File& /*file*/) { return true; });
}

Paths exporters(const Directory& directory) {
  return files_where(directory, [](const File& file) { return file.has_routines.load(); });
}

ElfFile::NameTest routine_test(const Directory& directory) {
  std::set<std::string, std::less<>> names;
  for (const Name& name : directory.names) {
    if (!name.marks_blas && name.text.front() != '\0') names.emplace(name.text.data());
  }
  return [names](std::string_view symbol) { return names.contains(symbol); };
}

bool is_estimator(std::string_view symbol) {
  constexpr std::array kStems{"gecon", "trcon", "tpcon", "tbcon", "pocon", "ppcon", "pbcon", "gbcon"};
  return std::any_of(kStems.begin(), kStems.end(),
                     [&](const char* stem) { return symbol.find(stem) != std::string_view::npos; });
}

/// Even a stripped copy holds the name that the routine gives to XERBLA.
bool holds_a_copy(const ElfFile& file, const ElfFile::NameTest& is_routine) {
  const std::string_view bytes = file.bytes();
  for (std::size_t at = 1; (at = bytes.find("LAT", at)) != std::string_view::npos; ++at) {
    if (oracle::find_routine(io::lowered(bytes.substr(at - 1, 6))) && bytes[at - 1] <= 'Z') return true;
  }
  return file.defines(is_routine);
}

std::string linked_statically(const std::filesystem::path& path) {
  return fmt::format(
      "LAPACK is linked statically into {}, where its calls cannot be seen; link it as a shared library.",
      path.string());
}

/// A library of just these routines, as our drop-in is, looks none up either. `must_have_callers` leaves it
/// out.
std::vector<std::string> unseen_libraries(const Directory& directory, bool must_have_callers) {
  const ElfFile::NameTest is_routine = routine_test(directory);
  std::vector<std::string> sentences;
  for (const std::filesystem::path& path : exporters(directory)) {
    const ElfFile file(path);
    if (file.bytes().empty() || file.looks_up(is_routine)) continue;
    const bool has_callers = file.defines(is_estimator);
    if (must_have_callers && !has_callers) continue;
    sentences.push_back(
        fmt::format("{} binds its own calls{}, as -Bsymbolic makes it, so those cannot be seen.",
                    path.string(), has_callers ? "" : ", if it makes any"));
  }
  for (const std::filesystem::path& path :
       files_where(directory, [](const File& file) { return file.is_unwatched.load(); }))
    sentences.push_back(
        fmt::format("The recorder could not step in front of every routine of {}.", path.string()));
  return sentences;
}

}  // namespace

std::vector<std::string> hidden_calls(const Directory& directory) {
  return unseen_libraries(directory, true);
}

std::vector<std::string> explain_silence(const Directory& directory, const std::filesystem::path& program) {
  const ElfFile::NameTest is_routine = routine_test(directory);
  if (const ElfFile file(program); file.is_static_program()) {
    return {holds_a_copy(file, is_routine)
                ? linked_statically(program)
                : fmt::format("{} is linked statically, so the recorder cannot enter it.", program.string())};
  }
  if (directory.processes == 0)
    return {
        "The recorder was not loaded. The dynamic linker refuses it for a set-user-ID program, and it needs "
        "glibc and /proc."};
  std::vector<std::string> reasons = unseen_libraries(directory, false);
  const Paths libraries = exporters(directory);
  for (const std::filesystem::path& path : all_files(directory)) {
    if (!libraries.contains(path) && holds_a_copy(ElfFile(path), is_routine))
      reasons.push_back(linked_statically(path));
  }
  if (!reasons.empty()) return reasons;
  if (libraries.empty())
    return {
        "The program makes none: it loaded no library that has the routines. A child that is static, or that "
        "is started without LD_AUDIT, is not seen."};
  std::vector<std::string> names(libraries.begin(), libraries.end());
  return {fmt::format("The program makes none: it loaded {}, but did not reach the routines.",
                      fmt::join(names, " and "))};
}

std::optional<std::string> explain_failed_start(const Directory& directory) {
  std::uint64_t bytes = 0;
  for (const std::filesystem::path& path : all_files(directory)) bytes += ElfFile(path).thread_local_bytes();
  if (bytes <= kSpareStaticTls) return std::nullopt;
  return fmt::format(
      "If it cannot allocate memory in its static TLS block, watch it with GLIBC_TUNABLES={}={} set.",
      kStaticTlsTunable, bytes);
}

}  // namespace trisafe::watch
