#include "io/wrap.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "io/text.hpp"

namespace trisafe::io {
namespace {

constexpr std::size_t kLeastWidth = 40;

int measured_descriptor = STDOUT_FILENO;

bool is_operator_at(std::string_view text, std::size_t place) {
  return place > 0 && place + 1 < text.size() && text[place - 1] == ' ' && text[place + 1] == ' ' &&
         std::string_view("=+-").find(text[place]) != std::string_view::npos;
}

/// Up to the first blank at which a line may end.
std::string_view first_word(std::string_view text) {
  std::size_t end = text.find(' ', text.find_first_not_of(' '));
  while (end != std::string_view::npos && (is_operator_at(text, end + 1) || is_operator_at(text, end - 1)))
    end = text.find(' ', end + 1);
  return text.substr(0, end);
}

}  // namespace

std::size_t line_width() {
  const char* chosen = std::getenv("COLUMNS");
  std::size_t width = parse_plain<std::size_t>(chosen != nullptr ? chosen : "").value_or(0);
  if (winsize size{}; width == 0 && ioctl(measured_descriptor, TIOCGWINSZ, &size) == 0) width = size.ws_col;
  return width == 0 ? kPlainWidth : std::max(width, kLeastWidth);
}

void measure_standard_error() { measured_descriptor = STDERR_FILENO; }

std::size_t columns_of(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; }));
}

std::string wrapped(std::string_view lead, std::string_view text, std::size_t width) {
  std::string lines(lead);
  std::size_t column = columns_of(lead);
  // After a long name there would be no room left.
  const std::size_t indent = column > width / 2 ? 8 : column;
  for (bool is_first = true; !text.empty(); is_first = false) {
    std::string_view word = first_word(text);
    text.remove_prefix(word.size());
    if (column + columns_of(word) > width && (!is_first || column > indent)) {
      lines.erase(lines.find_last_not_of(' ') + 1);
      lines.append(1, '\n').append(indent, ' ');
      column = indent;
      word.remove_prefix(std::min(word.size(), word.find_first_not_of(' ')));
    }
    lines += word;
    column += columns_of(word);
  }
  lines.erase(lines.find_last_not_of(' ') + 1);
  return lines + '\n';
}

}  // namespace trisafe::io
