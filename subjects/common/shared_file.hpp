// A memory file that the program and a worker both map, as a stream buffer.
#pragma once

#include <cstddef>
#include <streambuf>

namespace trisafe::subjects {

/// One process writes and the other reads, in turns. The first `header` bytes are not part of the stream.
class SharedFile final : public std::streambuf {
 public:
  enum class Access { read, read_and_write };

  /// Does not take over the descriptor. Like every member, throws an Error if the file cannot be mapped.
  SharedFile(int fd, Access access, std::size_t header = 0);
  SharedFile(const SharedFile&) = delete;
  SharedFile& operator=(const SharedFile&) = delete;
  ~SharedFile() override;

  /// It moves when the file grows.
  [[nodiscard]] void* header() const { return data_; }
  /// How many bytes have been written or read.
  [[nodiscard]] std::size_t position() const { return position_ - header_; }
  [[nodiscard]] bool at_end() const { return position_ == end_; }

  void start_writing() { position_ = header_; }
  /// Reads no more than `count` bytes, nor past the file's end, whatever a subject has done to the count.
  void start_reading(std::size_t count);

 protected:
  std::streamsize xsputn(const char* bytes, std::streamsize count) override;
  std::streamsize xsgetn(char* bytes, std::streamsize count) override;

 private:
  void map_whole();
  void grow(std::size_t least);

  int fd_;
  Access access_;
  std::size_t header_;
  char* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t position_;
  std::size_t end_;
};

}  // namespace trisafe::subjects
