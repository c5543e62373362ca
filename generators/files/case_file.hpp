// Case files: one self-contained JSON document for a case, with exact values. docs/formats.md has the format.
#pragma once

#include <filesystem>
#include <string>

#include "oracle/case.hpp"

namespace trisafe::generators {

inline constexpr std::uint64_t kLargestCaseFile = std::uint64_t{256} << 20;

std::string case_to_text(const oracle::Case& stored);

/// Throws an Error that says what is wrong.
oracle::Case parse_case(std::string bytes);

/// As parse_case(), with the file's name in front of the cause.
oracle::Case read_case(const std::filesystem::path& path);

}  // namespace trisafe::generators
