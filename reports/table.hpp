// A table of plain text, which each form of report lays out in its own way.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace trisafe::reports {

struct Table {
  /// The first row is the header.
  std::vector<std::vector<std::string>> rows;
  /// How many leading columns hold words. The others hold numbers and are set to the right.
  std::size_t word_columns = 1;

  /// To fit `width`, a last column of words is wrapped, and any other table goes on below itself.
  [[nodiscard]] std::string to_text(std::size_t width = SIZE_MAX) const;
  [[nodiscard]] std::string to_markdown() const;
  [[nodiscard]] std::string to_html() const;
};

/// Any text as literal text in a Markdown paragraph or table cell.
std::string markdown_text(std::string_view text);

/// Lines in a fence that none of them can close.
std::string markdown_block(std::string_view lines, std::string_view language = "");

/// A path, with or without an anchor, as the target of a link in Markdown or HTML.
std::string link_to(std::string_view path);

/// Any text as literal text in an HTML element or a quoted attribute.
std::string html_text(std::string_view text);

}  // namespace trisafe::reports
