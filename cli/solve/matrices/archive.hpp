// Compressed files and archives, through libarchive. Nothing is unpacked to disk.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "cli/solve/matrices/stream.hpp"

namespace trisafe::matrices {

/// Bytes that can be read from their start any number of times: a file's own, or a member's inside them.
struct Source {
  std::string name;
  std::shared_ptr<const std::string> file;
  std::optional<std::size_t> member = std::nullopt;

  /// The stream must not outlive `file`.
  [[nodiscard]] Stream open() const;
  /// For a format that cannot be read from start to end.
  [[nodiscard]] std::shared_ptr<const std::string> whole() const;
};

/// Whether a file that starts with `head` is compressed or an archive.
bool is_packed(std::string_view head);

struct Member {
  Source source;
  std::string head;  ///< Its first bytes.
};

/// An archive's regular files. A file that is only compressed gives one member with no name.
std::vector<Member> list_members(const Source& archive);

/// Throws an Error unless gzip or zlib data is whole and matches its checksum.
void verify_deflated(std::string_view bytes);

/// A zip archive of names and contents.
std::string to_zip(std::span<const std::pair<std::string, std::string>> files);

}  // namespace trisafe::matrices
