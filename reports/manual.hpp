// What the manuals say: LAPACK's of a routine, and ours of a known fault.
#pragma once

#include "oracle/faults/catalogue.hpp"

namespace trisafe::reports {

/// The file and the anchor of the fault's section in our manual, as it is installed.
std::string manual_section(const oracle::KnownFault& fault);

/// The words of the routine's own documentation that the symptom goes against, as a quotation. Empty if it is
/// a matter of the calling convention or of quality.
std::string_view broken_sentence(const oracle::Problem& problem, oracle::Symptom symptom);

/// A Fortran program in which an everyday routine of LAPACK's gives a wrong result through this fault, or
/// nothing.
std::string everyday_caller(const oracle::KnownFault& fault, oracle::Routine routine);

}  // namespace trisafe::reports
