// The files that come with the program. They are found from its own place, so an installed tree can be moved.
#pragma once

#include <filesystem>
#include <string_view>

namespace trisafe::suites {

std::filesystem::path worker_program();

/// TRISAFE_CORPUS if that is set. In a build tree this is a link to the source tree's corpus.
std::filesystem::path corpus_folder();

std::string_view program_version();

}  // namespace trisafe::suites
