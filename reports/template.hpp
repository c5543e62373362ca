#pragma once

#include <kainjow/mustache.hpp>
#include <stdexcept>
#include <string_view>

namespace trisafe::reports {

/// Fills in a Mustache template. {{name}} is escaped for HTML, and {{{name}}} is not.
inline std::string render(std::string_view text, const kainjow::mustache::object& values) {
  kainjow::mustache::mustache parsed{std::string(text)};
  if (!parsed.is_valid()) throw std::logic_error(parsed.error_message());
  return parsed.render(values);
}

}  // namespace trisafe::reports
