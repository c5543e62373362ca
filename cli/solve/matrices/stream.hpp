// Bytes and lines, taken as they are needed. A parser thus meets a flaw or a limit in a compressed file
// before the rest of it is unpacked.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace trisafe::matrices {

/// The most that a matrix file may hold, before or after it is unpacked.
inline constexpr std::uint64_t kLargestMatrixFile = std::uint64_t{4} << 30;

class Stream {
 public:
  /// Appends some more bytes to its argument; false at the end.
  using Refill = std::function<bool(std::string&)>;

  explicit Stream(Refill refill) : refill_(std::move(refill)) {}
  /// `bytes` must outlive the stream.
  static Stream over(std::string_view bytes);

  /// The next `count` bytes, or all that are left. Each view lasts until the next call.
  std::string_view peek(std::size_t count) {
    if (buffer_.size() - start_ < count) fill(count);
    return std::string_view(buffer_).substr(start_, count);
  }
  std::string_view take(std::size_t count) {
    const std::string_view bytes = peek(count);
    start_ += bytes.size();
    return bytes;
  }
  /// All that is left, which must not be more than `most_bytes`.
  std::string take_rest(std::uint64_t most_bytes);

 private:
  void fill(std::size_t count);

  Refill refill_;
  std::string buffer_;
  std::size_t start_ = 0;
};

/// The same text in UTF-8 without a byte-order mark, as io::decode_text() gives it.
Stream decoded(Stream bytes);

/// Drops the blanks at both ends: ASCII ones, no-break spaces, and the end mark of DOS files.
std::string_view trimmed(std::string_view text);

/// The bytes of the blank that `text` starts with, or 0. It must not be empty.
std::size_t blank_length(std::string_view text);

/// Whether `place` is at the line's start or after a blank. Only there can a comment begin, since text that
/// touches a number may change its meaning, as in 1.#INF or 5%.
bool stands_apart(std::string_view line, std::size_t place);

/// Replaces `words` with the pieces of `line` between blanks.
void split_words(std::string_view line, std::vector<std::string_view>& words);

/// Splits text into lines, whatever ends them.
class Lines {
 public:
  explicit Lines(Stream text) : text_(std::move(text)) {}

  /// Moves to the next line that is not blank; false at the end. Each of `comment_marks` that stands apart
  /// hides the rest of a line.
  bool next(std::string_view comment_marks = {});

  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] std::size_t number() const { return number_; }
  /// The bytes before this line, and before the next.
  [[nodiscard]] std::uint64_t start() const { return start_; }
  [[nodiscard]] std::uint64_t end() const { return end_; }

 private:
  std::string_view take_line();
  /// Endless blanks and comments are an Error, since no limit on values would ever stop them.
  void count_as_padding(std::size_t length);

  Stream text_;
  std::string_view line_;
  std::size_t number_ = 0;
  std::uint64_t start_ = 0;
  std::uint64_t end_ = 0;
  std::uint64_t padding_ = 0;
  std::uint64_t content_ = 0;
};

inline std::uint64_t read_unsigned(std::string_view bytes, bool big_endian) {
  std::uint64_t word = 0;
  for (std::size_t k = 0; k < bytes.size(); ++k) {
    word = word << 8 | static_cast<unsigned char>(bytes[big_endian ? k : bytes.size() - 1 - k]);
  }
  return word;
}

}  // namespace trisafe::matrices
