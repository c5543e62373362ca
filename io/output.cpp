#include "io/output.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <regex>

#include "io/error.hpp"
#include "io/files.hpp"

namespace trisafe::io {
namespace {

namespace fs = std::filesystem;
using FileFacts = std::optional<struct stat>;

FileFacts facts_of(const fs::path& path) {
  struct stat facts {};
  return stat(path.c_str(), &facts) == 0 ? FileFacts(facts) : std::nullopt;
}

FileFacts facts_of(int descriptor) {
  struct stat facts {};
  return fstat(descriptor, &facts) == 0 ? FileFacts(facts) : std::nullopt;
}

bool are_one_file(const FileFacts& one, const FileFacts& other) {
  return one && other && one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

/// Where a path leads.
struct Target {
  fs::path path;  ///< Its last part is no link, unless it stands for a descriptor.
  FileFacts facts;
  bool is_stream = false;
  std::optional<int> descriptor = {};  ///< If the stream is one of ours.
};

bool lists_descriptors(const fs::path& folder) {
  struct statfs system {};
  return folder.filename() == "fd" && statfs(folder.c_str(), &system) == 0 &&
         system.f_type == PROC_SUPER_MAGIC;
}

/// Links are followed one at a time. /dev/stdout leads on to the name of the file that the shell opened, and
/// that name says nothing of >> or of what was written before.
Target find_target(const fs::path& named) {
  constexpr int kMostLinks = 40;
  fs::path path = absolute(named);
  std::error_code failure;
  for (int links = 0;; ++links) {
    const fs::path folder = canonical(path.parent_path(), failure);
    if (lists_descriptors(folder)) {
      const bool is_ours = folder == fs::canonical("/proc/self/fd", failure) ||
                           folder == fs::canonical("/proc/thread-self/fd", failure);
      return {path, facts_of(path), true,
              is_ours ? parse_plain<int>(path.filename().native()) : std::nullopt};
    }
    const fs::path next = read_symlink(path, failure);
    if (failure) break;
    if (links == kMostLinks) throw write_error(named, ELOOP);
    path = folder / next;
  }
  const FileFacts facts = facts_of(path);
  if (!facts || S_ISDIR(facts->st_mode)) return {path, facts};
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    if (!S_ISCHR(facts->st_mode) && are_one_file(facts, facts_of(descriptor)))
      return {path, facts, true, descriptor};
  }
  return {path, facts, !S_ISREG(facts->st_mode)};
}

// Each of these writers gives errno, or 0.

int write_to(int descriptor, std::string_view contents) {
  while (!contents.empty()) {
    const ssize_t written = write(descriptor, contents.data(), contents.size());
    if (written >= 0) {
      contents.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {
      pollfd room{.fd = descriptor, .events = POLLOUT, .revents = 0};
      poll(&room, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

/// `like` is the file whose owner and permissions a new one takes, as far as we may give them.
int open_and_write(const fs::path& path, int flags, std::string_view contents, const FileFacts& like = {}) {
  const int descriptor = open(path.c_str(), flags | O_WRONLY | O_CLOEXEC | O_NOCTTY, 0666);
  if (descriptor < 0) return errno;
  if (like) {
    [[maybe_unused]] const int is_refused = fchown(descriptor, like->st_uid, like->st_gid);
    fchmod(descriptor, like->st_mode & ACCESSPERMS);
  }
  int cause = write_to(descriptor, contents);
  if (cause == 0 && (flags & O_TRUNC) != 0 && fsync(descriptor) != 0) cause = errno;
  if (close(descriptor) != 0 && cause == 0) cause = errno;
  return cause;
}

int replace_file(const Target& target, std::string_view contents) {
  const Uninterrupted uninterrupted;
  std::error_code ignored;
  create_directories(target.path.parent_path(), ignored);
  const std::string partial = partial_name(target.path);
  int cause = open_and_write(partial, O_CREAT | O_TRUNC, contents, target.facts);
  // A rename would part a file from its hard links, and cannot replace one that is mounted, as in a
  // container. Those are written in place, now that the contents are known to fit.
  bool in_place = cause == 0 && target.facts && S_ISREG(target.facts->st_mode) && target.facts->st_nlink > 1;
  if (cause == 0 && !in_place) {
    if (std::rename(partial.c_str(), target.path.c_str()) == 0) return 0;
    cause = errno;
    in_place = cause == EBUSY;
  }
  std::remove(partial.c_str());
  return in_place ? open_and_write(target.path, O_TRUNC, contents) : cause;
}

}  // namespace

std::string partial_name(const fs::path& path) {
  return fmt::format("{}.{}{}", path.string(), getpid(), kPartialSuffix);
}

std::string finished_name(const std::string& name) {
  if (!name.ends_with(kPartialSuffix)) return name;
  static const std::regex process_and_suffix(R"(\.\d+\.\w+$)");
  return std::regex_replace(name, process_and_suffix, "");
}

void write_file(const fs::path& path, std::string_view contents) {
  const Target target = find_target(path);
  if (target.is_stream) std::fflush(stdout);
  const int cause = target.descriptor  ? write_to(*target.descriptor, contents)
                    : target.is_stream ? open_and_write(target.path, O_APPEND, contents)
                                       : replace_file(target, contents);
  if (cause != 0) throw write_error(path, cause);
}

void move_into_place(const fs::path& partial, const fs::path& path) {
  if (!exists(symlink_status(path))) return rename(partial, path);
  write_file(path, read_file(partial, UINT64_MAX));
  remove(partial);
}

void check_writable(const fs::path& path) {
  std::error_code ignored;
  if (is_directory(path, ignored) || !path.has_filename()) throw write_error(path, EISDIR);
  const Target target = find_target(path);
  if (target.descriptor) {
    const int flags = fcntl(*target.descriptor, F_GETFL);
    if (flags >= 0 && (flags & O_ACCMODE) != O_RDONLY) return;
    throw Error("{}: cannot write: descriptor {} is not open for writing", path.string(), *target.descriptor);
  }
  if (target.facts && access(target.path.c_str(), W_OK) != 0) throw write_error(path, errno);
  if (target.is_stream) return;
  fs::path folder = target.path.parent_path();
  while (folder.has_relative_path() && !exists(folder, ignored)) folder = folder.parent_path();
  // Permissions say nothing of a full disk, a quota or a file system such as /proc.
  const Uninterrupted uninterrupted;
  const ScratchFile trial(partial_name(folder / target.path.filename()));
  if (const int cause = open_and_write(trial.path(), O_CREAT, "\n"); cause != 0)
    throw write_error(path, cause);
}

bool is_stream(const fs::path& path) { return find_target(path).is_stream; }

bool is_standard_output(const fs::path& path) {
  const Target target = find_target(path);
  return target.descriptor && are_one_file(target.facts, facts_of(STDOUT_FILENO));
}

bool is_same_output(const fs::path& one, const fs::path& other) {
  const Target first = find_target(one);
  const Target second = find_target(other);
  if (first.facts || second.facts) return are_one_file(first.facts, second.facts);
  std::error_code ignored;
  return weakly_canonical(first.path, ignored) == weakly_canonical(second.path, ignored);
}

}  // namespace trisafe::io
