#include "io/files.hpp"

#include <iconv.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "io/error.hpp"

namespace trisafe::io {
namespace {

using namespace std::string_view_literals;
using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

bool write_all(const std::filesystem::path& path, std::string_view contents) {
  const File file(std::fopen(path.c_str(), "wbe"), std::fclose);
  return file && std::fwrite(contents.data(), 1, contents.size(), file.get()) == contents.size() &&
         std::fflush(file.get()) == 0;
}

Error too_large(std::string_view name, std::uint64_t most_bytes) {
  return Error("{}: too large; the limit is {} MiB", name, most_bytes >> 20);
}

/// `file` is null if it could not be opened.
std::string read_all(std::FILE* file, std::string_view name, std::uint64_t most_bytes, std::size_t expected) {
  std::string bytes;
  if (file != nullptr) bytes.reserve(expected);
  std::array<char, 65536> block;
  while (file != nullptr && std::feof(file) == 0 && std::ferror(file) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file));
    if (bytes.size() > most_bytes) throw too_large(name, most_bytes);
  }
  if (file == nullptr || std::ferror(file) != 0)
    throw Error("{}: cannot read: {}", name, std::strerror(errno));
  return bytes;
}

}  // namespace

bool is_present(const std::filesystem::path& path) {
  std::error_code ignored;
  return exists(path, ignored);
}

std::string read_file(const std::filesystem::path& path, std::uint64_t most_bytes) {
  std::error_code not_regular;
  const std::uintmax_t size = file_size(path, not_regular);
  if (!not_regular && size > most_bytes) throw too_large(path.native(), most_bytes);
  const File file(std::fopen(path.c_str(), "rbe"), std::fclose);
  return read_all(file.get(), path.native(), most_bytes, not_regular ? 0 : size);
}

std::string read_standard_input(std::uint64_t most_bytes) {
  return read_all(stdin, "standard input", most_bytes, 0);
}

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  if (bytes.size() < 4) return nullptr;
  if (bytes[0] != 0 && bytes[1] == 0) return bytes[2] == 0 ? "UTF-32LE" : "UTF-16LE";
  if (bytes[0] == 0 && bytes[3] != 0) return bytes[1] == 0 ? "UTF-32BE" : "UTF-16BE";
  return nullptr;
}

std::string to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) throw Error("this system cannot decode {}", encoding);
  const std::size_t unit = std::string_view(encoding).starts_with("UTF-16") ? 2 : 4;
  std::string text(2 * bytes.size() + 4, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  while (iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1)) {
    const std::size_t skipped = std::min(unit, in_left);
    in += skipped;
    in_left -= skipped;
    *out++ = '?';
    --out_left;
  }
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return text;
}

std::string decode_text(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) bytes = to_utf8(bytes, encoding);
  while (bytes.starts_with("\xef\xbb\xbf")) bytes.erase(0, 3);
  return bytes;
}

TemporaryFile::TemporaryFile(std::string_view contents) {
  std::string name = (std::filesystem::temp_directory_path() / "trisafe-XXXXXX").string();
  const Uninterrupted uninterrupted;
  const int descriptor = mkstemp(name.data());
  if (descriptor < 0) throw write_error(name, errno);
  close(descriptor);
  file_ = std::make_unique<ScratchFile>(name);
  if (!write_all(name, contents)) throw write_error(name, errno);
}

}  // namespace trisafe::io
