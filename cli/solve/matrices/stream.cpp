#include "cli/solve/matrices/stream.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "io/error.hpp"
#include "io/files.hpp"

namespace trisafe::matrices {
namespace {

constexpr std::size_t kStreamBlock = std::size_t{1} << 16;
/// A row of 50,000 complex values at full precision takes under 3 MiB.
constexpr std::size_t kLongestLine = std::size_t{16} << 20;
constexpr std::uint64_t kFreePadding = std::uint64_t{16} << 20;
constexpr std::string_view kNoBreakSpace = "\xc2\xa0";

bool is_ascii_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\x1a'; }

}  // namespace

std::size_t blank_length(std::string_view text) {
  if (is_ascii_blank(text.front())) return 1;
  return text.front() == kNoBreakSpace.front() && text.starts_with(kNoBreakSpace) ? kNoBreakSpace.size() : 0;
}

Stream Stream::over(std::string_view bytes) {
  return Stream([bytes](std::string& buffer) mutable {
    const std::string_view block = bytes.substr(0, kStreamBlock);
    buffer += block;
    bytes.remove_prefix(block.size());
    return !block.empty();
  });
}

void Stream::fill(std::size_t count) {
  if (!refill_) return;
  buffer_.erase(0, start_);
  start_ = 0;
  while (refill_ && buffer_.size() < count) {
    if (!refill_(buffer_)) refill_ = nullptr;
  }
}

std::string Stream::take_rest(std::uint64_t most_bytes) {
  if (peek(most_bytes + 1).size() > most_bytes)
    throw Error("too large when unpacked; the limit is {} MiB", most_bytes >> 20);
  buffer_.erase(0, std::exchange(start_, 0));
  return std::exchange(buffer_, {});
}

Stream decoded(Stream bytes) {
  const char* const encoding = io::wide_encoding(bytes.peek(4));
  if (encoding != nullptr) {
    // A surrogate pair that a block's end cuts in two does not decode, but no number holds one.
    bytes = Stream([encoding, wide = std::make_shared<Stream>(std::move(bytes))](std::string& buffer) {
      std::string block(wide->take(kStreamBlock));
      buffer += io::to_utf8(block, encoding);
      return !block.empty();
    });
  }
  while (bytes.peek(3) == "\xef\xbb\xbf") bytes.take(3);
  return bytes;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && blank_length(text) > 0) text.remove_prefix(blank_length(text));
  while (!text.empty() && (is_ascii_blank(text.back()) || text.ends_with(kNoBreakSpace)))
    text.remove_suffix(is_ascii_blank(text.back()) ? 1 : kNoBreakSpace.size());
  return text;
}

bool stands_apart(std::string_view line, std::size_t place) {
  return place == 0 || is_ascii_blank(line[place - 1]) || line.substr(0, place).ends_with(kNoBreakSpace);
}

void split_words(std::string_view line, std::vector<std::string_view>& words) {
  words.clear();
  while (!line.empty()) {
    std::size_t length = 0;
    while (length < line.size() && blank_length(line.substr(length)) == 0) ++length;
    if (length > 0) words.push_back(line.substr(0, length));
    line.remove_prefix(length > 0 ? length : blank_length(line));
  }
}

std::string_view Lines::take_line() {
  // A CRLF that was converted twice still ends one line.
  constexpr std::string_view kLongestEnd = "\r\r\n";
  for (std::size_t wanted = 256; wanted <= kLongestLine; wanted *= 2) {
    const std::string_view ahead = text_.peek(wanted);
    const auto length = static_cast<std::size_t>(
        std::find_if(ahead.begin(), ahead.end(), [](char c) { return c == '\n' || c == '\r'; }) -
        ahead.begin());
    if (ahead.size() == wanted && length + kLongestEnd.size() > wanted) continue;
    const std::string_view end = ahead.substr(length, kLongestEnd.size());
    const std::size_t end_length = end == kLongestEnd ? 3 : end.starts_with("\r\n") ? 2 : 1;
    start_ = end_;
    end_ += length + end_length;
    return text_.take(std::min(length + end_length, ahead.size())).substr(0, length);
  }
  throw Error("too large: a line is longer than {} MiB", kLongestLine >> 20);
}

bool Lines::next(std::string_view comment_marks) {
  while (!text_.peek(1).empty()) {
    ++number_;
    const std::string_view whole = line_ = take_line();
    if (const std::size_t mark = line_.find_first_of(comment_marks);
        mark != std::string_view::npos && stands_apart(line_, mark))
      line_ = line_.substr(0, mark);
    const std::size_t length = trimmed(line_).size();
    content_ += length;
    count_as_padding(whole.size() - length);
    if (length > 0) return true;
  }
  line_ = {};
  return false;
}

void Lines::count_as_padding(std::size_t length) {
  padding_ += length + 1;
  // Fixed-width columns may put some tens of blanks before a single digit.
  if (padding_ > kFreePadding + 64 * content_)
    throw Error("too large: more than {} MiB of blanks and comments", kFreePadding >> 20);
}

}  // namespace trisafe::matrices
