// Stand-alone programs, and a bug report, for one case.
#pragma once

#include "oracle/case.hpp"

namespace trisafe::reports {

// Each program needs only -llapack. It tests the case's clause, or every documented one if the case names
// none, so it passes on any library that is right. None of the case's free text goes into a program.
std::string c_reproducer(const oracle::Case& example);
std::string fortran_reproducer(const oracle::Case& example);

/// Markdown, ready to paste, for programs saved as reproducer.c and reproducer.f90.
std::string bug_report(const oracle::Case& example);

}  // namespace trisafe::reports
