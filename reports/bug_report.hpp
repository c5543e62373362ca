// The text of a bug report for one case.
#pragma once

#include "oracle/case.hpp"

namespace trisafe::reports {

/// Markdown, ready to paste, for programs saved as reproducer.c and, if there is one, reproducer.f90.
/// `timeout` is what a subject that is a program was given for a call.
std::string bug_report(const oracle::Case& example, bool has_fortran = true,
                       std::optional<double> timeout = {});

// For a case whose subject is a program.
inline constexpr const char* kCaseForProgram = "shrunk-case.json";
/// Every value of every call, in decimal and exactly.
std::string input_listing(const oracle::Case& example);

}  // namespace trisafe::reports
