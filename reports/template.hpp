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

/// A line that holds only a section's tag should leave no line behind, and the library leaves an empty one.
inline std::string without_tag_lines(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1);
    text.remove_prefix(line.size());
    const bool is_tag = line.starts_with("{{") && line.find_first_of("#^/!") == 2 && line.ends_with("}}\n") &&
                        line.find("}}") == line.size() - 3;
    result += line.substr(0, line.size() - (is_tag ? 1 : 0));
  }
  return result;
}

}  // namespace trisafe::reports
