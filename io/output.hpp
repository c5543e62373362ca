// Writing to a path that a user named, which may be a link, a device, a pipe or one of our descriptors.
// Every failure is an Error that names the path.
#pragma once

#include <filesystem>
#include <string_view>

namespace trisafe::io {

/// A plain file is written beside its place, synced and renamed, so it is whole or absent whatever stops the
/// process; an interrupt waits for it. Links are followed and stay. A stream is written to where it stands,
/// and loses nothing.
void write_file(const std::filesystem::path& path, std::string_view contents);

/// A file in progress has this process's number after its name, and then this.
inline constexpr std::string_view kPartialSuffix = ".partial";
std::string partial_name(const std::filesystem::path& path);
/// The name that a file in progress will get, or the same name for any other file.
std::string finished_name(const std::string& name);

/// The same for contents that are in the file `partial` already, beside `path`. That file goes.
void move_into_place(const std::filesystem::path& partial, const std::filesystem::path& path);

/// Throws now what write_file() would throw after the work, as far as a trial can tell. It also refuses a
/// file that is read-only. It leaves nothing behind.
void check_writable(const std::filesystem::path& path);

/// Whether it is a device, a pipe, a descriptor such as /dev/stdout, or the file that standard output or
/// standard error goes to.
bool is_stream(const std::filesystem::path& path);

/// Whether what is written there would mix with standard output.
bool is_standard_output(const std::filesystem::path& path);

/// Whether both lead to one file or stream, which need not exist yet.
bool is_same_output(const std::filesystem::path& one, const std::filesystem::path& other);

}  // namespace trisafe::io
