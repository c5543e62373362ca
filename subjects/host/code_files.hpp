// The files that hold a subject's code. Their hashes tell one build from another.
#pragma once

#include <ctime>
#include <filesystem>
#include <set>

#include "results/campaign.hpp"
#include "subjects/common/protocol.hpp"

namespace trisafe::subjects {

std::string sha256(std::string_view bytes);
std::string sha256_of_file(const std::filesystem::path& path);

/// Adds the symbol's file if it is new. Otherwise that file's entry gets the symbol's name, or "..." for it.
void record_file(const Symbol& symbol, bool with_name, std::vector<results::LoadedFile>& files);

/// The programs, scripts and archives that a command names, so that a rebuilt one is another subject.
void record_command_files(const std::string& command, std::vector<results::LoadedFile>& files);

/// Of the files that a subject had in memory after its first calls, records those that it has no entry for.
void record_late_files(const std::set<std::string>& paths, results::SubjectInfo& subject);

/// Whether the file has the run-time code of GCC's or Clang's coverage counters.
bool has_counters(const results::LoadedFile& file);

/// One of the subject's files whose contents are no longer those that were hashed at that time.
std::optional<std::string> changed_file(const results::SubjectInfo& subject, std::time_t hashed_at);

}  // namespace trisafe::subjects
