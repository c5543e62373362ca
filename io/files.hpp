// Whole-file reading and writing. Every failure is an Error that names the file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace trisafe::io {

/// Refuses a file of more than `most_bytes` before reading it.
std::string read_file(const std::filesystem::path& path, std::uint64_t most_bytes);

/// Drops a byte-order mark, and turns UTF-16 and UTF-32, marked or not, into UTF-8. Other bytes stay as they
/// are.
std::string decode_text(std::string bytes);

/// Writes beside `path`, syncs and renames, so the file is whole or absent whatever stops the process.
void write_file(const std::filesystem::path& path, std::string_view contents);

/// What write_file() appends to the name of a file in progress.
inline constexpr std::string_view kPartialSuffix = ".partial";

}  // namespace trisafe::io
