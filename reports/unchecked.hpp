// Says what could not be seen of a subject, so that it is never taken for a pass.
#pragma once

#include "reports/report.hpp"

namespace trisafe::reports {

/// "not checked", "partly checked", or nothing for a clause that was checked whole.
std::string_view how_far_checked(const SubjectInfo& subject, oracle::Clause clause);

/// The clause's symptoms that were not checked, comma-separated.
std::string unchecked_symptoms(const SubjectInfo& subject, oracle::Clause clause);

/// Such as "Not checked: state, part of memory (stray-access).", or nothing.
std::string unchecked_clauses(const SubjectInfo& subject, oracle::Contract contract);

/// Those that the subject has, and of which the run judged no case. A watch has none, since it chooses none.
std::vector<oracle::Routine> unjudged_routines(const Summary& summary, std::size_t subject);

/// The known faults of the run's routines that it neither found nor tried on their corpus cases. A watch has
/// none.
std::vector<const KnownFault*> untried_faults(const Summary& summary, std::size_t subject);

/// Names routines of the subject's that were not asked for, and the option that asks for all that it has.
/// `asked` are the others. Nothing if there are none.
std::string left_out_sentence(const SubjectInfo& subject, std::span<const oracle::Routine> asked);

/// Such as "slatps, dlatps".
std::string routine_list(std::span<const oracle::Routine> routines, std::string_view separator = ", ");

/// The unchecked clauses of a run, the cases that the subject could not take, the known faults that were not
/// tried, and last the routines that were not judged.
std::vector<std::string> unchecked_sentences(const Summary& summary, std::size_t subject);

}  // namespace trisafe::reports
