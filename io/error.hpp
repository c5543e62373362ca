#pragma once

#include <fmt/format.h>

#include <cstring>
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

/// Says on standard error what the user should know, and what does not stop the command.
void warn(std::string_view text);

/// `cause` is a value of errno.
inline Error write_error(const std::string& path, int cause) {
  return Error("{}: cannot write: {}", path, std::strerror(cause));
}

/// Runs `work`, and puts `name` in front of the Error that it throws.
template <class Work>
auto about(const std::string& name, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw Error("{}: {}", name, error.what());
  }
}

}  // namespace trisafe
