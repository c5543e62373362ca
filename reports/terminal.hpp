// The parts of the terminal report that other commands print too.
#pragma once

#include "reports/evidence_text.hpp"
#include "reports/report.hpp"

namespace trisafe::reports {

/// What the fault is, and below that `extent`, which says where it was seen.
std::string fault_heading(const FindingKind& kind, const std::string& reach, const std::string& extent);

/// Leads to the cause and the mending of a known fault. Empty for any other.
std::string manual_line(const FindingKind& kind);

/// What is said of a library's files: nothing, whose library it is, or which file has which routine.
enum class Files { none, origin, by_routine };

/// A subject's name, version, loaded files and notes, indented.
std::string subject_lines(const SubjectInfo& subject, Files files = Files::by_routine);

}  // namespace trisafe::reports
