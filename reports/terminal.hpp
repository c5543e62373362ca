// The parts of the terminal report that other commands print too.
#pragma once

#include "reports/report.hpp"

namespace trisafe::reports {

/// A subject's name, version, loaded files and notes, indented.
std::string subject_lines(const SubjectInfo& subject);

/// A case's call, its exact values, what the first failed subject got, and a right answer, indented.
std::string case_lines(const oracle::Case& example);

}  // namespace trisafe::reports
