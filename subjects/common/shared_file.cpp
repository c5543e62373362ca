#include "subjects/common/shared_file.hpp"

#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "io/error.hpp"

namespace trisafe::subjects {
namespace {

[[noreturn]] void cannot_share() {
  if (errno == ENOMEM) throw std::bad_alloc();
  throw Error("cannot share memory with a worker: {}", std::strerror(errno));
}

}  // namespace

SharedFile::SharedFile(int fd, Access access, std::size_t header)
    : fd_(fd), access_(access), header_(header), position_(header), end_(header) {
  map_whole();
  if (size_ < header_) grow(header_);
}

SharedFile::~SharedFile() {
  if (data_ != nullptr) munmap(data_, size_);
}

void SharedFile::map_whole() {
  struct stat status {};
  if (fstat(fd_, &status) != 0) cannot_share();
  const auto size = static_cast<std::size_t>(status.st_size);
  if (size <= size_) return;
  const int protection = access_ == Access::read ? PROT_READ : PROT_READ | PROT_WRITE;
  void* const mapping = data_ == nullptr ? mmap(nullptr, size, protection, MAP_SHARED, fd_, 0)
                                         : mremap(data_, size_, size, MREMAP_MAYMOVE);
  if (mapping == MAP_FAILED) cannot_share();
  data_ = static_cast<char*>(mapping);
  size_ = size;
}

void SharedFile::grow(std::size_t least) {
  // A limit on file sizes applies to memory files too, and may leave no room to spare.
  const auto resize = [&](std::size_t size) { return ftruncate(fd_, static_cast<off_t>(size)) == 0; };
  if (!resize(least + least / 2) && !resize(least)) cannot_share();
  map_whole();
}

void SharedFile::start_reading(std::size_t count) {
  if (count > size_ - header_) map_whole();
  position_ = header_;
  end_ = header_ + std::min(count, size_ - header_);
}

std::streamsize SharedFile::xsputn(const char* bytes, std::streamsize count) {
  const auto length = static_cast<std::size_t>(count);
  if (length > size_ - position_) grow(position_ + length);
  std::copy_n(bytes, length, data_ + position_);
  position_ += length;
  return count;
}

std::streamsize SharedFile::xsgetn(char* bytes, std::streamsize count) {
  const std::size_t length = std::min(static_cast<std::size_t>(count), end_ - position_);
  std::copy_n(data_ + position_, length, bytes);
  position_ += length;
  return static_cast<std::streamsize>(length);
}

}  // namespace trisafe::subjects
