// The text of a bug report for one case.
#pragma once

#include <filesystem>

#include "oracle/case.hpp"

namespace trisafe::reports {

/// Markdown, ready to paste, for programs saved as reproducer.c and, if there is one, reproducer.f90.
std::string bug_report(const oracle::Case& example, bool has_fortran = true);

/// Shell commands that build the C or the Fortran program and run it on the very library that failed.
std::string reproducer_commands(const oracle::Case& example, bool fortran);

// For a case whose subject is a program.
inline constexpr const char* kCaseForProgram = "shrunk-case.json";
std::string program_replay_command(const oracle::Case& example, const std::filesystem::path& file);
/// Every value of every call, in decimal and exactly.
std::string input_listing(const oracle::Case& example);

}  // namespace trisafe::reports
