// Prose in lines that fit a terminal. Commands and paths that are there to be copied must not come here.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace trisafe::io {

/// For a file or a pipe.
inline constexpr std::size_t kPlainWidth = 100;

/// The variable COLUMNS if it is set, or else the width of the terminal that is printed to, or else
/// kPlainWidth.
std::size_t line_width();

/// For a command that prints its report to standard error. Call it before any thread is started.
void measure_standard_error();

/// How many columns UTF-8 text takes, at one for each character.
std::size_t columns_of(std::string_view text);

/// `lead` and then `text`, whose further lines start under its first word. It ends in a newline. A word that
/// is too long has a line to itself, and "x(1) = 2 + 3i" counts as one word.
std::string wrapped(std::string_view lead, std::string_view text, std::size_t width = line_width());

}  // namespace trisafe::io
