// Calls that tell a library's conventions, so that none of them is taken for a fault.
#pragma once

#include "subjects/host/worker.hpp"

namespace trisafe::subjects {

/// An upper triangle of ones and twos, for which x = (1, 2, 3) and every step is exact.
oracle::Problem known_system(oracle::Routine routine);

/// For a routine that fails the known system: how it takes its arguments, if another way solves that.
std::optional<std::string> other_way_of_passing(Worker& worker, oracle::Routine routine);

/// Whether the routine solves the known system when its integers have 4 bytes, with other bytes beside them.
bool reads_narrow_integers(SubjectSpec spec, oracle::Routine routine, double timeout);

/// Whether, after a legal call or an illegal one, INFO is right in its first 4 bytes and wrong in all 8.
bool spoils_wide_info(SubjectSpec spec, oracle::Routine routine, double timeout);

/// Whether one of the routines dies when our XERBLA returns, and stops in its own. A compiler that
/// sees XERBLA stop may leave no code after the call.
bool needs_own_xerbla(Worker& worker, const SubjectSpec& spec, std::span<const oracle::Routine> routines,
                      double timeout);

}  // namespace trisafe::subjects
