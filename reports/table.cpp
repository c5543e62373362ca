#include "reports/table.hpp"

#include <fmt/format.h>

#include "io/text.hpp"

namespace trisafe::reports {

std::string Table::to_text() const {
  std::vector<std::size_t> widths(rows.front().size());
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t k = 0; k < row.size(); ++k)
      widths[k] = std::max(widths[k], io::printable(row[k]).size());
  }
  std::string text;
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t k = 0; k < row.size(); ++k) {
      const std::string cell = io::printable(row[k]);
      text += k < word_columns ? fmt::format("  {:<{}}", cell, widths[k])
                               : fmt::format("  {:>{}}", cell, widths[k]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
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

std::string html_text(std::string_view text) {
  std::string safe;
  for (const char c : io::printable(text)) {
    const bool special = std::string_view("&<>\"'").find(c) != std::string_view::npos;
    safe += special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return safe;
}

}  // namespace trisafe::reports
