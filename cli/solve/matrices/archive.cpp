#include "cli/solve/matrices/archive.hpp"

#include <archive.h>
#include <archive_entry.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <clocale>

#include "io/error.hpp"

namespace trisafe::matrices {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kGzipMagic = "\x1f\x8b";
constexpr std::size_t kUnpackBlock = std::size_t{1} << 16;
constexpr std::size_t kMostMembers = 10'000;
/// A member that has to be held whole, such as a .mat file inside a .gz, is not checked as it is unpacked.
constexpr std::uint64_t kLargestWholeMember = std::uint64_t{512} << 20;

void check_unpacked_size(std::uint64_t bytes) {
  if (bytes > kLargestMatrixFile)
    throw Error("too large when unpacked; the limit is {} MiB", kLargestMatrixFile >> 20);
}

class Unpacker {
 public:
  explicit Unpacker(std::string_view bytes) : handle_(archive_read_new(), archive_read_free) {
    if (!handle_) throw std::bad_alloc();
    // Named one by one, because some of libarchive's other filters run outside programs.
    for (const auto support :
         {archive_read_support_filter_gzip, archive_read_support_filter_bzip2, archive_read_support_filter_xz,
          archive_read_support_filter_lzma, archive_read_support_filter_lzip,
          archive_read_support_filter_zstd, archive_read_support_filter_lz4,
          archive_read_support_filter_compress, archive_read_support_format_tar,
          archive_read_support_format_zip, archive_read_support_format_7zip, archive_read_support_format_raw,
          archive_read_support_format_empty}) {
      support(handle_.get());
    }
    if (archive_read_open_memory(handle_.get(), bytes.data(), bytes.size()) != ARCHIVE_OK) fail();
  }

  /// Moves to the next member; false after the last.
  bool next() {
    // libarchive converts names to the thread's locale, and drops those that it cannot.
    static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    const locale_t previous = uselocale(utf8);
    const int status = archive_read_next_header(handle_.get(), &entry_);
    const bool found = status == ARCHIVE_OK || status == ARCHIVE_WARN;
    const char* const path = found ? archive_entry_pathname(entry_) : nullptr;
    uselocale(previous);
    if (!found && status != ARCHIVE_EOF) fail();
    name_ = path != nullptr ? path : "?";
    if (name_.starts_with("./")) name_.erase(0, 2);
    return found;
  }

  /// Appends up to `count` bytes of the member; false at its end.
  bool read(std::string& buffer, std::size_t count) {
    if (archive_entry_is_encrypted(entry_) != 0) throw Error("is encrypted; unpack it first");
    const std::size_t start = buffer.size();
    buffer.resize(start + count);
    const la_ssize_t got = archive_read_data(handle_.get(), &buffer[start], count);
    if (got < 0) fail();
    buffer.resize(start + static_cast<std::size_t>(got));
    check_unpacked_size(unpacked_ += static_cast<std::uint64_t>(got));
    return got > 0;
  }

  [[nodiscard]] bool is_only_compressed() const {
    return archive_format(handle_.get()) == ARCHIVE_FORMAT_RAW;
  }
  [[nodiscard]] bool is_regular() const { return archive_entry_filetype(entry_) == AE_IFREG; }
  [[nodiscard]] std::uint64_t declared_size() const {
    return static_cast<std::uint64_t>(archive_entry_size(entry_));
  }
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  [[noreturn]] void fail() const {
    if (archive_errno(handle_.get()) == ENOMEM) throw std::bad_alloc();
    const char* const cause = archive_error_string(handle_.get());
    throw Error("cannot be unpacked; it is damaged or truncated ({})",
                trimmed(cause != nullptr ? cause : "no cause given"));
  }

  std::unique_ptr<archive, int (*)(archive*)> handle_;
  archive_entry* entry_ = nullptr;
  std::string name_;
  std::uint64_t unpacked_ = 0;
};

}  // namespace

void verify_deflated(std::string_view bytes) {
  constexpr int kEitherWrapper = 32;
  z_stream state{};
  if (inflateInit2(&state, MAX_WBITS + kEitherWrapper) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&state, inflateEnd);
  std::vector<Bytef> discarded(kUnpackBlock);
  for (std::uint64_t total = 0;;) {
    state.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    const uInt offered = state.avail_in = static_cast<uInt>(std::min(bytes.size(), kUnpackBlock));
    state.next_out = discarded.data();
    state.avail_out = kUnpackBlock;
    const int status = inflate(&state, Z_NO_FLUSH);
    bytes.remove_prefix(offered - state.avail_in);
    check_unpacked_size(total += kUnpackBlock - state.avail_out);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status == Z_STREAM_END && !bytes.starts_with(kGzipMagic)) return;
    if (status == Z_STREAM_END) {
      inflateReset(&state);
    } else if (status != Z_OK) {
      throw Error("cannot be unpacked; it is damaged or truncated ({})",
                  state.msg != nullptr ? state.msg : "it ends too soon");
    }
  }
}

