// Whole-file reading, and through output.hpp writing. Every failure is an Error that names the file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "io/interrupt.hpp"
#include "io/output.hpp"

namespace trisafe::io {

/// False also where the system will not tell, as for a name that is too long.
bool is_present(const std::filesystem::path& path);

/// Refuses a file of more than `most_bytes` before reading it.
std::string read_file(const std::filesystem::path& path, std::uint64_t most_bytes);

std::string read_standard_input(std::uint64_t most_bytes);

/// iconv's name for the UTF-16 or UTF-32 that `bytes` start in, or null. Every format read here starts with
/// ASCII, so zero bytes give an unmarked encoding away.
const char* wide_encoding(std::string_view bytes);

/// A unit that does not decode becomes '?': harmless in a comment, and an error in a number.
std::string to_utf8(std::string& bytes, const char* encoding);

/// Drops a byte-order mark, and turns UTF-16 and UTF-32, marked or not, into UTF-8. Other bytes stay as they
/// are.
std::string decode_text(std::string bytes);

/// A file that lasts as long as this object, for a library that takes only names.
class TemporaryFile {
 public:
  explicit TemporaryFile(std::string_view contents);

  [[nodiscard]] const std::filesystem::path& path() const { return file_->path(); }

 private:
  std::unique_ptr<ScratchFile> file_;
};

}  // namespace trisafe::io
