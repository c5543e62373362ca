// Formats that are recognised only to be refused by name, each with a way to convert it.
#pragma once

#include <span>
#include <string_view>

#include "cli/solve/matrices/archive.hpp"

namespace trisafe::matrices {

// Each throws an Error if it knows the format.

void refuse_foreign_binary(std::string_view head);

/// Also refuses anything that is not text. `head` is decoded.
void refuse_foreign_text(std::string_view head);

/// For documents that are zip archives inside.
void refuse_foreign_archive(std::span<const Member> members);

}  // namespace trisafe::matrices
