// Stand-alone programs for one case.
#pragma once

#include "oracle/case.hpp"

namespace trisafe::reports {

// Each program makes the case's calls as it stores them, for the set-up of its first failed subject, and
// needs no library but that one. It tests the case's clause, or every documented one if the case names none,
// so it passes on any library that is right. None of the case's free text goes into a program.
std::string c_reproducer(const oracle::Case& example);
/// Nothing for a fault that Fortran cannot see: a clobbered register.
std::optional<std::string> fortran_reproducer(const oracle::Case& example);

/// The first failed subject's, or that of the system's LAPACK.
oracle::Setup setup_of(const oracle::Case& example);

/// The symbol that a call goes to.
std::string symbol_for(const oracle::Setup& setup, oracle::Routine routine, const oracle::Calling& calling);

}  // namespace trisafe::reports
