#include "reports/table.hpp"

#include <fmt/format.h>

#include "io/text.hpp"
#include "io/wrap.hpp"

namespace trisafe::reports {

std::string Table::to_text(std::size_t width) const {
  const std::size_t count = rows.front().size();
  std::vector<std::size_t> widths(count);
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t k = 0; k < row.size(); ++k)
      widths[k] = std::max(widths[k], io::columns_of(io::printable(row[k])));
  }
  const auto cell = [&](const std::vector<std::string>& row, std::size_t k) {
    const std::string text = k < row.size() ? io::printable(row[k]) : "";
    const std::string padding(widths[k] - io::columns_of(text), ' ');
    return "  " + (k < word_columns ? text + padding : padding + text);
  };
  const bool ends_in_words = count <= word_columns;
  std::string text;
  // The first column names the rows, so every part has it.
  for (std::size_t first = 1, end = 1; first == 1 || first < count; first = std::max(end, first + 1)) {
    for (std::size_t used = widths[0] + 2;
         end < count && (end == first || ends_in_words || used + widths[end] + 2 <= width);)
      used += widths[end++] + 2;
    if (first > 1) text += '\n';
    for (const std::vector<std::string>& row : rows) {
      std::string line = cell(row, 0);
      for (std::size_t k = first; k < end; ++k) line += ends_in_words && k + 1 == count ? "  " : cell(row, k);
      text += io::wrapped(
          line, ends_in_words && count > 1 && row.size() == count ? io::printable(row.back()) : "", width);
    }
  }
  return text;
}

std::string Table::to_markdown() const {
  std::string text;
  for (const std::vector<std::string>& row : rows) {
    for (const std::string& cell : row) text += fmt::format("| {} ", markdown_text(cell));
    text += "|\n";
    if (&row != &rows.front()) continue;
    for (std::size_t k = 0; k < row.size(); ++k) text += k < word_columns ? "| --- " : "| ---: ";
    text += "|\n";
  }
  return text;
}

std::string Table::to_html() const {
  std::string text = "<div class=\"scroll\"><table>";
  for (const std::vector<std::string>& row : rows) {
    text += "<tr>";
    for (std::size_t k = 0; k < row.size(); ++k) {
      text += fmt::format("<{0}{1}>{2}</{0}>", &row == &rows.front() ? "th" : "td",
                          k < word_columns ? "" : " class=\"n\"", html_text(row[k]));
    }
    text += "</tr>\n";
  }
  return text + "</table></div>";
}

std::string markdown_text(std::string_view text) {
  std::string safe;
  for (const char c : io::printable(text)) {
    if (std::string_view("\\`*_[]<>|&~$#!@").find(c) != std::string_view::npos) safe += '\\';
    safe += c;
  }
  return safe;
}

std::string markdown_block(std::string_view lines, std::string_view language) {
  std::string fence = "```";
  while (lines.find(fence) != std::string_view::npos) fence += '`';
  return fmt::format("{0}{1}\n{2}{3}{0}\n", fence, language, lines, lines.ends_with('\n') ? "" : "\n");
}

std::string link_to(std::string_view path) {
  std::string link;
  for (std::size_t k = 0; k < path.size(); ++k) {
    const auto byte = static_cast<unsigned char>(path[k]);
    const bool is_plain = (byte < 128 && std::isalnum(byte) != 0) ||
                          std::string_view("/.-_").find(path[k]) != std::string_view::npos;
    link += is_plain || k == path.rfind('#') ? std::string(1, path[k]) : fmt::format("%{:02X}", byte);
  }
  return link;
}

std::string html_text(std::string_view text) {
  std::string safe;
  for (const char c : io::printable(text)) {
    const bool special = std::string_view("&<>\"'").find(c) != std::string_view::npos;
    safe += special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return safe;
}

}  // namespace trisafe::reports
