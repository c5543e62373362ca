#include "suites/subjects/protocol.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

namespace trisafe::suites {

std::string read_whole(int fd) {
  struct stat status {};
  std::string bytes(fstat(fd, &status) == 0 ? static_cast<std::size_t>(status.st_size) : 0, '\0');
  std::size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t count = pread(fd, &bytes[done], bytes.size() - done, static_cast<off_t>(done));
    if (count <= 0) break;
    done += static_cast<std::size_t>(count);
  }
  bytes.resize(done);
  return bytes;
}

bool write_at(int fd, std::string_view bytes, std::size_t offset) {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count = pwrite(fd, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return false;
    done += static_cast<std::size_t>(count);
  }
  return true;
}

}  // namespace trisafe::suites
