#pragma once

#include <fmt/format.h>

#include <stdexcept>

#include "io/text.hpp"

namespace trisafe {

/// The reason, in one line for the user, why a command cannot do its job.
class Error : public std::runtime_error {
 public:
  template <class... Args>
  explicit Error(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(io::printable(fmt::format(format, std::forward<Args>(args)...))) {}
};

}  // namespace trisafe
