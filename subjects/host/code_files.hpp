// The files that hold a subject's code. Their hashes tell one build from another.
#pragma once

#include "results/campaign.hpp"
#include "subjects/common/protocol.hpp"

namespace trisafe::subjects {

std::string sha256(std::string_view bytes);

/// Adds the symbol's file if it is new. Otherwise that file's entry gets the symbol's name, or "..." for it.
void record_file(const Symbol& symbol, bool with_name, std::vector<results::LoadedFile>& files);

/// The programs, scripts and archives that a command names, so that a rebuilt one is another subject.
void record_command_files(const std::string& command, std::vector<results::LoadedFile>& files);

}  // namespace trisafe::subjects