Stream Source::open() const {
  const std::string_view bytes = *file;
  if (!member) return Stream::over(bytes);
  const auto unpacker = std::make_shared<Unpacker>(bytes);
  for (std::size_t k = 0; k <= *member; ++k) {
    if (!unpacker->next()) throw Error("cannot be unpacked; a member that it lists is missing");
  }
  return Stream([unpacker, bytes](std::string& buffer) {
    if (unpacker->read(buffer, kUnpackBlock)) return true;
    // libarchive 3.6 skips gzip's checksum, so a changed bit could pass as another number.
    if (bytes.starts_with(kGzipMagic)) verify_deflated(bytes);
    return false;
  });
}

std::shared_ptr<const std::string> Source::whole() const {
  return member ? std::make_shared<const std::string>(open().take_rest(kLargestWholeMember)) : file;
}

bool is_packed(std::string_view head) {
  constexpr std::array kMagics{
      kGzipMagic,           "\x1f\x9d"sv,         "BZh"sv,    "\xfd\x37zXZ"sv, "\x5d\0\0\x80"sv, "LZIP"sv,
      "\x28\xb5\x2f\xfd"sv, "\x04\x22\x4d\x18"sv, "PK\3\4"sv, "PK\5\6"sv,      "7z\xbc\xaf"sv};
  constexpr std::size_t kTarMagicPlace = 257;
  const bool is_tar = head.size() > kTarMagicPlace && head.substr(kTarMagicPlace).starts_with("ustar") &&
                      head.substr(0, kTarMagicPlace).find('\0') != std::string_view::npos;
  return is_tar || std::any_of(kMagics.begin(), kMagics.end(),
                               [&](std::string_view magic) { return head.starts_with(magic); });
}

std::vector<Member> list_members(const Source& archive) {
  const std::shared_ptr<const std::string> bytes = archive.whole();
  Unpacker unpacker(*bytes);
  std::vector<Member> members;
  std::uint64_t total = 0;
  for (std::size_t k = 0; unpacker.next(); ++k) {
    if (unpacker.is_only_compressed()) return {Member{{"", bytes, 0}, ""}};
    if (k == kMostMembers) throw Error("too large: it has more than {} members", io::grouped(kMostMembers));
    // The declared size is enough to refuse it, before the member is unpacked or skipped.
    check_unpacked_size(unpacker.declared_size());
    check_unpacked_size(total += unpacker.declared_size());
    if (!unpacker.is_regular()) continue;
    members.push_back({{unpacker.name(), bytes, k}, ""});
    unpacker.read(members.back().head, 512);
  }
  return members;
}

std::string to_zip(std::span<const std::pair<std::string, std::string>> files) {
  constexpr std::size_t kRoomForHeaders = 1024;
  std::size_t room = kRoomForHeaders;
  for (const auto& [name, contents] : files) room += 2 * name.size() + contents.size() + kRoomForHeaders;
  std::string bytes(room, '\0');
  std::size_t used = 0;
  const std::unique_ptr<archive, int (*)(archive*)> writer(archive_write_new(), archive_write_free);
  if (!writer) throw std::bad_alloc();
  const auto require = [&](bool done) {
    if (!done) throw Error("cannot make a zip archive (libarchive's error {})", archive_errno(writer.get()));
  };
  require(archive_write_set_format_zip(writer.get()) == ARCHIVE_OK &&
          archive_write_zip_set_compression_store(writer.get()) == ARCHIVE_OK &&
          archive_write_open_memory(writer.get(), bytes.data(), bytes.size(), &used) == ARCHIVE_OK);
  for (const auto& [name, contents] : files) {
    const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                         archive_entry_free);
    if (!entry) throw std::bad_alloc();
    const auto size = static_cast<la_ssize_t>(contents.size());
    archive_entry_set_pathname(entry.get(), name.c_str());
    archive_entry_set_mode(entry.get(), AE_IFREG | 0644);
    archive_entry_set_size(entry.get(), size);
    require(archive_write_header(writer.get(), entry.get()) == ARCHIVE_OK &&
            archive_write_data(writer.get(), contents.data(), contents.size()) == size);
  }
  require(archive_write_close(writer.get()) == ARCHIVE_OK);
  bytes.resize(used);
  return bytes;
}

}  // namespace trisafe::matrices
