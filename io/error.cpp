#include "io/error.hpp"

#include <cstdio>

namespace trisafe {

void warn(std::string_view text) {
  std::fprintf(stderr, "trisafe: warning: %s\n", io::printable(text).c_str());
}

}  // namespace trisafe
