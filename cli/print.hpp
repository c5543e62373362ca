// The commands' standard output.
#pragma once

#include <filesystem>
#include <string_view>

namespace trisafe::cli {

void print(std::string_view text);

/// If a file that the command writes is standard output, it keeps that to itself: print() goes to standard
/// error.
void yield_standard_output_to(const std::filesystem::path& file);

}  // namespace trisafe::cli
