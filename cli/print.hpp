// The commands' standard output, and the single files that they write.
#pragma once

#include <filesystem>
#include <string_view>

namespace trisafe::cli {

void print(std::string_view text);

/// Writes one of the command's results, and adds it to those that an interrupt says are kept.
void write_output(const std::filesystem::path& file, std::string_view contents);

/// If a file that the command writes is standard output, it keeps that to itself: print() goes to standard
/// error.
void yield_standard_output_to(const std::filesystem::path& file);

}  // namespace trisafe::cli
