// The files that come with the program. They are found from its own place, so an installed tree can be moved.
#pragma once

#include <filesystem>
#include <string_view>

namespace trisafe::io {

std::filesystem::path own_program();

std::filesystem::path worker_program();

/// What `watch` loads into a program.
std::filesystem::path recorder_library();

/// What `run` loads into a program.
std::filesystem::path replacer_library();

/// The drop-in whose plain names take integers of that many bits.
std::filesystem::path drop_in_library(int integer_bits);

/// TRISAFE_CORPUS if that is set. In a build tree this is a link to the source tree's corpus.
std::filesystem::path corpus_folder();

/// The pages of docs/.
std::filesystem::path manual_folder();

std::string_view program_version();

}  // namespace trisafe::io
