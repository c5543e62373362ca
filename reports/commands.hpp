// Every command that trisafe prints for a user to run. Each runs as printed, from the same folder.
#pragma once

#include <filesystem>

#include "oracle/case.hpp"
#include "results/campaign.hpp"
#include "results/patience.hpp"

namespace trisafe::reports {

/// What a command needs in order to call a subject as it was called before.
struct SubjectWords {
  std::string argument;
  std::optional<double> timeout = {};
};

SubjectWords subject_words(const results::Campaign& campaign, std::size_t subject);

/// "trisafe", or the program's path for a user at a terminal whose PATH does not lead to it.
std::string program_word();

/// A path as one shell word that no program takes for an option or a list.
std::string path_argument(const std::filesystem::path& path);

/// Replays a case file under the contract that the symptom breaks.
std::string replay_command(const SubjectWords& subject, const std::filesystem::path& file,
                           oracle::Symptom symptom);

/// The same for a bug report, whose reader runs it in another folder.
std::string portable_replay_command(SubjectWords subject, const std::filesystem::path& file,
                                    oracle::Symptom symptom);

/// `command` is "shrink" or "reproduce".
std::string case_command(std::string_view command, const SubjectWords& subject,
                         const std::filesystem::path& file);

/// Finishes the run in `folder`. `updated_baseline` is the file that it is to write, or empty.
std::string resume_command(const results::Campaign& campaign, const std::filesystem::path& folder,
                           const std::filesystem::path& updated_baseline = {});

/// Builds the C or the Fortran program in its folder, and runs it on the very library that failed.
std::string reproducer_commands(const oracle::Case& example, bool fortran);

}  // namespace trisafe::reports
