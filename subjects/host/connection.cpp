#include "subjects/host/connection.hpp"

#include <fmt/format.h>

namespace trisafe::subjects {

std::string Exchange::last_words() const {
  std::string_view text = output;
  text = text.substr(0, text.find_last_not_of(" \r\n") + 1);
  text = text.substr(text.find_last_of('\n') + 1, 200);
  return text.empty() ? cause : fmt::format("{}; it printed: {}", cause, text);
}

}  // namespace trisafe::subjects
