// The text of a bug report for one case.
#pragma once

#include "oracle/case.hpp"

namespace trisafe::reports {

/// Markdown, ready to paste, for programs saved as reproducer.c and, if there is one, reproducer.f90.
std::string bug_report(const oracle::Case& example, bool has_fortran = true);

/// Shell commands that build the C or the Fortran program and run it on the very library that failed.
std::string reproducer_commands(const oracle::Case& example, bool fortran);

}  // namespace trisafe::reports
